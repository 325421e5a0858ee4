#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("devs");
  add_random_model_cases(suite);
  add_time_cases(suite);
  add_event_cases(suite);
  add_structure_cases(suite);
  add_protocol_cases(suite);
  add_change_cases(suite);
  return suite;
}
