/* Operators, named by their tokens, and the other ways to combine matrices. */
#ifndef SAL_WORKSPACE_OPERATORS_H
#define SAL_WORKSPACE_OPERATORS_H

#include "workspace/machine.h"

/* The work of a call to the maths library, on top of that of storing its result. */
enum { WS_LIBM_WORK = 4 };

SalValue sal_ws_unary(WsMachine *m, int token, SalValue operand);
SalValue sal_ws_binary(WsMachine *m, int token, SalValue left, SalValue right);

SalValue sal_ws_map(WsMachine *m, double (*function)(double), SalValue operand);
/* A single row or column is repeated to match the other operand. */
SalValue sal_ws_zip(WsMachine *m, double (*function)(double, double), SalValue left,
                    SalValue right);
/* Element by element, `yes` where the condition holds and `no` elsewhere. */
SalValue sal_ws_choose(WsMachine *m, SalValue condition, SalValue yes, SalValue no);

SalValue sal_ws_transpose(WsMachine *m, SalValue matrix);
SalValue sal_ws_range(WsMachine *m, double from, double step, double to);
/* Side by side or, with `stacked`, one under another. */
SalValue sal_ws_concatenate(WsMachine *m, const SalValue *parts, int count, bool stacked);

#endif
