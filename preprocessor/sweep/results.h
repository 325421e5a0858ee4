/* What the runs of a sweep have given, and the statistics of each point's replications. */
#pragma once

#include "sweep/grid.h"

typedef enum { SAL_RUN_PENDING, SAL_RUN_DONE, SAL_RUN_FAILED } SalRunState;

typedef struct {
  const SalGrid *grid;
  int count;
  guint8 *states;   /* SalRunState, by run */
  double *measures; /* by run, then by measure; NAN unless the run is done */
} SalResults;

SalResults *sal_results_new(const SalGrid *grid);
void sal_results_free(SalResults *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalResults, sal_results_free)

static inline double *sal_results_of(const SalResults *results, int run) {
  return &results->measures[(gsize)run * results->grid->measures->len];
}

/* Over the runs that are done. With one, all but the mean are NAN. */
typedef struct {
  int count;
  double mean, deviation;
  double low, high; /* the mean's 95 % confidence interval, by Student's t */
} SalEstimate;

SalEstimate sal_results_estimate(const SalResults *results, int point, guint measure);
/* The t that a Student variable's size stays below 95 % of the time. */
double sal_student_95(int degrees);

/* CSV: a row a run, and a row a point. */
char *sal_results_dup_table(const SalResults *results);
char *sal_results_dup_summary(const SalResults *results);
/* NAME-summary.csv for NAME.csv. */
char *sal_dup_summary_path(const char *table);
