/* Runs one block on timed inputs, in a child process and a round at a time, and notes each of its
 * transitions. It runs the block as its files are on disk.
 *
 * Signal: changed */
#pragma once

#include "catalog/block_type.h"

#include <glib-object.h>

enum { AE_MOST_BENCH_ROWS = 300 };

typedef struct {
  double time, next;
  const char *kind; /* "init", "internal", "external", "confluent" or "state_event" */
  GString *received, *sent, *state;
  int phase, transition; /* of a state machine, from 1; or 0 */
} AeBenchRow;

typedef struct {
  bool is_running, has_failed;
  bool is_cut_short; /* there was more to come than it shows */
  GPtrArray *rows;   /* AeBenchRow */
  GString *messages; /* a line each: errors, and whatever the block printed */
} AeBenchStatus;

#define AE_TYPE_BENCH (ae_bench_get_type())
G_DECLARE_FINAL_TYPE(AeBench, ae_bench, AE, BENCH, GObject)

AeBench *ae_bench_new(void);
const AeBenchStatus *ae_bench_get_status(AeBench *self);
/* `script` is as in script.h, and `until` is an expression. */
void ae_bench_run(AeBench *self, const SalBlockType *type, const char *script, const char *until,
                  bool is_classic);
void ae_bench_stop(AeBench *self);
