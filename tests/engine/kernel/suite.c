#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("kernel");
  add_root_cases(suite);
  add_taylor_cases(suite);
  add_agenda_cases(suite);
  return suite;
}
