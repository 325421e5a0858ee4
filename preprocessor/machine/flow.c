/* Follows the transitions from the initial phase, whatever their guards. */
#include "machine/behaviour.h"

/* Variables are followed in batches, with a bit for each. */
typedef guint64 Batch;
enum { BATCH_SIZE = 64 };

/* A faulty label is taken to set everything, so that one fault makes one message. */
static Batch set_by(const SalLabel *label, int first) {
  Batch set = label->is_faulty ? G_MAXUINT64 : 0;
  for (guint i = 0; i < label->actions->len; i++) {
    const int bit = g_array_index(label->actions, SalAssignment, i).target - first;
    if (bit >= 0 && bit < BATCH_SIZE)
      set |= (Batch)1 << bit;
  }
  return set;
}

/* By phase, the variables from `first` on that may be unset there. With -1 nothing is set, so it
 * tells which phases can be reached. */
static Batch *dup_unset(const SalBehaviour *behaviour, int first, Batch at_start) {
  const SalMachine *machine = behaviour->machine;
  Batch *unset = g_new0(Batch, machine->phase_count);
  g_autofree bool *is_pending = g_new0(bool, machine->phase_count);
  g_autofree int *pending = g_new(int, machine->phase_count);
  unset[machine->initial] = at_start;
  pending[0] = machine->initial;
  for (int count = 1; count > 0;) {
    const int from = pending[--count];
    const GArray *leaving = behaviour->leaving[from];
    is_pending[from] = false;
    for (guint n = 0; n < leaving->len; n++) {
      const int i = g_array_index(leaving, int, n), to = machine->transitions[i].to;
      const Batch set = first < 0 ? 0 : set_by(&behaviour->labels[i], first);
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

static bool reads(const SalFormula *formula, int variable) {
  return formula &&
         (formula->variable == variable || reads(formula->operands[0], variable) ||
          reads(formula->operands[1], variable) || reads(formula->operands[2], variable));
}

static bool reads_before_setting(const SalLabel *label, int variable) {
  if (label->is_faulty)
    return false;
  for (guint i = 0; i < label->sends->len; i++)
    if (reads(g_array_index(label->sends, SalAssignment, i).value, variable))
      return true;
  for (guint i = 0; i < label->actions->len; i++) {
    const SalAssignment action = g_array_index(label->actions, SalAssignment, i);
    if (reads(action.value, variable))
      return true;
    if (action.target == variable)
      break;
  }
  return reads(label->guard, variable);
}

static void report_unset(const SalBehaviour *behaviour, SalMachinePart part, int index,
                         int variable) {
  sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, part, index,
                       "%s may be read before it is set; give it a start value",
                       behaviour->machine->variables[variable].name);
}

typedef struct {
  SalMachinePart part;
  int index;
} Reader;

/* `readers` has a list for each variable. */
static void note_reader(GArray **readers, const SalFormula *formula, Reader reader) {
  if (!formula)
    return;
  GArray *list = formula->variable >= 0 ? readers[formula->variable] : NULL;
  const Reader *last = list && list->len ? &g_array_index(list, Reader, list->len - 1) : NULL;
  if (list && !(last && last->part == reader.part && last->index == reader.index))
    g_array_append_val(list, reader);
  for (size_t i = 0; i < G_N_ELEMENTS(formula->operands); i++)
    note_reader(readers, formula->operands[i], reader);
}

static void note_readers(const SalBehaviour *behaviour, GArray **readers) {
  const SalMachine *machine = behaviour->machine;
  for (int i = 0; i < machine->variable_count; i++)
    note_reader(readers, behaviour->starts[i], (Reader){SAL_PART_VARIABLE, i});
  for (int i = 0; i < machine->phase_count; i++)
    note_reader(readers, behaviour->advances[i], (Reader){SAL_PART_PHASE, i});
  for (int i = 0; i < machine->transition_count; i++) {
    const SalLabel *label = &behaviour->labels[i];
    const GArray *lists[] = {label->sends, label->actions};
    const Reader reader = {SAL_PART_TRANSITION, i};
    note_reader(readers, label->guard, reader);
    for (size_t l = 0; l < G_N_ELEMENTS(lists); l++)
      for (guint n = 0; n < lists[l]->len; n++)
        note_reader(readers, g_array_index(lists[l], SalAssignment, n).value, reader);
  }
}

/* `unset` is by phase. */
static bool finds_unset(const SalBehaviour *behaviour, Reader reader, int variable,
                        const Batch *unset) {
  const Batch bit = (Batch)1 << variable % BATCH_SIZE;
  if (reader.part != SAL_PART_TRANSITION)
    return reader.part == SAL_PART_VARIABLE || (unset[reader.index] & bit);
  return (unset[behaviour->machine->transitions[reader.index].from] & bit) &&
         reads_before_setting(&behaviour->labels[reader.index], variable);
}

static void verify_variable(const SalBehaviour *behaviour, int variable, const GArray *readers,
                            const Batch *unset) {
  const SalMachineVariable *own = &behaviour->machine->variables[variable];
  for (guint i = 0; i < readers->len; i++) {
    const Reader reader = g_array_index(readers, Reader, i);
    if (unset && !own->start && finds_unset(behaviour, reader, variable, unset))
      report_unset(behaviour, reader.part, reader.index, variable);
    else if (reader.part == SAL_PART_VARIABLE && reader.index <= variable)
      sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_VARIABLE, reader.index,
                           "a start value can use only the variables above it, and %s is not",
                           own->name);
  }
}

static void verify_batch(const SalBehaviour *behaviour, int first, GArray **readers) {
  const SalMachine *machine = behaviour->machine;
  const int end = MIN(first + BATCH_SIZE, machine->variable_count);
  Batch at_start = 0;
  for (int i = first; i < end; i++)
    at_start |= (Batch)(!machine->variables[i].start && readers[i]->len > 0) << (i - first);
  g_autofree Batch *unset = at_start ? dup_unset(behaviour, first, at_start) : NULL;
  for (int i = first; i < end; i++)
    verify_variable(behaviour, i, readers[i], unset);
}

void sal_verify_flow(const SalBehaviour *behaviour) {
  const SalMachine *machine = behaviour->machine;
  g_autoptr(GPtrArray) readers = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
  for (int i = 0; i < machine->variable_count; i++)
    g_ptr_array_add(readers, g_array_new(FALSE, FALSE, sizeof(Reader)));
  note_readers(behaviour, (GArray **)readers->pdata);
  for (int first = 0; first < machine->variable_count; first += BATCH_SIZE)
    verify_batch(behaviour, first, (GArray **)readers->pdata);
  g_autofree Batch *reached = dup_unset(behaviour, -1, 1);
  for (int i = 0; i < machine->phase_count; i++)
    if (!reached[i])
      sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_PHASE, i,
                           "it cannot be reached from the initial phase, %s",
                           machine->phases[machine->initial].name);
}
