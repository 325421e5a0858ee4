/* Each takes the arguments after the verb, ending with NULL, and returns the exit status. */
#pragma once

typedef int SalVerb(const char *const *arguments);
SalVerb sal_verb_edit, sal_verb_atomic, sal_verb_run, sal_verb_check, sal_verb_build,
    sal_verb_import, sal_verb_fmu;
