#pragma once

#include "support/command.h"
#include "support/suite.h"

#include <math.h>

void add_equation_cases(Suite *suite);
void add_diagram_cases(Suite *suite);
