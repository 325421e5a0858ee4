/* The workspace in all three languages. A Scilab or Octave that is not installed is left out, with
 * a note; each is started once for most of its tests, which attach to it. */
#pragma once

#include "support/command.h"
#include "support/suite.h"
#include "workspace/host.h"

/* Those of the case that is running. The last two are NULL for the built-in language. */
extern const char *language_name;
extern const SalLanguage *language;
extern SalInterpreter *shared;

/* The shared interpreter, with no variables; or NULL for the built-in language. */
SalInterpreter *attach(void);

void add_hosted_run_tests(TCase *tcase, const char *name);
