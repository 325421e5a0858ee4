/* Hybrid atomics built in code. Each is a Cell, whose behaviour a test fills in. */
#pragma once

#include "support/suite.h"

#include <glib.h>
#include <saltus/protocol.h>
#include <saltus/solvers.h>

typedef struct Cell Cell;
struct Cell {
  double x[2];                       /* the state, and a discrete value */
  double (*slope)(const Cell *cell); /* of x[0]; NULL for no states */
  double (*signal)(const Cell *cell);
  double (*condition)(const Cell *cell);
  void (*react)(Cell *cell);
  double sigma; /* until its one internal event, which sends on port 1; 0 for none */

  SalBlock *block;
  char turns[16]; /* s, o, i and e, for each function in the order of the calls */
  int events;
  double event_time;
};

extern SalModel *model;
extern SalSimulator *simulator;
extern const SalSolver *const solvers[3];

TCase *hybrid_case_new(Suite *suite, const char *name);
SalComponent add_cell(SalComponent parent, const char *name, Cell *cell);
void feed(SalComponent from, SalComponent to);
/* With tight tolerances. Finishes too, so that the cells need not outlive the test. */
SalStatus simulate(const SalSolver *solver, double until);

void add_atomic_cases(Suite *suite);
void add_scale_cases(Suite *suite);

#define assert_simulates(solver, until)                                                            \
  ck_assert_msg(simulate(solver, until) == SAL_OK, "%s", sal_simulator_error(simulator))
