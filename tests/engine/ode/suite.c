/* The classic solvers, hybrid atomics and changing structure, through the saltus command. */
#include "cases.h"

Suite *test_suite(void) {
  Suite *suite = suite_create("solvers");
  add_equation_cases(suite);
  add_diagram_cases(suite);
  return suite;
}
