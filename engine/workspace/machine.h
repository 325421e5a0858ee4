/* What one evaluation works with: its temporary memory, its limits and its way out on an error.
 *
 * Inside the interpreter a SalValue is a view that owns nothing. It points into a variable or into
 * the machine's temporary memory, and is never changed once it has been returned. An error can
 * therefore jump straight back to the entry point and leak nothing. */
#ifndef SAL_WORKSPACE_MACHINE_H
#define SAL_WORKSPACE_MACHINE_H

#include "workspace/workspace.h"

#include <setjmp.h>

typedef struct {
  int line, column;
} WsPlace;

typedef struct WsChunk WsChunk;

typedef struct {
  WsChunk *chunk;
  size_t used;
} WsMark;

typedef struct {
  uint64_t key, draws;
} WsStream;

typedef struct {
  SalScope *scope;
  const SalOverride *overrides;
  int override_count;
  const SalOverride *active_override; /* while set, `place` stays on the replaced assignment */

  WsPlace place; /* what an error points at */
  WsStream stream;
  int last_index; /* what `end` and `$` stand for, or -1 */

  WsMark top;
  double work, bytes; /* spent and held so far */
  SalWorkspaceError *error;
  jmp_buf on_error;
} WsMachine;

_Noreturn void sal_ws_fail(WsMachine *m, const char *format, ...) SAL_PRINTF(2, 3);
void sal_ws_point_at(WsMachine *m, WsPlace place);

/* Checking a model evaluates its workspace, so time and memory are bounded. A unit of work is about
 * the cost of adding two elements of a vector. Each of these fails once past its bound. */
void sal_ws_spend(WsMachine *m, double work);
void sal_ws_hold(WsMachine *m, double bytes); /* negative to give back */
void sal_ws_check_size(WsMachine *m, double rows, double columns);

/* Zeroed temporary memory, which lasts until a release to an earlier mark (a copy of `top`). */
void *sal_ws_allocate(WsMachine *m, size_t count, size_t size);
void sal_ws_release(WsMachine *m, WsMark mark);

SalValue sal_ws_matrix(WsMachine *m, double rows, double columns); /* of zeros */
SalValue sal_ws_scalar(WsMachine *m, double number);
SalValue sal_ws_truth(WsMachine *m, bool truth);
SalValue sal_ws_copy(WsMachine *m, SalValue value);
/* Returns the value, or fails if it is a text. */
SalValue sal_ws_numeric(WsMachine *m, SalValue value);

static inline int sal_ws_length(SalValue value) { return sal_value_length(&value); }
static inline bool sal_ws_is_scalar(SalValue value) { return sal_ws_length(value) == 1; }
static inline bool sal_ws_is_vector(SalValue value) {
  return value.rows == 1 || value.columns == 1;
}
static inline double *sal_ws_at(SalValue value, int row, int column) {
  return &value.numbers[(size_t)column * value.rows + row];
}

#endif
