/* From definitions and statements to tasks. */
#include "fuse/fusion.h"

static const SalTerm *only_state_in(const SalTerm *term) {
  g_autoptr(GPtrArray) subterms = sal_subterms(&term, 1);
  const SalTerm *found = NULL;
  for (guint i = 0; i < subterms->len; i++) {
    const SalTerm *leaf = subterms->pdata[i];
    if (leaf->operands[0] || leaf->known < SAL_KNOWN_CONTINUOUS)
      continue;
    if (found || leaf->op != SAL_OP_CELL || leaf->detail != SAL_X)
      return NULL;
    found = leaf;
  }
  return found;
}

const SalTerm *sal_own_leaf(SalTerms *terms, const SalTask *task) {
  if (task->kind >= SAL_ABOVE && task->kind < SAL_CLOCK)
    return only_state_in(task->roots[0]);
  if (task->kind != SAL_DERIVATIVE && task->kind != SAL_Q_IMPLICIT && task->kind != SAL_X_IMPLICIT)
    return NULL;
  return sal_cell(terms, task->target, task->kind == SAL_DERIVATIVE ? SAL_Q : SAL_VALUE,
                  task->elements);
}

/* In der(x[i]) = x[1] - x[i], the first element reads itself twice, and needs a shape of its own
 * for its Jacobian. */
static int count_before_coincidence(const SalTask *task) {
  g_autoptr(GPtrArray) subterms = sal_subterms(task->roots, 1);
  int count = task->count;
  for (guint i = 0; i < subterms->len; i++) {
    const SalTerm *leaf = subterms->pdata[i];
    int gap = task->elements.first - leaf->first, closing = leaf->stride - task->elements.stride;
    if (leaf->op == SAL_OP_CELL && leaf->object == task->target && closing != 0 &&
        gap % closing == 0 && gap / closing >= 0)
      count = MIN(count, MAX(gap / closing, 1));
  }
  return count;
}

/* The task for as many positions from `offset` as keep one form. */
static SalTask part_of(Fusion *f, const SalTask *whole, int offset, int count, Reading reading) {
  SalAffine positions = {offset, count > 1};
  SalTask task = *whole;
  task.count = count;
  task.elements = sal_compose(whole->elements, positions);
  const SalTerm **terms[] = {&task.roots[0], &task.roots[1], &task.fixed[0], &task.fixed[1]};
  for (size_t i = 0; i < G_N_ELEMENTS(terms); i++) {
    Fused fused = *terms[i] ? sal_substitute(f, *terms[i], positions, reading) : (Fused){0, count};
    *terms[i] = fused.term;
    task.count = MIN(task.count, fused.count);
  }
  if (task.count > 1 && task.kind == SAL_DERIVATIVE)
    task.count = count_before_coincidence(&task);
  return task.count == 1 && count > 1 ? part_of(f, whole, offset, 1, reading) : task;
}

static void complete(Fusion *f, SalTask *task) {
  const SalTerm *root = task->roots[0];
  if ((task->kind == SAL_START || task->kind == SAL_ASSERT) && root->known <= SAL_KNOWN_AT_START)
    task->flags |= SAL_TASK_SETUP;
  if (task->kind == SAL_STORE && sal_has_op(root, SAL_OP_INITIAL))
    task->flags |= SAL_TASK_AT_START;
  if (task->kind == SAL_PROBE && root->known < SAL_KNOWN_CONTINUOUS)
    task->roots[1] = sal_ticks_of(f->terms, root);
  if (task->kind == SAL_EMIT) {
    task->roots[0] = sal_ticks_of(f->terms, root);
    task->roots[1] = root;
    task->roots[2] = sal_number(f->terms, sal_is_number(task->roots[0], 0));
  }
}

/* `whole` has terms over variables. */
static void add_tasks(Fusion *f, SalKernelPlan *kernel, SalTask whole, int offset) {
  bool reads_q = whole.kind < SAL_X_RELAY || whole.kind == SAL_DELAY;
  Reading reading = {kernel, reads_q ? SAL_Q : SAL_X, false};
  while (offset < whole.count) {
    SalTask task = part_of(f, &whole, offset, whole.count - offset, reading);
    offset += task.count;
    if (task.kind >= SAL_ASSIGN && task.kind <= SAL_REINIT && sal_is_number(task.roots[0], 0))
      continue;
    complete(f, &task);
    if (!(task.flags & SAL_TASK_SETUP))
      sal_hoist(f, kernel, &task);
    g_array_append_val(kernel->tasks, task);
  }
}

static SalTaskKind kind_of(Demand demand) {
  static const SalTaskKind kinds[] = {
      [SAL_DEF_CONSTANT] = SAL_START,   [SAL_DEF_STATE] = SAL_DERIVATIVE,
      [SAL_DEF_ABOVE] = SAL_ABOVE,      [SAL_DEF_AT_LEAST] = SAL_AT_LEAST,
      [SAL_DEF_FLOOR] = SAL_FLOOR,      [SAL_DEF_INTERVAL] = SAL_INTERVAL,
      [SAL_DEF_CLOCK] = SAL_CLOCK,      [SAL_DEF_HISTORY] = SAL_HISTORY,
      [SAL_DEF_DELAY] = SAL_DELAY,      [SAL_DEF_IMPLICIT] = SAL_X_IMPLICIT,
      [SAL_DEF_ALGEBRAIC] = SAL_X_RELAY};
  SalTaskKind kind = kinds[demand.def->kind];
  if (kind == SAL_X_RELAY && demand.form == AS_DISCRETE)
    return SAL_STORE;
  if ((kind == SAL_X_RELAY || kind == SAL_X_IMPLICIT) && demand.form == AS_Q_SIGNAL)
    return kind == SAL_X_RELAY ? SAL_Q_RELAY : SAL_Q_IMPLICIT;
  return kind;
}

void sal_meet_demand(Fusion *f, Demand demand) {
  const SalVariable *variable = demand.variable;
  const SalDef *def = demand.def;
  SalTask task = {.block = variable->block,
                  .target = sal_stored_for(f, demand.kernel, variable, demand.form)};
  if (!def) {
    task.kind = variable->is_continuous ? SAL_OUTPUT : SAL_EMIT;
    task.count = variable->count;
    task.elements = (SalAffine){0, 1};
    task.roots[0] = sal_variable_leaf(f->plan->system, variable, task.elements);
  } else if (def->kind != SAL_DEF_HELD && def->kind != SAL_DEF_RECEIVED) {
    task.kind = kind_of(demand);
    task.count = def->count;
    task.elements = def->elements;
    task.roots[0] = def->terms[0];
    if (def->kind == SAL_DEF_CLOCK)
      task.roots[1] = def->terms[1];
    else if (def->terms[2])
      memcpy(task.fixed, def->terms + 1, sizeof task.fixed);
  }
  add_tasks(f, demand.kernel, task, 0);
}

/* An array may be part states and part not, and a first value is only for what is kept. */
static void add_assignment(Fusion *f, SalKernelPlan *kernel, SalTask task,
                           const SalVariable *target) {
  for (int offset = 0, total = task.count; offset < total; offset = task.count) {
    SalAffine elements = sal_compose(task.elements, (SalAffine){offset, 1});
    const SalDef *def = sal_def_of(target, elements.first);
    int count = total - offset;
    sal_positions_in(def, elements, &count);
    task.count = offset + count;
    bool is_state = def->kind == SAL_DEF_STATE;
    if (!is_state && def->kind != SAL_DEF_HELD && !(target->remembers && !target->is_continuous))
      continue;
    task.target = sal_stored_for(f, kernel, target, is_state ? AS_STATE : AS_DISCRETE);
    add_tasks(f, kernel, task, offset);
  }
}

void sal_add_action(Fusion *f, const SalAction *action) {
  SalKernelPlan *kernel = sal_kernel_for(f, action->block);
  SalTask task = {.kind = action->kind,
                  .block = action->block,
                  .count = action->count,
                  .elements = action->elements,
                  .roots = {action->condition, action->value},
                  .flags = action->at_start ? SAL_TASK_AT_START : 0,
                  .message = action->message};
  if (action->kind == SAL_START) {
    task.roots[0] = action->value;
    task.roots[1] = NULL;
  }
  if (action->target)
    add_assignment(f, kernel, task, action->target);
  else
    add_tasks(f, kernel, task, 0);
}

void sal_add_probe(Fusion *f, const SalFlatPort *input, int first_signal) {
  const SalVariable *variable = input->variable;
  SalTask task = {.kind = SAL_PROBE,
                  .block = input->block,
                  .count = input->width,
                  .elements = {first_signal, 1}};
  task.roots[0] =
      variable ? sal_variable_leaf(f->plan->system, variable, (SalAffine){0, variable->count > 1})
               : sal_number(f->terms, 0);
  add_tasks(f, sal_kernel_for(f, input->block), task, 0);
}
