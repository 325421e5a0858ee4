#pragma once

#include "draft/checker.h"
#include "support/command.h"
#include "support/suite.h"

#define TEMPLATES TEST_SOURCE_ROOT "/data/templates/"

void add_section_tests(Suite *suite);
void add_draft_tests(Suite *suite);
void add_checking_tests(Suite *suite);
void add_bench_tests(Suite *suite);

/* A draft of a copy, named "mine", in a new folder. */
AeDraft *open_copy(const char *descriptor);
char *dup_folder_of(AeDraft *draft);
void save(AeDraft *draft);
int pane_named(const char *name);
