#include "workspace/machine.h"

#include "devs/translate.h"

#include "workspace/limits.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CHUNK_BYTES = 4000 };

struct WsChunk {
  WsChunk *below;
  size_t size;
  double data[];
};

void sal_ws_fail(WsMachine *m, const char *format, ...) {
  SalWorkspaceError *error = m->error;
  *error = (SalWorkspaceError){.line = m->place.line, .column = m->place.column};
  if (m->active_override)
    snprintf(error->message, sizeof error->message, "--set %.40s=%.60s: ", m->active_override->name,
             m->active_override->expression);
  size_t used = strlen(error->message);
  va_list values;
  va_start(values, format);
  vsnprintf(error->message + used, sizeof error->message - used, sal_translate(format), values);
  va_end(values);
  longjmp(m->on_error, 1);
}

void sal_ws_point_at(WsMachine *m, WsPlace place) {
  if (!m->active_override)
    m->place = place;
}

void sal_ws_spend(WsMachine *m, double work) {
  m->work += work;
  if (m->work > SAL_MAX_WORKSPACE_STEPS)
    sal_ws_fail(m,
                "this takes too long to evaluate: the limit is %d steps; is there an endless loop?",
                SAL_MAX_WORKSPACE_STEPS);
}

void sal_ws_hold(WsMachine *m, double bytes) {
  m->bytes += bytes;
  if (m->bytes > SAL_MAX_WORKSPACE_BYTES)
    sal_ws_fail(m, "this needs more than the limit of %d MB of memory",
                SAL_MAX_WORKSPACE_BYTES / SAL_MILLION);
}

void sal_ws_check_size(WsMachine *m, double rows, double columns) {
  if (!(rows <= SAL_MAX_ELEMENTS && columns <= SAL_MAX_ELEMENTS &&
        rows * columns <= SAL_MAX_ELEMENTS))
    sal_ws_fail(m, "a %.15gx%.15g matrix is too large: the limit is %d elements", rows, columns,
                SAL_MAX_ELEMENTS);
}

static void push_chunk(WsMachine *m, size_t size) {
  sal_ws_hold(m, (double)size);
  WsChunk *chunk = malloc(sizeof *chunk + size);
  if (!chunk)
    sal_ws_fail(m, "out of memory");
  chunk->below = m->top.chunk;
  chunk->size = size;
  m->top = (WsMark){.chunk = chunk};
}

void *sal_ws_allocate(WsMachine *m, size_t count, size_t size) {
  size_t words = (count * size + sizeof(double) - 1) / sizeof(double);
  size_t bytes = words * sizeof(double);
  sal_ws_spend(m, (double)words);
  if (!m->top.chunk || bytes > m->top.chunk->size - m->top.used)
    push_chunk(m, bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES);
  char *memory = (char *)m->top.chunk->data + m->top.used;
  m->top.used += bytes;
  return memset(memory, 0, bytes);
}

void sal_ws_release(WsMachine *m, WsMark mark) {
  while (m->top.chunk != mark.chunk) {
    WsChunk *chunk = m->top.chunk;
    m->top.chunk = chunk->below;
    m->bytes -= (double)chunk->size;
    free(chunk);
  }
  m->top = mark;
}

SalValue sal_ws_matrix(WsMachine *m, double rows, double columns) {
  sal_ws_check_size(m, rows, columns);
  SalValue matrix = {.rows = (int)rows, .columns = (int)columns};
  if (sal_ws_length(matrix) == 0)
    sal_ws_spend(m, rows + columns); /* loops over an empty matrix may still visit its columns */
  matrix.numbers = sal_ws_allocate(m, sal_ws_length(matrix), sizeof(double));
  return matrix;
}

SalValue sal_ws_scalar(WsMachine *m, double number) {
  SalValue scalar = {.rows = 1, .columns = 1, .numbers = sal_ws_allocate(m, 1, sizeof(double))};
  scalar.numbers[0] = number;
  return scalar;
}

SalValue sal_ws_truth(WsMachine *m, bool truth) {
  SalValue scalar = sal_ws_scalar(m, truth);
  scalar.logical = true;
  return scalar;
}

SalValue sal_ws_copy(WsMachine *m, SalValue value) {
  SalValue copy = sal_ws_matrix(m, value.rows, value.columns);
  copy.logical = value.logical;
  for (int i = 0; i < sal_ws_length(value); i++)
    copy.numbers[i] = value.numbers[i];
  return copy;
}

SalValue sal_ws_numeric(WsMachine *m, SalValue value) {
  if (value.text)
    sal_ws_fail(m, "expected a number, not the text \"%.40s\"", value.text);
  return value;
}
