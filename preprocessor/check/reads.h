/* What an equation needs in order to be evaluated. */
#pragma once

#include "elaborate/system.h"

/* The variables and the time in a term, each once, less those under a subterm that is skipped. */
GPtrArray *sal_leaves(const SalTerm *term, bool (*skips)(const SalTerm *subterm));

/* The variables whose present value one definition of `variable` reads, as leaves. */
GPtrArray *sal_instant_reads(const SalVariable *variable, const SalDef *def);

/* Every variable, after those that it reads. Where that cannot be, marks one as recurrent. */
GPtrArray *sal_evaluation_order(const SalSystem *system);
