#include "live_run.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("realtime");
  add_device_tests(suite);
  add_run_tests(suite);
#ifdef TEST_GPIO
  add_gpio_tests(suite);
#endif
  return suite;
}
