#pragma once

#include "support/suite.h"

void add_verifier_tests(Suite *suite);
void add_running_tests(Suite *suite);
