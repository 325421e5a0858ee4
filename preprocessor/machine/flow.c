/* Follows the transitions from the initial phase, whatever their guards. */
#include "machine/behaviour.h"

/* A faulty label is taken to set everything, so that one fault makes one message. */
static bool sets(const SalLabel *label, int variable, guint action_count) {
  for (guint i = 0; !label->is_faulty && i < action_count; i++)
    if (g_array_index(label->actions, SalAssignment, i).target == variable)
      return true;
  return label->is_faulty;
}

/* The phases that can be reached without setting the variable; with -1, at all. */
static bool *dup_reached(const SalBehaviour *behaviour, int variable) {
  const SalMachine *machine = behaviour->machine;
  bool *reached = g_new0(bool, machine->phase_count);
  reached[machine->initial] = true;
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (int i = 0; i < machine->transition_count; i++) {
      const SalTransition *transition = &machine->transitions[i];
      const SalLabel *label = &behaviour->labels[i];
      if (reached[transition->from] && !reached[transition->to] &&
          (variable < 0 || !sets(label, variable, label->actions->len)))
        reached[transition->to] = has_grown = true;
    }
  }
  return reached;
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
  for (guint i = 0; i < label->actions->len && !sets(label, variable, i); i++)
    if (reads(g_array_index(label->actions, SalAssignment, i).value, variable))
      return true;
  return reads(label->guard, variable);
}

static void report_unset(const SalBehaviour *behaviour, SalMachinePart part, int index,
                         int variable) {
  sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, part, index,
                       "%s may be read before it is set; give it a start value",
                       behaviour->machine->variables[variable].name);
}

static void verify_variable(const SalBehaviour *behaviour, int variable) {
  const SalMachine *machine = behaviour->machine;
  bool has_start = machine->variables[variable].start != NULL;
  for (int i = 0; i < machine->variable_count; i++) {
    if (!reads(behaviour->starts[i], variable))
      continue;
    if (!has_start)
      report_unset(behaviour, SAL_PART_VARIABLE, i, variable);
    else if (i <= variable)
      sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_VARIABLE, i,
                           "a start value can use only the variables above it, and %s is not",
                           machine->variables[variable].name);
  }
  if (has_start)
    return;
  g_autofree bool *unset = dup_reached(behaviour, variable);
  for (int i = 0; i < machine->phase_count; i++)
    if (unset[i] && reads(behaviour->advances[i], variable))
      report_unset(behaviour, SAL_PART_PHASE, i, variable);
  for (int i = 0; i < machine->transition_count; i++)
    if (unset[machine->transitions[i].from] &&
        reads_before_setting(&behaviour->labels[i], variable))
      report_unset(behaviour, SAL_PART_TRANSITION, i, variable);
}

void sal_verify_flow(const SalBehaviour *behaviour) {
  const SalMachine *machine = behaviour->machine;
  for (int i = 0; i < machine->variable_count; i++)
    verify_variable(behaviour, i);
  g_autofree bool *reached = dup_reached(behaviour, -1);
  for (int i = 0; i < machine->phase_count; i++)
    if (!reached[i])
      sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_PHASE, i,
                           "it cannot be reached from the initial phase, %s",
                           machine->phases[machine->initial].name);
}
