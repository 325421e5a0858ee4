/* Running the built `saltus`. Arguments are split as by test_spawn. */
#pragma once

#include "support/process.h"
#include "support/scratch.h"
#include "support/table.h"
#include "support/text.h"

/* saltus ARGUMENTS, in `folder` (NULL: the current one). */
TestRun *test_saltus(const char *folder, const char *arguments, ...) G_GNUC_PRINTF(2, 3);

/* saltus VERB FILE OPTIONS, in a new scratch folder where FILE holds the text `model`. FILE is
 * model.saltus if the text starts with "<", model.pdm if with "Coupled", and otherwise model.mo. */
TestRun *test_saltus_on(const char *verb, const char *model, const char *options);

/* A script for sh, in which $0 is saltus. */
TestRun *test_shell(const char *folder, const char *script);

/* The CSV of `saltus run FILE -o - OPTIONS`, which must succeed. */
TestTable *test_simulate(const char *model, const char *options);
TestTable *test_simulate_file(const char *folder, const char *file, const char *options);
