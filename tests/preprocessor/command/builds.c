/* Compiling and linking: through the cache, and into a folder that stands alone. */
#include "cases.h"

#include <math.h>

static const char *const decay = DECAY(GAIN, "-1 / tau", LOOP);

START_TEST(a_missing_compiler_is_named) {
  g_setenv("CC", "no-such-compiler", TRUE);
  g_autoptr(TestRun) run = test_saltus_on("run", decay, "");
  assert_status(run, 2);
  assert_contains(run->err, "there is no C compiler \"no-such-compiler\"");
}
END_TEST

START_TEST(runs_share_the_cache_and_a_new_value_needs_no_build) {
  g_autofree char *folder = test_dup_scratch(), *cache = test_dup_scratch();
  g_setenv("XDG_CACHE_HOME", cache, TRUE);
  test_write_file(folder, "model.saltus", decay);
  g_autoptr(TestRun) together =
      test_shell(folder, "for i in 1 2 3; do \"$0\" run model.saltus | cksum & done; wait");
  g_auto(GStrv) sums = g_strsplit(together->out, "\n", -1);
  ck_assert_str_eq(together->err, "");
  ck_assert(g_str_equal(sums[0], sums[1]) && g_str_equal(sums[0], sums[2]));
  int entries = test_count_files(cache, "saltus/builds");

  test_write_file(folder, "model.saltus", DECAY(GAIN, "-3 / tau", LOOP));
  g_autoptr(TestRun) changed = test_saltus(folder, "run model.saltus --set tau=6");
  ck_assert_double_eq_tol(last_of(changed), exp(-1), 1e-4);
  ck_assert_int_eq(test_count_files(cache, "saltus/builds"), entries);
  g_autoptr(TestRun) wider = test_saltus(folder, "run model.saltus --set n=2");
  ck_assert_double_eq_tol(last_of(wider), exp(-3), 1e-4);
  ck_assert_int_gt(test_count_files(cache, "saltus/builds"), entries);
  ck_assert_int_eq(test_count_files(folder, "."), 1);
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
  int entries = test_count_files(cache, "saltus/builds");
  ck_assert_double_eq(sent_value(folder), 22);
  ck_assert_int_eq(test_count_files(cache, "saltus/builds"), entries);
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
  ck_assert_int_eq(test_count_files(folder, "."), 2);
}
END_TEST

void add_build_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "builds");
  tcase_add_test(tcase, a_missing_compiler_is_named);
  tcase_add_test(tcase, runs_share_the_cache_and_a_new_value_needs_no_build);
  tcase_add_test(tcase, a_change_outside_the_blocks_folder_is_built);
  tcase_add_test(tcase, link_flags_may_repeat);
  tcase_add_test(tcase, what_a_block_prints_is_no_part_of_the_accuracy);
  tcase_add_test(tcase, a_built_folder_stands_alone);
  tcase_add_test(tcase, building_spares_a_makefile_of_the_users);
}
