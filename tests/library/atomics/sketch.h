/* Small models in few words, for the tests of the library's C atomics. */
#pragma once

#include "support/command.h"
#include "support/suite.h"

#include <stdbool.h>

/* A sketch is statements ended by ";":
 *   NAME TYPE PARAMETER=VALUE ...   a block; values have no spaces
 *   FROM.PORT > TO.PORT             a wire
 *   FROM.PORT >                     a recorded signal; columns follow in this order from 1
 * This writes it to model.saltus in the folder. */
void sketch_write(const char *folder, const char *sketch, bool classic);

/* Runs a sketch in `folder`, or in a scratch folder if that is NULL. */
TestTable *sketch_simulate(const char *folder, const char *sketch, const char *options);
/* The run must fail, and say this about the block named "b". */
void sketch_assert_fails(const char *folder, const char *sketch, const char *message);

/* Every column but the time, as "0 1 1 | 0 0 2", to 9 digits. */
char *dup_columns(const TestTable *table);

typedef struct {
  const char *sketch, *options, *columns;
} Scenario;

/* The outcome must be the same in parallel and in classic DEVS. */
void scenario_check(Scenario scenario);

void add_queueing_tests(Suite *suite);
void add_petri_tests(Suite *suite);
void add_signal_tests(Suite *suite);
