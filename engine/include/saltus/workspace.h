/* The model's workspace, from a block's C code: the built-in one, Scilab or Octave alike.
 * Whatever goes wrong fails the run, with a message that quotes the expression. */
#ifndef SALTUS_WORKSPACE_H
#define SALTUS_WORKSPACE_H

#include <saltus/block.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The value of an expression, such as a variable's name. NAN or empty after a failure. A matrix is
 * valid until any block's next call of these two. */
double sal_workspace_number(SalBlock *block, const char *expression);
SalArray sal_workspace_matrix(SalBlock *block, const char *expression);

void sal_workspace_set_number(SalBlock *block, const char *name, double number);
void sal_workspace_set_matrix(SalBlock *block, const char *name, SalArray matrix);

enum {
  SAL_BLOCKING = 0,
  SAL_NOT_BLOCKING = 1, /* the run goes on meanwhile; all requests still take effect in order */
  SAL_AT_END = 2,       /* once the run is complete and its signals are in the workspace */
  SAL_MAY_FAIL = 4,     /* an error in the statements is only logged */
};

/* `how` is a sum of the above. False after an error. */
bool sal_workspace_run(SalBlock *block, const char *statements, int how);

#ifdef __cplusplus
}
#endif
#endif
