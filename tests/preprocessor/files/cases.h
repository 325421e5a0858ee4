#pragma once

#include "support/command.h"
#include "support/suite.h"

void add_name_tests(Suite *suite);
void add_fault_tests(Suite *suite);
