/* Dense linear algebra, for the small matrices that parameters are. */
#ifndef SAL_WORKSPACE_LINEAR_H
#define SAL_WORKSPACE_LINEAR_H

#include "workspace/machine.h"

SalValue sal_ws_identity(WsMachine *m, double rows, double columns);
SalValue sal_ws_product(WsMachine *m, SalValue a, SalValue b);
/* x such that a x = b, in the least-squares sense if `a` has more rows than columns. */
SalValue sal_ws_solve(WsMachine *m, SalValue a, SalValue b);
SalValue sal_ws_matrix_power(WsMachine *m, SalValue square, double whole_power);

#endif
