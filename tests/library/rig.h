/* Puts library blocks side by side in one model, each with its own stimuli and recorder, so that
 * many are tested for the price of one compilation. */
#pragma once

#include <glib.h>

typedef struct {
  const char *type;
  /* "name=value|name=value". */
  const char *params;
  /* "port=stimulus|port=stimulus". A stimulus is a formula of `time`, several separated by ";" for
   * a vector, or "@" for the output of the case before. */
  const char *inputs;
  /* The output at the time `t`, as a workspace expression; a row for a vector. */
  const char *expected;
  /* NULL for "y". */
  const char *output;
} BlockCase;

typedef struct {
  const BlockCase *cases;
  int count;
} BlockGroup;

#define BLOCK_GROUP(array)                                                                         \
  { array, G_N_ELEMENTS(array) }

/* The block of case i is named "case<i>". */
char *rig_dup_model(BlockGroup group);

/* Runs the group with options that include --sample, and compares every row with the cases'
 * expressions. */
void rig_check(BlockGroup group, const char *options, double tolerance);
/* The same for the scalar cases, each as the second element of a vector whose first differs. */
void rig_check_widened(BlockGroup group, const char *options, double tolerance);
