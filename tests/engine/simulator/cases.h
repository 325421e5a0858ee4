#pragma once

#include "support/suite.h"

void add_number_cases(Suite *suite);
void add_option_cases(Suite *suite);
void add_decimation_cases(Suite *suite);
void add_recording_cases(Suite *suite);
void add_plot_cases(Suite *suite);
void add_control_cases(Suite *suite);

/* Runs the simulator of toy.c. */
#define TOY TEST_BUILD_ROOT "/tests/engine/toy-simulator"
#define run_toy(folder, ...) test_spawn(folder, TOY, __VA_ARGS__)
