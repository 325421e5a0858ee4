#pragma once

#include "support/command.h"
#include "support/suite.h"

/* A copy of a release's frozen folder. Its home/ then holds the user's XDG folders. */
char *dup_release(const char *name);

void add_command_tests(Suite *suite);
void add_newer_tests(Suite *suite);
void add_stored_tests(Suite *suite);
