/* Reading a plot or recorder block's parameters and signals. */
#ifndef SAL_SIMULATOR_SINK_H
#define SAL_SIMULATOR_SINK_H

#include "program/run.h"
#include "simulator/fault.h"

#include <string.h>

/* Signals that follow one another, as those of a sink do. */
typedef struct {
  int first, count;
} SalSignalSpan;

static inline SalSignalSpan sal_sink_signals(const SalRunInfo *info, int sink) {
  SalSignalSpan span = {0, 0};
  for (int i = info->signal_count - 1; i >= 0; i--)
    if (info->signals[i].sink == sink)
      span = (SalSignalSpan){i, span.count + 1};
  return span;
}

static inline bool sal_sink_is(const SalSink *sink, const char *role) {
  return strcmp(sink->role, role) == 0;
}

static inline const SalValue *sal_sink_param(const SalSink *sink, const char *name) {
  return sink->params ? sal_scope_get(sink->params, name) : NULL;
}

/* `otherwise` where the text is missing or empty. */
static inline const char *sal_sink_text(const SalSink *sink, const char *name,
                                        const char *otherwise) {
  const SalValue *value = sal_sink_param(sink, name);
  return value && value->text && value->text[0] ? value->text : otherwise;
}

#endif
