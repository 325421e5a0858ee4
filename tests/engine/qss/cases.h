#pragma once

#include "support/command.h"
#include "support/suite.h"

#include <math.h>

void add_method_cases(Suite *suite);
void add_fault_cases(Suite *suite);
void add_bound_cases(Suite *suite);
void add_threshold_cases(Suite *suite);

/* The largest distance of a column from a function of time. */
double worst_error(const TestTable *table, int column, double (*exact)(double));
/* Runs the model with --stats as well. `steps` may be NULL. */
TestTable *simulate_counting(const char *model, const char *options, int *steps);
