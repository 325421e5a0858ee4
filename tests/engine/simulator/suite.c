#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("simulator");
  add_number_cases(suite);
  add_option_cases(suite);
  add_decimation_cases(suite);
  add_recording_cases(suite);
  add_plot_cases(suite);
  add_control_cases(suite);
  return suite;
}
