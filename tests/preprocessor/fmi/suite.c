#include "cases.h"

#include <math.h>

void test_export(const char *folder, const char *arguments) {
  g_autoptr(TestRun) run = test_saltus(folder, "fmu %s", arguments);
  assert_status(run, 0);
}

void assert_same_table(const TestTable *got, const TestTable *expected, double tolerance) {
  ck_assert_int_eq(got->columns, expected->columns);
  ck_assert_int_eq(got->rows, expected->rows);
  for (int column = 0; column < got->columns; column++) {
    ck_assert_str_eq(got->names[column], expected->names[column]);
    for (int row = 0; row < got->rows; row++) {
      const int cell = row * got->columns + column;
      const double value = got->cells[cell], wanted = expected->cells[cell];
      if (!(fabs(value - wanted) <= tolerance))
        ck_abort_msg("%s is %.17g at t = %g, not %.17g", got->names[column], value,
                     test_cell(got, row, 0), wanted);
    }
  }
}

Suite *test_suite(void) {
  Suite *suite = suite_create("fmi");
  add_bag_cases(suite);
  add_import_cases(suite);
  add_controlled_cases(suite);
  add_ssp_cases(suite);
  add_bad_input_cases(suite);
  add_export_cases(suite);
  add_split_cases(suite);
  add_outside_cases(suite);
  return suite;
}
