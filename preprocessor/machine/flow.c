/* Follows the transitions from the initial phase, whatever their guards. */
#include "machine/behaviour.h"

/* The variables with no start value are followed in batches, with a bit for each. */
typedef guint64 Batch;
enum { BATCH_SIZE = 64 };

typedef struct {
  SalMachinePart part;
  int index;
} Reader;

typedef struct {
  GArray *readers; /* Reader; not the transitions that set it first */
  int number;      /* among those with no start value; or -1 */
  int setter;      /* the transition that was last seen to set it; or -1 */
} Variable;

/* A faulty label is taken to set everything, so that one fault makes one message. */
static Batch set_by(const SalLabel *label, const Variable *variables, int first) {
  Batch set = label->is_faulty ? G_MAXUINT64 : 0;
  for (guint i = 0; !label->is_faulty && i < label->actions->len; i++) {
    const int bit =
        variables[g_array_index(label->actions, SalAssignment, i).target].number - first;
    if (bit >= 0 && bit < BATCH_SIZE)
      set |= (Batch)1 << bit;
  }
  return set;
}

/* By phase, the variables from number `first` on that may be unset there. With no variables nothing
 * is set, so it tells which phases can be reached. */
static Batch *dup_unset(const SalBehaviour *behaviour, const Variable *variables, int first) {
  const SalMachine *machine = behaviour->machine;
  Batch *unset = g_new0(Batch, machine->phase_count);
  g_autofree bool *is_pending = g_new0(bool, machine->phase_count);
  g_autofree int *pending = g_new(int, machine->phase_count);
  unset[machine->initial] = G_MAXUINT64;
  pending[0] = machine->initial;
  for (int count = 1; count > 0;) {
    const int from = pending[--count];
    const GArray *leaving = behaviour->leaving[from];
    is_pending[from] = false;
    for (guint n = 0; n < leaving->len; n++) {
      const int i = g_array_index(leaving, int, n), to = machine->transitions[i].to;
      const Batch set = variables ? set_by(&behaviour->labels[i], variables, first) : 0;
      const Batch added = unset[from] & ~set & ~unset[to];
      unset[to] |= added;
      if (added && !is_pending[to]) {
        is_pending[to] = true;
        pending[count++] = to;
      }
    }
  }
  return unset;
}

static void note_reader(Variable *variables, const SalFormula *formula, Reader reader) {
  if (!formula)
    return;
  GArray *list = formula->variable >= 0 ? variables[formula->variable].readers : NULL;
  if (list) {
    const Reader *last = list->len ? &g_array_index(list, Reader, list->len - 1) : NULL;
    if (variables[formula->variable].setter != reader.index &&
        !(last && last->part == reader.part && last->index == reader.index))
      g_array_append_val(list, reader);
  }
  for (size_t i = 0; i < G_N_ELEMENTS(formula->operands); i++)
    note_reader(variables, formula->operands[i], reader);
}

static void note_label(Variable *variables, const SalLabel *label, int index) {
  const Reader reader = {SAL_PART_TRANSITION, index};
  note_reader(variables, label->guard, reader);
  for (guint i = 0; i < label->sends->len; i++)
    note_reader(variables, g_array_index(label->sends, SalAssignment, i).value, reader);
  for (guint i = 0; i < label->actions->len; i++) {
    const SalAssignment action = g_array_index(label->actions, SalAssignment, i);
    note_reader(variables, action.value, reader);
    variables[action.target].setter = index;
  }
}

static void note_readers(const SalBehaviour *behaviour, Variable *variables) {
  const SalMachine *machine = behaviour->machine;
  for (int i = 0; i < machine->variable_count; i++)
    note_reader(variables, behaviour->starts[i], (Reader){SAL_PART_VARIABLE, i});
  for (int i = 0; i < machine->phase_count; i++)
    note_reader(variables, behaviour->advances[i], (Reader){SAL_PART_PHASE, i});
  for (int i = 0; i < machine->transition_count; i++)
    if (!behaviour->labels[i].is_faulty)
      note_label(variables, &behaviour->labels[i], i);
}

/* `unset` is by phase. */
static bool finds_unset(const SalMachine *machine, Reader reader, int number, const Batch *unset) {
  const int phase =
      reader.part == SAL_PART_TRANSITION ? machine->transitions[reader.index].from : reader.index;
  return reader.part == SAL_PART_VARIABLE || (unset[phase] >> number % BATCH_SIZE & 1);
}

static void verify_variable(const SalBehaviour *behaviour, int index, Variable variable,
                            const Batch *unset) {
  const char *name = behaviour->machine->variables[index].name;
  for (guint i = 0; i < variable.readers->len; i++) {
    const Reader reader = g_array_index(variable.readers, Reader, i);
    if (unset && finds_unset(behaviour->machine, reader, variable.number, unset))
      sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, reader.part, reader.index,
                           "%s may be read before it is set; give it a start value", name);
    else if (reader.part == SAL_PART_VARIABLE && reader.index <= index)
      sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_VARIABLE, reader.index,
                           "a start value can use only the variables above it, and %s is not",
                           name);
  }
}

/* Each batch costs a walk of the whole machine, which is why their number has a limit. */
static bool number_variables(const SalBehaviour *behaviour, Variable *variables) {
  for (int i = 0, count = 0; i < behaviour->machine->variable_count; i++) {
    variables[i].number = behaviour->machine->variables[i].start ? -1 : count++;
    if (count > SAL_MAX_UNSET_VARIABLES) {
      sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_VARIABLE, i,
                           "more variables have no start value than the limit of %d",
                           SAL_MAX_UNSET_VARIABLES);
      return false;
    }
  }
  return true;
}

static void verify_variables(const SalBehaviour *behaviour) {
  const int count = behaviour->machine->variable_count;
  g_autofree Variable *variables = g_new0(Variable, count + 1);
  if (!number_variables(behaviour, variables))
    return;
  for (int i = 0; i < count; i++) {
    variables[i].readers = g_array_new(FALSE, FALSE, sizeof(Reader));
    variables[i].setter = -1;
  }
  note_readers(behaviour, variables);
  g_autofree Batch *unset = NULL;
  for (int i = 0; i < count; i++) {
    const int number = variables[i].number;
    if (number % BATCH_SIZE == 0) {
      g_free(unset);
      unset = dup_unset(behaviour, variables, number);
    }
    verify_variable(behaviour, i, variables[i], number < 0 ? NULL : unset);
    g_array_unref(variables[i].readers);
  }
}

void sal_verify_flow(const SalBehaviour *behaviour) {
  const SalMachine *machine = behaviour->machine;
  verify_variables(behaviour);
  g_autofree Batch *reached = dup_unset(behaviour, NULL, 0);
  for (int i = 0; i < machine->phase_count; i++)
    if (!reached[i])
      sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_PHASE, i,
                           "it cannot be reached from the initial phase, %s",
                           machine->phases[machine->initial].name);
}
