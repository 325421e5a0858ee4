/* What a kernel tells the outside: failures, traces, samples and its variables. */
#include "devs/failure.h"
#include "devs/translate.h"
#include "hybrid/extension.h"
#include "kernel/internal.h"

#include <stdarg.h>
#include <stdio.h>

static const char *element_name(const SalVariableRow *variable, int element, char name[NAME_SIZE]) {
  if (variable->count == 1 || !variable->name)
    return variable->name ? variable->name : "condition";
  (void)snprintf(name, NAME_SIZE, "%s[%d]", variable->name, element + 1);
  return name;
}

const char *sal_node_name(const SalKernel *k, const Node *node, char name[NAME_SIZE]) {
  int variable = node->task->row->target;
  if (node->task->kind == SAL_CLOCK)
    return "clock";
  return element_name(&k->row->variables[variable], sal_kernel_element(k, variable, node->target),
                      name);
}

void sal_kernel_fail(SalKernel *k, const Node *node, const char *format, ...) {
  if (k->failed)
    return;
  char message[512];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, sal_translate(format), arguments);
  va_end(arguments);
  k->failed = true;
  sal_fail_as(k->block, k->context->paths[node ? node->task->row->block : k->row->block], k->now,
              "%s", message);
}

void sal_kernel_trace(const SalKernel *k, const Node *node, const char *what, double value) {
  char name[NAME_SIZE];
  k->context->trace(k->context->trace_data, k->now, k->context->paths[node->task->row->block],
                    sal_node_name(k, node, name), what, value);
}

static void visit(const SalKernel *k, double time) {
  if (k->classic && k->phase == RUNNING)
    sal_hybrid_visit(k->block, time);
}

void sal_kernel_sample(const SalKernel *kernel, double time, double *values) {
  if (kernel->probe_count > 0)
    visit(kernel, time);
  for (uint32_t i = 0; i < kernel->probe_count; i++) {
    const Node *probe = &kernel->nodes[kernel->probes[i]];
    SalExpansion y = {0};
    if (kernel->phase == RUNNING)
      evaluate(kernel, probe, time, &y);
    values[probe->target] = y.c[0];
  }
}

static double value_at(const SalKernel *k, int variable, int element, double time) {
  const double *p = k->m + sal_kernel_place(k, variable, element).at;
  switch (k->row->variables[variable].storage) {
  case SAL_STATE: return sal_evaluate(p + 1, k->order, time - p[0]);
  case SAL_SIGNAL: return sal_evaluate(p + 1, SAL_SEGMENT_TERMS - 1, time - p[0]);
  default: return p[0];
  }
}

void sal_kernel_inspect(const SalKernel *kernel, int block, double time,
                        SalVariableFunction *function, void *data) {
  visit(kernel, time);
  for (int i = 0; i < kernel->row->variable_count && kernel->phase == RUNNING; i++) {
    const SalVariableRow *variable = &kernel->row->variables[i];
    char name[NAME_SIZE];
    for (int element = 0; variable->block == block && variable->name && element < variable->count;
         element++)
      function(data, element_name(variable, element, name), value_at(kernel, i, element, time));
  }
}

uint64_t sal_kernel_steps(const SalKernel *kernel) { return kernel->steps; }
uint64_t sal_kernel_events(const SalKernel *kernel) { return kernel->events; }
uint64_t sal_kernel_transitions(const SalKernel *kernel) { return kernel->transitions; }
