/* The runs of a sweep, numbered from 0: the last variable changes fastest, and the replications of
 * a point follow one another. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
  char *name;
  GArray *values; /* double */
} SalAxis;

typedef struct {
  GPtrArray *axes;     /* SalAxis */
  GPtrArray *measures; /* their names */
  int replications;
  guint64 first_seed;
} SalGrid;

enum { SAL_MOST_RUNS = 10 * 1000 * 1000 };

SalGrid *sal_grid_new(void);
void sal_grid_free(SalGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalGrid, sal_grid_free)

void sal_grid_add_axis(SalGrid *grid, const char *name, const double *values, int count);
/* As a double, so that a product too large for an int can be refused. */
double sal_grid_size(const SalGrid *grid);

double sal_grid_value(const SalGrid *grid, int run, guint axis);
/* Every point takes the same seeds, so that its neighbours differ from it by their values alone. */
guint64 sal_grid_seed(const SalGrid *grid, int run);
/* "f=2000", as --set takes it. */
char *sal_grid_dup_setting(const SalGrid *grid, int run, guint axis);
/* "run 3 (f=6000, seed 1)" */
char *sal_grid_dup_title(const SalGrid *grid, int run);
