/* The classic solvers, for sal_set_solver. They come from SUNDIALS, and so are in a library of
 * their own: `pkg-config saltus-ode`. */
#ifndef SALTUS_SOLVERS_H
#define SALTUS_SOLVERS_H

#include <saltus/devs.h>

#ifdef __cplusplus
extern "C" {
#endif

extern const SalSolver sal_rk45;  /* Dormand and Prince's explicit pair, from ARKODE */
extern const SalSolver sal_adams; /* Adams-Moulton of orders 1 to 12, from CVODE */
extern const SalSolver sal_bdf;   /* backward differences of orders 1 to 5, for stiff systems */

#ifdef __cplusplus
}
#endif
#endif
