/* A model's workspace, in whichever language. It is a root scope. Behind one that Scilab or Octave
 * hosts stands the child process, and the scope holds copies of its real matrices and texts. */
#ifndef SAL_WORKSPACE_HOST_H
#define SAL_WORKSPACE_HOST_H

#include "workspace/interpreter.h"

/* All zero gives the built-in language and an empty start. */
typedef struct {
  SalInterpreter *interpreter; /* borrowed */
  const char *variables;       /* a file of variables to start from */
  bool is_prepared;            /* the interpreter has run the statements already */
} SalHost;

/* Runs the statements and defines the overrides that they do not assign. NULL after an error, whose
 * line is 0 if it is not known or the statements are not at fault. */
SalScope *sal_host_open(SalHost host, const char *statements, uint64_t seed,
                        const SalOverride *overrides, int count, SalWorkspaceError *error);

/* A message from these quotes the statements or the expression. */
bool sal_host_run(SalScope *workspace, const char *statements, SalWorkspaceError *error);
bool sal_host_evaluate(SalScope *workspace, const char *expression, SalValue *result,
                       SalWorkspaceError *error);
bool sal_host_put(SalScope *workspace, const char *name, const SalValue *value,
                  SalWorkspaceError *error);
/* Waits for what was not waited for and, if `copies`, brings the copies up to date. */
bool sal_host_settle(SalScope *workspace, bool copies, SalWorkspaceError *error);
/* Whether the child has died or hung. */
bool sal_host_is_lost(const SalScope *workspace);

#endif
