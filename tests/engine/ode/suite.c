/* The classic solvers, hybrid atomics and changing structure, through the saltus command. */
#include "cases.h"

void assert_follows(const TestTable *table, const char *column, double (*expected)(double time),
                    double tolerance) {
  ck_assert_int_gt(table->rows, 5);
  for (int row = 0; row < table->rows; row++) {
    const double time = test_cell(table, row, 0);
    const double value = test_cell(table, row, test_column(table, column));
    if (!(fabs(value - expected(time)) <= tolerance))
      ck_abort_msg("%s at t = %.17g is %.12g, not %.12g", column, time, value, expected(time));
  }
}

Suite *test_suite(void) {
  Suite *suite = suite_create("solvers");
  add_equation_cases(suite);
  add_diagram_cases(suite);
  return suite;
}
