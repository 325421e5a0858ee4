/* The saltus command: its messages, its cache, and the folder that it builds. */
#include "support/command.h"
#include "support/paths.h"
#include "support/suite.h"

#include <glib/gstdio.h>
#include <math.h>

#define DECAY(gain_type, k, wires)                                                                 \
  "<model format='1'>\n"                                                                           \
  "<workspace>tau = 2; n = 1</workspace><experiment until='2'/>\n"                                 \
  "<block name='x' type='continuous/integrator'><param name='x0'>ones(n, 1)</param></block>\n"     \
  "<block name='back' type='" gain_type "'><param name='k'>" k "</param></block>\n"                \
  "<block name='plot' type='sinks/plot'/><wire from='x.y' to='plot.u1'/>\n" wires "\n</model>\n"
#define LOOP "<wire from='x.y' to='back.u'/><wire from='back.y' to='x.u'/>"
#define GAIN "continuous/gain"

static const char *const decay = DECAY(GAIN, "-1 / tau", LOOP);

static const struct {
  const char *model, *options, *message;
} faults[] = {
    {DECAY(GAIN, "1 < 2", LOOP), "", "model.saltus:4: "},
    {DECAY("continuous/gian", "1", LOOP), "",
     "model.saltus:4: block \"back\": there is no block type \"continuous/gian\"; did you mean"},
    {DECAY(GAIN, "-1 / Tau", LOOP), "",
     "model.saltus:4: block \"back\": parameter k: \"Tau\" is not defined; did you mean \"tau\"?"},
    {DECAY(GAIN, "1 +", LOOP), "", "model.saltus:4: block \"back\": parameter k: "},
    {DECAY(GAIN, "1", "<wire from='x.y' to='back.v'/>"), "",
     "model.saltus:6: block \"back\": there is no input \"v\"; it has u"},
    {DECAY(GAIN, "1", "<wire from='x.y' to='bak.u'/>"), "",
     "model.saltus:6: a wire names the block"},
    {DECAY(GAIN, "1",
           "<block name='again' type='math/abs'/><wire from='back.y' to='again.u'/>"
           "<wire from='again.y' to='back.u'/>"),
     "", "model.saltus:4: block \"back\": algebraic loop: back -> again -> back"},
    {DECAY(GAIN, "1", LOOP "<wire from='x.y' to='x.u'/>"), "", "block \"x\": input u has 2 wires"},
    {DECAY(GAIN, "[1, 2]", LOOP), "--set n=3",
     "parameter k is for 2 elements, but the block has 3"},
    {DECAY(GAIN, "1", LOOP), "--set tua=3", "no such variable or parameter; did you mean \"tau\"?"},
    {DECAY(GAIN, "1", LOOP), "--untl 3", "--until"},
    {DECAY(GAIN, "1", LOOP), "--method qss5", "\"qss5\" is not a method"},
};

START_TEST(bad_input_is_named_and_nothing_is_written) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "model.saltus", faults[_i].model);
  test_write_file(folder, "old.csv", "kept");
  g_autoptr(TestRun) run =
      test_saltus(folder, "run model.saltus -o old.csv %s", faults[_i].options);
  assert_status(run, 2);
  assert_contains(run->err, faults[_i].message);
  g_autofree char *csv = test_read_file(folder, "old.csv");
  ck_assert_str_eq(csv, "kept");
}
END_TEST

START_TEST(an_open_input_is_0_with_a_warning) {
  g_autoptr(TestRun) run = test_saltus_on("run", DECAY(GAIN, "1", ""), "--sample 2");
  assert_status(run, 0);
  assert_contains(run->err, "model.saltus:3: warning: block \"x\": input u is not connected");
  ck_assert_str_eq(run->out, "time,x\n0,1\n2,1\n");
}
END_TEST

START_TEST(a_missing_compiler_is_named) {
  g_setenv("CC", "no-such-compiler", TRUE);
  g_autoptr(TestRun) run = test_saltus_on("run", decay, "");
  assert_status(run, 2);
  assert_contains(run->err, "there is no C compiler \"no-such-compiler\"");
}
END_TEST

static int count_files(const char *folder, const char *inside) {
  g_autofree char *path = g_build_filename(folder, inside, NULL);
  g_autoptr(GDir) files = g_dir_open(path, 0, NULL);
  int count = 0;
  while (files && g_dir_read_name(files))
    count++;
  return count;
}

static double last_of(const TestRun *run) {
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  return test_last(table, table->columns - 1);
}

START_TEST(runs_share_the_cache_and_a_new_value_needs_no_build) {
  g_autofree char *folder = test_dup_scratch(), *cache = test_dup_scratch();
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_setenv("XDG_CACHE_HOME", cache, TRUE);
  test_write_file(folder, "model.saltus", decay);
  g_autoptr(TestRun) together = test_spawn(
      folder, "sh", "-c 'for i in 1 2 3; do \"$0\" run model.saltus | cksum & done; wait' '%s'",
      saltus);
  g_auto(GStrv) sums = g_strsplit(together->out, "\n", -1);
  ck_assert_str_eq(together->err, "");
  ck_assert(g_str_equal(sums[0], sums[1]) && g_str_equal(sums[0], sums[2]));
  int entries = count_files(cache, "saltus/builds");

  test_write_file(folder, "model.saltus", DECAY(GAIN, "-3 / tau", LOOP));
  g_autoptr(TestRun) changed = test_saltus(folder, "run model.saltus --set tau=6");
  ck_assert_double_eq_tol(last_of(changed), exp(-1), 1e-4);
  ck_assert_int_eq(count_files(cache, "saltus/builds"), entries);
  g_autoptr(TestRun) wider = test_saltus(folder, "run model.saltus --set n=2");
  ck_assert_double_eq_tol(last_of(wider), exp(-3), 1e-4);
  ck_assert_int_gt(count_files(cache, "saltus/builds"), entries);
  ck_assert_int_eq(count_files(folder, "."), 1);
}
END_TEST

/* A block in C that sends VALUE, a hundred times a second, into a recorder. */
static void write_sender(const char *folder, const char *links, const char *start) {
  g_autofree char *descriptor = g_strdup_printf(
      "<block-type format='1'><output name='y'/><atomic file='b.c'>%s</atomic></block-type>",
      links);
  g_autofree char *code =
      g_strconcat(start,
                  "\ntypedef struct { int unused; } State;\n"
                  "static double time_advance(const State *s, const Params *p) { return 0.01; }\n"
                  "static void output(const State *s, const Params *p, SalOutput *out) {\n"
                  "  sal_send(out, PORT_Y, VALUE);\n}\n"
                  "static void internal(State *s, const Params *p) {}\n",
                  NULL);
  test_write_file(folder, "b.block", descriptor);
  test_write_file(folder, "b.c", code);
  test_write_file(folder, "m.saltus",
                  "<model format='1'><block name='b' type='b'/>"
                  "<block name='r' type='sinks/recorder'/><wire from='b.y' to='r.u1'/></model>");
}

static double sent_value(const char *folder) {
  g_autoptr(TestRun) run = test_saltus(folder, "run m.saltus --sample 10");
  return last_of(run);
}

static void make_library(const char *folder, int value) {
  g_autoptr(TestRun) made = test_spawn(
      folder, "sh",
      "-c 'echo \"int units(void) { return %d; }\" | cc -xc -c - -o u.o && ar r libu.a u.o'",
      value);
  assert_status(made, 0);
}

START_TEST(a_change_outside_the_blocks_folder_is_built) {
  g_autofree char *folder = test_dup_scratch(), *outside = test_dup_scratch();
  g_autofree char *cache = test_dup_scratch();
  g_setenv("XDG_CACHE_HOME", cache, TRUE);
  g_autofree char *header = test_dup_file(outside, "a $#b/tens.h", "#define TENS 10\n");
  g_autofree char *start =
      g_strdup_printf("#include \"%s\"\nint units(void);\n#define VALUE (TENS + units())", header);
  g_autofree char *links = g_strdup_printf("<link flag='-L%s'/><link flag='-lu'/>", outside);
  write_sender(folder, links, start);
  make_library(outside, 1);
  ck_assert_double_eq(sent_value(folder), 11);
  test_write_file(outside, "a $#b/tens.h", "#define TENS 20\n");
  ck_assert_double_eq(sent_value(folder), 21);
  make_library(outside, 2);
  ck_assert_double_eq(sent_value(folder), 22);
  int entries = count_files(cache, "saltus/builds");
  ck_assert_double_eq(sent_value(folder), 22);
  ck_assert_int_eq(count_files(cache, "saltus/builds"), entries);
}
END_TEST

START_TEST(link_flags_may_repeat) {
  g_autofree char *folder = test_dup_scratch(), *outside = test_dup_scratch();
  g_autofree char *links = g_strdup_printf(
      "<link flag='-L'/><link flag='%s'/><link flag='-L'/><link flag='%s'/><link flag='-lu'/>"
      "<link flag='-Xlinker'/><link flag='--defsym'/><link flag='-Xlinker'/><link "
      "flag='same=units'/>",
      folder, outside);
  write_sender(folder, links, "int units(void), same(void);\n#define VALUE (units() + same())");
  make_library(outside, 3);
  ck_assert_double_eq(sent_value(folder), 6);
}
END_TEST

START_TEST(what_a_block_prints_is_no_part_of_the_accuracy) {
  g_autofree char *folder = test_dup_scratch();
  write_sender(folder, "", "#include <stdio.h>\n#define VALUE (printf(\"said, 7\\n\") > 0)");
  g_autoptr(TestRun) run = test_saltus(folder, "run m.saltus --check-accuracy");
  assert_status(run, 0);
  ck_assert_msg(g_str_has_prefix(run->err, "accuracy: b: estimated error 0.0e+00"), "%s", run->err);
}
END_TEST

/* x' = u, where u comes from a file through a block in C. */
START_TEST(a_built_folder_stands_alone) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "from/in.csv", "time,u\n0,3\n");
  test_write_file(
      folder, "from/model.saltus",
      DECAY(GAIN, "tau",
            "<block name='data' type='sources/csv'><param name='file'>in.csv</param></block>"
            "<wire from='data.y' to='back.u'/><wire from='back.y' to='x.u'/>"));
  test_write_file(folder, "built/engine/ode/left.c", "#error left by an earlier build\n");
  g_autoptr(TestRun) built = test_saltus(folder, "build from/model.saltus -o built --until 4");
  assert_status(built, 0);
  g_autoptr(TestRun) first = test_spawn(folder, "sh", "-c built/model");
  ck_assert_double_eq_tol(last_of(first), 25, 1e-9);
  g_autoptr(TestRun) rebuilt =
      test_spawn(folder, "sh",
                 "-c 'mv built \"moved $ away\" && rm -r from && cd moved* && rm model && "
                 "make -s -j2 CFLAGS=-O0 >&2 && ./model --set tau=1 --method qss2 --no-fuse'");
  ck_assert_double_eq_tol(last_of(rebuilt), 13, 1e-9);
  g_autoptr(TestRun) reshaped = test_spawn(folder, "sh", "-c 'cd moved* && ./model --set n=2'");
  assert_status(reshaped, 2);
  assert_contains(reshaped->err, "changes the model's structure");
}
END_TEST

START_TEST(building_spares_a_makefile_of_the_users) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "model.saltus", decay);
  test_write_file(folder, "Makefile", "mine");
  g_autoptr(TestRun) run = test_saltus(folder, "build model.saltus -o .");
  assert_status(run, 2);
  assert_contains(run->err, "will not replace it");
  ck_assert_int_eq(count_files(folder, "."), 2);
}
END_TEST

START_TEST(an_imported_model_runs_as_its_source) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, "m.mo", "model M output Real x(start = 1); equation der(x) = -x; end M;");
  g_autoptr(TestRun) imported = test_saltus(folder, "import m.mo -o m.saltus");
  assert_status(imported, 0);
  g_autoptr(TestRun) source = test_saltus(folder, "run m.mo"),
                     copy = test_saltus(folder, "run m.saltus");
  ck_assert_double_eq_tol(last_of(copy), exp(-10), 1e-7);
  ck_assert_str_eq(source->out, copy->out);
  test_write_file(folder, "M.MO", "model M end M;");
  g_autoptr(TestRun) over = test_saltus(folder, "import M.MO -o M.MO");
  assert_status(over, 2);
}
END_TEST

START_TEST(names_stay_text_in_the_generated_code) {
  g_autoptr(TestRun) run = test_saltus_on(
      "run",
      "<model format='1' name='*/ oops ?\?/'><block name='a\\\"*%s ñ' type='sources/time'/>"
      "<block name='r' type='sinks/recorder'/><wire from='a\\\"*%s ñ.y' to='r.u1'/></model>",
      "--sample 10");
  ck_assert_str_eq(run->out, "time,\"a\\\"\"*%s ñ\"\n0,0\n10,10\n");
}
END_TEST

Suite *test_suite(void) {
  Suite *suite = suite_create("command");
  TCase *tcase = test_case_new(suite, "command");
  test_add_each(tcase, bad_input_is_named_and_nothing_is_written, faults);
  tcase_add_test(tcase, an_open_input_is_0_with_a_warning);
  tcase_add_test(tcase, a_missing_compiler_is_named);
  tcase_add_test(tcase, runs_share_the_cache_and_a_new_value_needs_no_build);
  tcase_add_test(tcase, a_change_outside_the_blocks_folder_is_built);
  tcase_add_test(tcase, link_flags_may_repeat);
  tcase_add_test(tcase, what_a_block_prints_is_no_part_of_the_accuracy);
  tcase_add_test(tcase, a_built_folder_stands_alone);
  tcase_add_test(tcase, building_spares_a_makefile_of_the_users);
  tcase_add_test(tcase, an_imported_model_runs_as_its_source);
  tcase_add_test(tcase, names_stay_text_in_the_generated_code);
  return suite;
}
