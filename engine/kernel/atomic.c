/* The kernel as a DEVS atomic. Inputs are only noted as they arrive; the kernel, whose stage is
 * after that of the atomics, then takes them in together with its own events of that instant, and
 * sends what results in the following round. */
#include "devs/simulator.h"
#include "kernel/internal.h"

#include <stdlib.h>

/* So that a long run can show progress and be interrupted. */
enum { STEPS_PER_CALL = 4096 };

SalKernel *sal_kernel_new(const SalKernelRow *row, const SalKernelContext *context) {
  SalKernel *kernel = calloc(1, sizeof *kernel);
  if (!kernel)
    return NULL;
  kernel->row = row;
  kernel->context = context;
  kernel->order = context->order;
  kernel->estimates_diagonal = row->block != 0;
  kernel->probed_at = NAN;
  if (sal_kernel_lay_out(kernel))
    return kernel;
  sal_kernel_free(kernel);
  return NULL;
}

void sal_kernel_free(SalKernel *kernel) {
  if (!kernel)
    return;
  sal_classic_free(kernel);
  for (uint32_t i = 0; i < kernel->history_count; i++)
    free(kernel->histories[i].pieces);
  for (int i = 0; i < QUEUE_COUNT; i++)
    sal_due_clear(&kernel->queues[i].ranks);
  void *const arrays[] = {kernel->m,
                          kernel->slots,
                          kernel->nodes,
                          kernel->by_rank,
                          kernel->readers.starts,
                          kernel->readers.nodes,
                          kernel->step_agenda.keys,
                          kernel->agenda.keys,
                          kernel->agenda.winners,
                          kernel->changes,
                          kernel->messages,
                          kernel->due_states,
                          kernel->put_off,
                          kernel->watches,
                          kernel->histories,
                          kernel->probes,
                          kernel->pairings,
                          kernel->last_jumps,
                          kernel->tasks,
                          kernel->variables,
                          kernel->parameters_at};
  for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
    free(arrays[i]);
  free(kernel);
}

bool sal_kernel_reserve(SalKernel *k, void **items, size_t count, size_t *capacity, size_t size) {
  if (count < *capacity)
    return true;
  void *larger = realloc(*items, (2 * count + 16) * size);
  if (!larger) {
    sal_kernel_fail(k, NULL, "out of memory");
    return false;
  }
  *items = larger;
  *capacity = 2 * count + 16;
  return true;
}

void sal_kernel_send(SalKernel *k, const Node *node, SalEventKind kind, SalSegment segment) {
  int port = node->task->row->target;
  if (sal_kernel_reserve(k, (void **)&k->messages, k->message_count, &k->message_capacity,
                         sizeof *k->messages))
    k->messages[k->message_count++] =
        (Message){port, sal_kernel_element(k, port, node->target), kind, segment};
}

static SalKernel *kernel_of(const void *state) { return *(SalKernel *const *)state; }

static void init(SalBlock *block, void *state, void *params) {
  SalKernel *k = *(SalKernel **)state = params;
  k->block = block;
  k->bag_number = 1;
  k->now = k->start_time = sal_time(block);
  k->final_time = sal_final_time(block);
  if (!sal_kernel_link(k))
    sal_kernel_fail(k, NULL, "out of memory");
}

static double next_time(const void *state, const void *params) {
  const SalKernel *k = params;
  if (k->phase == NOT_STARTED || k->inputs_waiting || k->message_count > 0)
    return k->now;
  double step = sal_next_step_time(&k->step_agenda);
  return sal_min(step < SAL_NEVER ? step : INFINITY, sal_next_event_time(&k->agenda));
}

static void output(const void *state, const void *params, SalOutput *out) {
  const SalKernel *k = params;
  for (const Message *m = k->messages; m < k->messages + k->message_count; m++)
    if (m->kind == SAL_EVENT_NUMBER)
      sal_send_element(out, m->port, m->element, m->segment.c[0]);
    else if (m->kind == SAL_EVENT_SEGMENT)
      sal_send_segment(out, m->port, m->element, m->segment);
    else
      sal_send_update(out, m->port, m->element, m->segment);
}

/* An event that came before the start keeps its tick until the kernel is running. */
static void start(SalKernel *k) {
  size_t early = k->change_count;
  Change *ticks = k->changes;
  k->changes = NULL;
  k->change_count = k->change_capacity = 0;
  for (size_t i = 0; i < early; i++)
    k->m[ticks[i].at] = 0;
  sal_kernel_start(k);
  for (size_t i = 0; i < early; i++)
    sal_raise_tick(k, ticks[i].at, ticks[i].cell);
  free(ticks);
}

static void take_instant(SalKernel *k) {
  if (k->phase == NOT_STARTED)
    start(k);
  k->inputs_waiting = false;
  k->bag_number++;
  sal_kernel_instant(k);
}

static void internal(void *state, const void *params) {
  SalKernel *k = kernel_of(state);
  k->transitions++;
  k->now = sal_time(k->block);
  if (k->message_count > 0)
    k->message_count = 0;
  else if (k->phase == RUNNING && !k->inputs_waiting &&
           sal_next_step_time(&k->step_agenda) <= k->now)
    sal_kernel_run(k, INFINITY, 1);
  else
    take_instant(k);
}

/* A tick that nothing reads need not be cleared again. It holds the number of its bag instead. */
SAL_INLINE void receive(SalKernel *k, int variable, int element, SalEventKind kind,
                        SalSegment segment) {
  bool is_signal = k->row->variables[variable].storage == SAL_SIGNAL;
  Placement place = sal_kernel_place(k, variable, element);
  uint32_t tick = place.at + (is_signal ? SIGNAL_TICK : DISCRETE_TICK);
  /* Two events at one input are two events: finish the first. */
  if (kind != SAL_EVENT_UPDATE && k->m[tick] == (place.has_edges ? 1 : k->bag_number))
    take_instant(k);
  double *input = &k->m[place.at];
  if (is_signal) {
    if (place.has_edges && k->m[tick] == 0)
      input[SIGNAL_PRE] = sal_evaluate(input + 1, SAL_SEGMENT_TERMS - 1, k->now - input[0]);
    input[0] = k->now;
    SAL_UNROLLED
    for (int j = 0; j < SAL_SEGMENT_TERMS; j++)
      input[1 + j] = segment.c[j];
    notify_readers(k, place.cell + CELL_VALUE, kind != SAL_EVENT_UPDATE);
  } else if (k->phase == NOT_STARTED) {
    input[0] = input[DISCRETE_PRE] = segment.c[0];
  } else {
    sal_set_discrete(k, &place, segment.c[0]);
  }
  if (kind != SAL_EVENT_UPDATE && place.has_edges)
    sal_raise_tick(k, tick, place.cell);
  else if (kind != SAL_EVENT_UPDATE)
    k->m[tick] = k->bag_number;
  k->inputs_waiting = true;
}

SAL_RARE static void refuse_input(SalKernel *k, const SalVariableRow *input,
                                  const SalEvent *event) {
  const SalTaskRow owner = {.block = input->block};
  const Node node = {.task = &(Task){.row = &owner}};
  if (event->kind == SAL_EVENT_BYTES)
    sal_kernel_fail(k, &node, "a struct or bytes arrived at an input that takes numbers");
  else
    sal_kernel_fail(k, &node, "element %d arrived at an input of width %d", event->element + 1,
                    input->count);
}

static void external(void *state, const void *params, double elapsed, const SalBag *in) {
  SalKernel *k = kernel_of(state);
  k->transitions++;
  k->now = in->block->simulator->now;
  for (int i = 0; i < in->count && !k->failed; i++) {
    const SalEvent *event = sal_event_in(in, i);
    int variable = in->deliveries[i].port;
    if (event->kind == SAL_EVENT_BYTES || event->element >= k->row->variables[variable].count)
      refuse_input(k, &k->row->variables[variable], event);
    else if (event->kind == SAL_EVENT_NUMBER)
      receive(k, variable, event->element, event->kind, (SalSegment){{event->number}});
    else
      receive(k, variable, event->element, event->kind, sal_segment(in, i));
  }
}

static double run_alone(void *state, const void *params, double limit) {
  SalKernel *k = kernel_of(state);
  if (k->message_count > 0 || k->context->trace)
    return NAN;
  k->transitions++;
  k->now = sal_time(k->block);
  if (k->phase == NOT_STARTED || k->inputs_waiting)
    take_instant(k);
  sal_kernel_run(k, limit, STEPS_PER_CALL);
  return k->now;
}

const SalAtomicType sal_kernel_atomic = {
    .name = "kernel",
    .state_size = sizeof(SalKernel *),
    .init = init,
    .next_time = next_time,
    .output = output,
    .internal = internal,
    .external = external,
    .run_alone = run_alone,
    .holds_inputs = true,
    .takes_events_in_turn = true,
};
