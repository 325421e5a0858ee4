/* Tasks whose equations differ only in their variables share one shape, and so one function. */
#pragma once

#include "fuse/plan.h"

/* Which Taylor coefficients the kernel wants. */
typedef enum {
  SAL_WANTS_Q,      /* as many as q has, and the first dropped one */
  SAL_WANTS_X,      /* likewise for x */
  SAL_WANTS_ALL,    /* the whole polynomial, or six terms of a longer series */
  SAL_WANTS_VALUES, /* no series, but up to three values */
} SalWants;

typedef struct {
  SalWants wants;
  const SalTerm *roots[3]; /* over slots */
  const SalTerm *own_slot; /* to differentiate by; or NULL */
  int number, uses;
  const SalTask *first_use;
} SalShapeForm;

typedef struct {
  SalTerms *terms;
  GPtrArray *forms;
  GHashTable *known;
} SalShapes;

SalShapes *sal_shapes_new(SalTerms *terms);
void sal_shapes_free(SalShapes *shapes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SalShapes, sal_shapes_free)

/* Returns the shape's number, and appends the task's SalSlotRows to `slots`. */
int sal_shape_of(SalShapes *shapes, const SalTask *task, GArray *slots);
