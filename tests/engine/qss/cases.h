#pragma once

#include "support/command.h"
#include "support/suite.h"

#include <math.h>

void add_method_cases(Suite *suite);
void add_fault_cases(Suite *suite);
void add_bound_cases(Suite *suite);
void add_threshold_cases(Suite *suite);
