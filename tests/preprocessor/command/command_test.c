/* The saltus command's messages, and what it makes of names and imports. */
#include "cases.h"

#include <math.h>

double last_of(const TestRun *run) {
  assert_status(run, 0);
  g_autoptr(TestTable) table = test_table_parse(run->out);
  return test_last(table, table->columns - 1);
}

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
  assert_file_is(folder, "old.csv", "kept");
}
END_TEST

START_TEST(an_open_input_is_0_with_a_warning) {
  g_autoptr(TestRun) run = test_saltus_on("run", DECAY(GAIN, "1", ""), "--sample 2");
  assert_status(run, 0);
  assert_contains(run->err, "model.saltus:3: warning: block \"x\": input u is not connected");
  ck_assert_str_eq(run->out, "time,x\n0,1\n2,1\n");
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
  tcase_add_test(tcase, an_imported_model_runs_as_its_source);
  tcase_add_test(tcase, names_stay_text_in_the_generated_code);
  add_build_tests(suite);
  return suite;
}
