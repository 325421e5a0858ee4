#include "cases.h"

double worst_error(const TestTable *table, int column, double (*exact)(double)) {
  double worst = 0;
  ck_assert_int_gt(table->rows, 1);
  for (int row = 0; row < table->rows; row++) {
    double error = fabs(test_cell(table, row, column) - exact(test_cell(table, row, 0)));
    worst = error <= worst ? worst : error;
    ck_assert(!isnan(error));
  }
  return worst;
}

TestTable *simulate_counting(const char *model, const char *options, int *steps) {
  g_autofree char *all = g_strconcat(options, " --stats", NULL);
  g_autoptr(TestRun) run = test_saltus_on("run", model, all);
  assert_status(run, 0);
  assert_contains(run->err, "steps: ");
  if (steps)
    *steps = (int)g_ascii_strtoll(strstr(run->err, "steps: ") + strlen("steps: "), NULL, 10);
  return test_table_parse(run->out);
}

Suite *test_suite(void) {
  Suite *suite = suite_create("qss");
  add_method_cases(suite);
  add_fault_cases(suite);
  add_bound_cases(suite);
  add_threshold_cases(suite);
  return suite;
}
