/* banded advection|chain N TOLERANCE UNTIL [INTERVAL FILE]: the two large models written directly
 * for CVODE, with BDF and a banded Jacobian, so that none of Saltus's own cost counts against it.
 */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunmatrix/sunmatrix_band.h>

static int advection(double t, N_Vector state, N_Vector slope, void *data) {
  const double *u = NV_DATA_S(state);
  double *du = NV_DATA_S(slope), cells = (double)NV_LENGTH_S(state);
  for (sunindextype i = 0; i < NV_LENGTH_S(state); i++)
    du[i] = cells * ((i ? u[i - 1] : 1) - u[i]) - 1000 * u[i] * (u[i] - 0.5) * (u[i] - 1);
  return 0;
}

static double conducting(double drive) { return drive > 1 ? (drive - 1) * (drive - 1) : 0; }

static int chain(double t, N_Vector state, N_Vector slope, void *data) {
  const double *w = NV_DATA_S(state);
  double *dw = NV_DATA_S(slope), pulse = fmax(0, fmin(fmin(t - 5, 5), 2.5 * (17 - t)));
  for (sunindextype i = 0; i < NV_LENGTH_S(state); i++) {
    double gate = i ? w[i - 1] : pulse;
    dw[i] = 5 - w[i] - 100 * (conducting(gate) - conducting(gate - w[i]));
  }
  return 0;
}

static int integrate(void *solver, N_Vector x, double until, double interval, FILE *csv) {
  for (long row = 0; row <= lround(until / interval); row++) {
    double t = 0;
    if (row > 0 && CVode(solver, (double)row * interval, x, &t, CV_NORMAL) < 0)
      return 1;
    if (csv)
      fprintf(csv, "%s%.17g,%.17g\n", row ? "" : "time,last\n", t,
              NV_DATA_S(x)[NV_LENGTH_S(x) - 1]);
  }
  return 0;
}

int main(int argc, char **argv) {
  if (argc != 5 && argc != 7)
    return 2;
  int is_chain = strcmp(argv[1], "chain") == 0;
  sunindextype n = strtol(argv[2], NULL, 10);
  double tolerance = strtod(argv[3], NULL), until = strtod(argv[4], NULL);
  SUNContext context = NULL;
  SUNContext_Create(NULL, &context);
  N_Vector x = N_VNew_Serial(n, context);
  for (sunindextype i = 0; i < n; i++)
    NV_DATA_S(x)[i] = is_chain ? (i % 2 ? 6.247e-3 : 5) : 3 * (i + 1) <= n;
  SUNMatrix jacobian = SUNBandMatrix(n, 0, 1, context);
  SUNLinearSolver linear = SUNLinSol_Band(x, jacobian, context);
  void *solver = CVodeCreate(CV_BDF, context);
  CVodeInit(solver, is_chain ? chain : advection, 0, x);
  CVodeSStolerances(solver, tolerance, tolerance);
  CVodeSetLinearSolver(solver, linear, jacobian);
  CVodeSetMaxNumSteps(solver, -1);
  CVodeSetMaxStep(solver, 1); /* or it may step over the pulse */
  FILE *csv = argc == 7 ? fopen(argv[6], "w") : NULL;
  int status = integrate(solver, x, until, csv ? strtod(argv[5], NULL) : until, csv);
  if (csv)
    fclose(csv);
  CVodeFree(&solver);
  SUNLinSolFree(linear);
  SUNMatDestroy(jacobian);
  N_VDestroy(x);
  SUNContext_Free(&context);
  return status;
}
