/* Turns a kernel's tables into memory, nodes and slots. */
#include "kernel/internal.h"
#include "kernel/pages.h"
#include "kernel/quantizers.h"

#include <stdlib.h>

int sal_kernel_element(const SalKernel *k, int variable, uint32_t at) {
  return (int)((at - k->variables[variable].at) /
               element_size(k, k->row->variables[variable].storage));
}

uint32_t sal_kernel_slot(const SalKernel *k, const SalSlotRow *slot, int position) {
  int element = slot->first + position * slot->stride;
  switch (slot->view) {
  case SAL_INDEX: return (uint32_t)element;
  case SAL_PARAMETER: return k->parameters_at[slot - k->row->slots] + (uint32_t)element;
  case SAL_INITIAL: return INITIAL_AT + (uint32_t)element;
  case SAL_START_TIME: return START_TIME_AT;
  default: break;
  }
  uint32_t at = sal_kernel_place(k, slot->variable, element).at;
  bool is_signal = k->row->variables[slot->variable].storage == SAL_SIGNAL;
  switch (slot->view) {
  case SAL_Q: return at + (uint32_t)q_at(k->order);
  case SAL_PRE: return at + (is_signal ? SIGNAL_PRE : DISCRETE_PRE);
  case SAL_TICK: return at + (is_signal ? SIGNAL_TICK : DISCRETE_TICK);
  default: return at;
  }
}

/* States come first, so that a state's number gives its place. Returns the memory's size. */
static size_t place_variables(SalKernel *k) {
  size_t size = FIRST_STATE_AT;
  k->cell_count = OTHER_CELLS;
  for (int states = 1; states >= 0; states--)
    for (int i = 0; i < k->row->variable_count; i++) {
      const SalVariableRow *variable = &k->row->variables[i];
      if ((variable->storage == SAL_STATE) != states)
        continue;
      k->variables[i] = (Placement){.at = (uint32_t)size, .cell = k->cell_count};
      size += (size_t)variable->count * element_size(k, variable->storage);
      k->cell_count += (uint32_t)variable->count * element_cells(variable->storage);
      k->state_count += states ? (uint32_t)variable->count : 0;
    }
  return size;
}

static int count_slots(const SalKernelRow *row) {
  int count = 0;
  for (int i = 0; i < row->task_count; i++)
    count += row->tasks[i].slot_count;
  return count;
}

static void find_edges(SalKernel *k) {
  const SalSlotRow *end = k->row->slots + count_slots(k->row);
  for (const SalSlotRow *slot = k->row->slots; slot < end; slot++)
    if (slot->view == SAL_PRE || slot->view == SAL_TICK)
      k->variables[slot->variable].has_edges = true;
}

/* Gives each parameter that a slot reads one place, after the variables, and fills the memory. */
static bool place_parameters(SalKernel *k, size_t size) {
  const SalSlotRow *slots = k->row->slots;
  int slot_count = count_slots(k->row), lowest = k->context->parameter_count, highest = 0;
  for (int i = 0; i < slot_count; i++)
    if (slots[i].view == SAL_PARAMETER) {
      lowest = slots[i].variable < lowest ? slots[i].variable : lowest;
      highest = slots[i].variable > highest ? slots[i].variable : highest;
    }
  uint32_t *places = calloc((size_t)(highest >= lowest ? highest - lowest : 0) + 1, sizeof *places);
  k->parameters_at = calloc((size_t)slot_count + 1, sizeof *k->parameters_at);
  for (int i = 0; places && k->parameters_at && i < slot_count; i++) {
    if (slots[i].view != SAL_PARAMETER)
      continue;
    uint32_t *place = &places[slots[i].variable - lowest];
    if (!*place) {
      *place = (uint32_t)size;
      size += (size_t)sal_value_length(&k->context->parameters[slots[i].variable]);
    }
    k->parameters_at[i] = *place;
  }
  k->m = places && k->parameters_at && size < UINT32_MAX ? sal_hot_lines(size, sizeof *k->m) : NULL;
  if (k->m)
    memset(k->m, 0, size * sizeof *k->m);
  for (int i = lowest; k->m && i <= highest; i++) {
    const SalValue *value = &k->context->parameters[i];
    if (places[i - lowest] && sal_value_length(value) > 0)
      memcpy(k->m + places[i - lowest], value->numbers,
             (size_t)sal_value_length(value) * sizeof *k->m);
  }
  free(places);
  return k->m != NULL;
}

static bool reads_itself(const SalKernel *k, const SalTaskRow *row) {
  for (int i = 0; i < row->slot_count; i++) {
    const SalSlotRow *slot = &k->row->slots[row->first_slot + i];
    if ((slot->view == SAL_Q || slot->view == SAL_VALUE) && slot->variable == row->target &&
        slot->first == row->first && slot->stride == row->stride)
      return true;
  }
  return false;
}

static Task task_of(const SalKernel *k, const SalTaskRow *row, int element) {
  const SalShape *shape = &k->context->shapes[row->shape];
  const SalQuantization *quanta = &k->context->quantizations[row->block];
  Task task = {
      .evaluate = shape->evaluate,
      .dqrel = quanta->dqrel.values[element % quanta->dqrel.length],
      .dqmin = quanta->dqmin.values[element % quanta->dqmin.length],
      .bands = &k->bands[sal_method_group(quanta->method) ? SAL_QSS : quanta->method->family][3],
      .kind = (unsigned char)row->kind,
      .queue = row->kind == SAL_DERIVATIVE ? QUEUE_DERIVATIVES
               : row->kind < SAL_X_RELAY   ? QUEUE_RELAYS
                                           : QUEUE_EVENTS,
      .degree = shape->degree,
      .shape_flags = shape->flags,
      .family = (unsigned char)quanta->method->family,
      .order = (unsigned char)quanta->method->order,
      .reads_itself = reads_itself(k, row),
      .has_edges = row->target >= 0 && k->variables[row->target].has_edges,
      .row = row};
  if (row->kind == SAL_DERIVATIVE && task.degree >= task.order)
    task.shape_flags &= (unsigned char)~SAL_SHAPE_EXACT;
  if (sal_method_group(k->context->quantizations[k->row->leader].method))
    task.shape_flags &= (unsigned char)~SAL_SHAPE_THRESHOLD;
  task.refreshes = task.reads_itself || task.family >= SAL_BQSS ||
                   (task.shape_flags & (SAL_SHAPE_EXACT | SAL_SHAPE_KINKED)) != SAL_SHAPE_EXACT;
  task.is_unusual = task.order < k->order || task.family >= SAL_BQSS || k->estimates_diagonal;
  return task;
}

/* Nodes share a task unless their quanta differ. */
static int tasks_in(const SalKernel *k, const SalTaskRow *row) {
  const SalQuantization *quanta = &k->context->quantizations[row->block];
  return quanta->dqrel.length > 1 || quanta->dqmin.length > 1 ? row->count : 1;
}

static void add_node(SalKernel *k, const Task *task, int position, uint32_t first_slot) {
  const SalTaskRow *row = task->row;
  int element = row->first + position * row->stride;
  Node node = {.task = task, .slots = first_slot, .target = (uint32_t)element};
  if (row->target >= 0) {
    Placement place = sal_kernel_place(k, row->target, element);
    node.target = place.at;
    node.cell = place.cell;
  }
  for (int i = 0; i < row->slot_count; i++) {
    const SalSlotRow *slot = &k->row->slots[row->first_slot + i];
    uint32_t at = k->slots[first_slot + i] = sal_kernel_slot(k, slot, position);
    if (slot->view == SAL_X && task->shape_flags & SAL_SHAPE_THRESHOLD)
      node.watched = (uint32_t)((at - FIRST_STATE_AT) / state_size(k->order));
  }
  if (row->kind == SAL_DERIVATIVE)
    k->is_explicit &= task->family == SAL_QSS && !task->is_unusual;
  if (row->kind == SAL_PROBE)
    k->probes[k->probe_count++] = k->node_count;
  if (row->kind == SAL_HISTORY)
    node.history = k->history_count++;
  k->nodes[row->kind == SAL_DERIVATIVE ? (node.cell - OTHER_CELLS) / STATE_CELLS
                                       : k->node_count++] = node;
}

static void add_nodes(SalKernel *k) {
  Task *task = k->tasks;
  uint32_t slot = 0;
  k->node_count = k->state_count;
  k->is_explicit = true;
  for (const SalTaskRow *row = k->row->tasks; row < k->row->tasks + k->row->task_count; row++)
    for (int position = 0; position < row->count && !(row->flags & SAL_TASK_SETUP); position++) {
      if (position < tasks_in(k, row))
        *task++ = task_of(k, row, row->first + position * row->stride);
      add_node(k, task - 1, position, slot);
      slot += (uint32_t)row->slot_count;
    }
}

bool sal_kernel_lay_out(SalKernel *k) {
  k->variables = calloc((size_t)k->row->variable_count + 1, sizeof *k->variables);
  if (!k->variables || !place_parameters(k, place_variables(k)))
    return false;
  find_edges(k);
  size_t of_kind[SAL_START + 1] = {0}, tasks = 1, slots = 1, nodes = k->state_count;
  for (const SalTaskRow *row = k->row->tasks; row < k->row->tasks + k->row->task_count; row++) {
    size_t count = row->flags & SAL_TASK_SETUP ? 0 : (size_t)row->count;
    of_kind[row->kind] += count;
    nodes += row->kind == SAL_DERIVATIVE ? 0 : count;
    slots += count * (size_t)row->slot_count;
    tasks += count ? (size_t)tasks_in(k, row) : 0;
  }
  k->tasks = calloc(tasks, sizeof *k->tasks);
  k->slots = slots < UINT32_MAX ? sal_hot_array(slots, sizeof *k->slots) : NULL;
  k->nodes = sal_hot_array(nodes + 1, sizeof *k->nodes);
  k->by_rank = calloc(nodes + 1, sizeof *k->by_rank);
  k->probes = calloc(of_kind[SAL_PROBE] + 1, sizeof *k->probes);
  k->histories = calloc(of_kind[SAL_HISTORY] + 1, sizeof *k->histories);
  k->due_states = calloc((size_t)k->state_count + 1, sizeof *k->due_states);
  k->put_off = calloc(nodes - k->state_count + 1, sizeof *k->put_off);
  k->watches = calloc(nodes - k->state_count + 1, sizeof *k->watches);
  k->pairings = calloc((size_t)k->state_count + 1, sizeof *k->pairings);
  k->last_jumps = calloc(k->estimates_diagonal ? (size_t)k->state_count + 1 : 1, sizeof(double));
  bool allocated = k->tasks && k->slots && k->nodes && k->by_rank && k->probes && k->histories &&
                   k->due_states && k->put_off && k->watches && k->pairings && k->last_jumps &&
                   sal_step_agenda_init(&k->step_agenda, k->state_count) &&
                   sal_event_agenda_init(&k->agenda, k->state_count, nodes - k->state_count);
  for (int i = 0; i < QUEUE_COUNT; i++)
    allocated = allocated && sal_due_init(&k->queues[i].ranks, (int)nodes + 1);
  for (int family = 0; family <= SAL_CQSS; family++)
    for (int side = -3; side <= 3; side++)
      k->bands[family][side + 3] = band_of((SalFamily)family, side);
  if (allocated)
    add_nodes(k);
  return allocated;
}
