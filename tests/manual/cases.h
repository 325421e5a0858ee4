#pragma once

#include "manual/page.h"
#include "support/suite.h"

#define TUTORIAL "docs/tutorial.md"

/* Writes the page's files and runs its commands in the folder. Returns the first fault, or NULL. */
char *dup_command_fault(const Page *page, const char *folder);
/* Returns the first link that leads nowhere, or NULL. */
char *dup_link_fault(const Page *page);

/* Whether this run is to replace docs/images. */
gboolean wants_pictures(void);
/* If so, saves the window that has the focus as docs/images/NAME.png. */
void take_picture(const char *name);

void add_tutorial_tests(Suite *suite);
void add_help_tests(Suite *suite);
void add_pictures(Suite *suite);
