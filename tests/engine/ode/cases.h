#pragma once

#include "support/command.h"
#include "support/suite.h"

#include <math.h>

/* Fails unless a column follows the function in every row. */
void assert_follows(const TestTable *table, const char *column, double (*expected)(double time),
                    double tolerance);

void add_equation_cases(Suite *suite);
void add_diagram_cases(Suite *suite);
