#pragma once

#include "support/suite.h"

void add_random_model_cases(Suite *suite);
void add_time_cases(Suite *suite);
void add_event_cases(Suite *suite);
void add_protocol_cases(Suite *suite);
void add_change_cases(Suite *suite);
void add_structure_cases(Suite *suite);
