#include "machine/verify.h"

#include "machine/behaviour.h"

#include <math.h>

static void verify_name(const SalBehaviour *behaviour, const char *name, int line) {
  if (sal_formula_reserves(name))
    sal_error(behaviour->diagnostics, (SalPlace){behaviour->type->file, line, NULL},
              "\"%s\" has a meaning of its own in a state machine; choose another name", name);
}

static void verify_ports(const SalBehaviour *behaviour, const GPtrArray *ports) {
  for (guint i = 0; i < ports->len; i++) {
    const SalPortSpec *port = ports->pdata[i];
    SalPlace place = {behaviour->type->file, port->line, NULL};
    verify_name(behaviour, port->name, port->line);
    if (port->count || port->condition || port->width || port->back)
      sal_error(behaviour->diagnostics, place,
                "port %s: a state machine's ports have no count, if, width or back", port->name);
    if (sal_data_type_named(port->type) == SAL_DATA_OTHER)
      sal_error(behaviour->diagnostics, place,
                "port %s: its type must be real, integer, boolean or event, not \"%s\"", port->name,
                port->type);
  }
}

static void verify_interface(const SalBehaviour *behaviour) {
  const SalBlockType *type = behaviour->type;
  verify_ports(behaviour, type->inputs);
  verify_ports(behaviour, type->outputs);
  for (guint i = 0; i < type->params->len; i++) {
    const SalParamSpec *param = type->params->pdata[i];
    verify_name(behaviour, param->name, param->line);
  }
  for (int i = 0; i < type->machine->variable_count; i++)
    verify_name(behaviour, type->machine->variables[i].name, type->machine->variables[i].line);
}

static void verify_phase(const SalBehaviour *behaviour, int phase) {
  const SalMachine *machine = behaviour->machine;
  const SalFormula *advance = behaviour->advances[phase];
  if (machine->phases[phase].advance && !advance)
    return;
  bool is_passive = !advance || (advance->is_constant && advance->value == INFINITY);
  bool has_internal = false, has_external = false, has_untried = false;
  for (guint n = 0; n < behaviour->leaving[phase]->len; n++) {
    const int i = g_array_index(behaviour->leaving[phase], int, n);
    bool is_external = sal_transition_is_external(&machine->transitions[i]);
    *(is_external ? &has_external : &has_internal) = true;
    has_untried |= behaviour->labels[i].is_untried && behaviour->labels[i].rival < 0;
    if (is_passive && !is_external && !behaviour->labels[i].is_faulty)
      sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_TRANSITION, i,
                           "this internal transition leaves a passive phase, whose time is never "
                           "up; give the phase a time advance, or wait for an input with ?port");
  }
  if (advance && advance->is_constant && !(advance->value >= 0))
    sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_PHASE, phase,
                         "its time advance must be 0 or more");
  if (!is_passive && !has_internal)
    sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, SAL_PART_PHASE, phase,
                         "it has a time advance, but no internal transition for when that is up");
  if (is_passive && !has_external && !has_internal)
    sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_PHASE, phase,
                         "it is passive and has no external transition, so there is no way out");
  if (has_untried && !machine->phases[phase].is_random)
    sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_PHASE, phase,
                         "it has too many transitions of one trigger and priority to compare all "
                         "their guards; if several are enabled, chance chooses");
}

static void verify_choice(const SalBehaviour *behaviour, int index) {
  const SalMachine *machine = behaviour->machine;
  const SalTransition *transition = &machine->transitions[index];
  const SalLabel *label = &behaviour->labels[index];
  if (!label->is_faulty && !sal_guards_may_overlap(label->guard, NULL))
    sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_TRANSITION, index,
                         "its guard can never be true");
  if (label->rival >= 0 && !machine->phases[transition->from].is_random)
    sal_behaviour_report(behaviour, SAL_SEVERITY_WARNING, SAL_PART_TRANSITION, index,
                         "it may conflict with the one to %s, and chance would choose; give them "
                         "different priorities or exclusive guards, or mark the phase as random",
                         machine->phases[machine->transitions[label->rival].to].name);
}

bool sal_machine_verify(const SalBlockType *type, SalDiagnostics *diagnostics) {
  int earlier_errors = diagnostics->error_count;
  g_autoptr(SalBehaviour) behaviour = sal_behaviour_new(type, diagnostics);
  verify_interface(behaviour);
  for (int i = 0; i < type->machine->phase_count; i++)
    verify_phase(behaviour, i);
  for (int i = 0; i < type->machine->transition_count; i++)
    verify_choice(behaviour, i);
  sal_verify_flow(behaviour);
  return diagnostics->error_count == earlier_errors;
}
