#pragma once

#include "support/command.h"
#include "support/suite.h"

void add_bag_cases(Suite *suite);
void add_import_cases(Suite *suite);
void add_controlled_cases(Suite *suite);
void add_ssp_cases(Suite *suite);
void add_bad_input_cases(Suite *suite);
void add_export_cases(Suite *suite);
void add_split_cases(Suite *suite);
void add_outside_cases(Suite *suite);

/* saltus fmu ARGUMENTS in `folder`, which must succeed. */
void test_export(const char *folder, const char *arguments);
