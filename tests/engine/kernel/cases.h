#pragma once

#include "support/suite.h"

void add_root_cases(Suite *suite);
void add_taylor_cases(Suite *suite);
void add_agenda_cases(Suite *suite);
