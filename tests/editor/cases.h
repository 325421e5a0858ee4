#pragma once

#include "support/suite.h"

/* With no display. */
void add_command_tests(Suite *suite);
void add_random_edit_tests(Suite *suite);
void add_running_tests(Suite *suite);
void add_scene_tests(Suite *suite);
void add_store_tests(Suite *suite);

/* In a window. */
void add_window_editing_tests(Suite *suite);
void add_window_live_tests(Suite *suite);
void add_window_newer_tests(Suite *suite);
void add_window_simulating_tests(Suite *suite);
/* Looks at the one plot on the screen, of x = exp(-t) up to t = 10, and works it. */
void examine_decay_plot(void);
