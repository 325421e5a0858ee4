#pragma once

#include "support/command.h"
#include "support/suite.h"

/* Each test of such a case has a new `folder` with the model m.saltus. A run of that adds its
 * variable `id` to the file "started", and waits while a file "hold-ID" exists. */
TCase *sweep_case_new(Suite *suite, const char *name);
extern char *folder;

#define RANDOM_SWEEP                                                                               \
  "sweep m.saltus --vary k=1:2 --vary fault=0:1 --runs 5 --seed 7 --measure 'y=k+final(noise)' "   \
  "--measure d=draw "

double cell(const TestTable *table, int row, const char *name);

void add_job_tests(Suite *suite);
