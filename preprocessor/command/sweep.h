/* saltus sweep. */
#pragma once

#include "command/request.h"
#include "sweep/ranks.h"

/* `ranks` is NULL in a single process. Returns the exit status. */
int sal_sweep(const char *const *arguments, const SalRanks *ranks);
int sal_verb_sweep(const char *const *arguments);
const char *sal_sweep_help(void);

/* sweep_order.c: what the command line and the model's own sweep ask for. */
typedef struct {
  SalRequest *request; /* with every measure among its arguments */
  SalGrid *grid;
  const char *output, *summary, *plot, *curves; /* the last three may be NULL */
  int jobs;
  double timeout;
  bool shows_progress_lines;
} SalSweepOrder;

/* Loads the model too. False after a message. */
bool sal_sweep_order_read(SalSweepOrder *order, const char *const *arguments);
void sal_sweep_order_clear(SalSweepOrder *order);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SalSweepOrder, sal_sweep_order_clear)

/* sweep_plan.c: the order, with the model built for it. */
typedef struct {
  SalSweepOrder order;
  SalRecipe recipe;
  char *identity;  /* of what is asked */
  char *variables; /* a temporary file that keeps the built-in workspace; or NULL */
} SalSweepPlan;

/* Returns the exit status so far, after any message. */
int sal_sweep_prepare(SalSweepPlan *sweep, const char *const *arguments, bool shows_warnings);
void sal_sweep_plan_clear(SalSweepPlan *sweep);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SalSweepPlan, sal_sweep_plan_clear)
char *sal_sweep_dup_journal_identity(const SalSweepPlan *sweep);
