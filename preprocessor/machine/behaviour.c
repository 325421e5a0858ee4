#include "machine/behaviour.h"

#include <string.h>

void sal_behaviour_report(const SalBehaviour *behaviour, SalSeverity severity, SalMachinePart part,
                          int index, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(sal_translate(format), arguments);
  va_end(arguments);
  const SalMachine *machine = behaviour->machine;
  SalPlace place = {.file = behaviour->type->file};
  g_autofree char *subject = NULL;
  if (part == SAL_PART_VARIABLE) {
    place.line = machine->variables[index].line;
    subject = g_strdup_printf(_("variable %s"), machine->variables[index].name);
  } else if (part == SAL_PART_PHASE) {
    place.line = machine->phases[index].line;
    subject = g_strdup_printf(_("phase %s"), machine->phases[index].name);
  } else {
    const SalTransition *transition = &machine->transitions[index];
    place.line = transition->line;
    subject = g_strdup_printf(_("transition from %s to %s"), machine->phases[transition->from].name,
                              machine->phases[transition->to].name);
  }
  (severity == SAL_SEVERITY_ERROR ? sal_error : sal_warning)(behaviour->diagnostics, place,
                                                             "%s: %s", subject, message);
}

static SalFormulaParser parser_for(const SalBehaviour *behaviour, const char *text) {
  return (SalFormulaParser){.type = behaviour->type,
                            .formulas = behaviour->formulas,
                            .names = behaviour->names,
                            .diagnostics = behaviour->diagnostics,
                            .cursor = text,
                            .input = -1};
}

/* False after a fault, which it reports. `next` is what could have followed in place of the end. */
static bool finish(const SalBehaviour *behaviour, SalFormulaParser *parser, const char *next,
                   SalMachinePart part, int index) {
  if (parser->cursor[strspn(parser->cursor, " \t\r\n")])
    sal_formula_fail_expecting(parser, next);
  g_autofree char *fault = parser->fault;
  if (fault)
    sal_behaviour_report(behaviour, SAL_SEVERITY_ERROR, part, index, "%s", fault);
  return !fault;
}

static const SalFormula *parse_value(const SalBehaviour *behaviour, const char *text,
                                     SalDataType type, SalMachinePart part, int index) {
  if (!text)
    return NULL;
  SalFormulaParser parser = parser_for(behaviour, text);
  const SalFormula *value = sal_formula_parse(&parser);
  sal_formula_require(&parser, value, type,
                      part == SAL_PART_PHASE ? _("its time advance") : _("its start value"));
  return finish(behaviour, &parser, _("an operator"), part, index) ? value : NULL;
}

/* After ? or !. Returns -1 after a fault. */
static int parse_port(SalFormulaParser *parser, bool is_input) {
  const SalMachineNames names = parser->names;
  const GPtrArray *ports = is_input ? parser->type->inputs : parser->type->outputs;
  g_autofree char *name = sal_formula_take_name(parser);
  int port = name ? sal_number_of(is_input ? names.inputs : names.outputs, name) : -1;
  if (!name) {
    sal_formula_fail_expecting(parser, is_input ? _("an input's name") : _("an output's name"));
  } else if (sal_number_of(is_input ? names.outputs : names.inputs, name) >= 0) {
    sal_formula_fail(parser,
                     is_input
                         ? N_("%s is an output: ? waits for an input, and ! sends on an output")
                         : N_("%s is an input: ? waits for an input, and ! sends on an output"),
                     name);
  } else if (port < 0) {
    const guint count = sal_may_suggest(parser->diagnostics, ports->len) ? ports->len : 0;
    g_autofree const char **known = g_new(const char *, count);
    for (guint i = 0; i < count; i++)
      known[i] = ((const SalPortSpec *)ports->pdata[i])->name;
    g_autofree char *hint = sal_suggestion(name, known, count);
    sal_formula_fail(
        parser, is_input ? N_("there is no input \"%s\"%s") : N_("there is no output \"%s\"%s"),
        name, hint);
  }
  return port;
}

static bool accept_equals(SalFormulaParser *parser) {
  return sal_formula_accept(parser, ":=") || sal_formula_accept(parser, "=");
}

static bool accept_separator(SalFormulaParser *parser) {
  return sal_formula_accept(parser, ";") || sal_formula_accept(parser, ",");
}

static void parse_send(SalFormulaParser *parser, SalLabel *label) {
  SalAssignment send = {.target = parse_port(parser, false)};
  if (send.target < 0)
    return;
  const SalPortSpec *port = parser->type->outputs->pdata[send.target];
  SalDataType type = sal_data_type_named(port->type);
  if (accept_equals(parser) == (type == SAL_DATA_EVENT)) {
    sal_formula_fail(parser,
                     type == SAL_DATA_EVENT ? N_("%s is an event and carries no value: write !%s")
                                            : N_("%s needs a value, as in !%s = 1"),
                     port->name, port->name);
  } else if (type == SAL_DATA_EVENT) {
    send.value = sal_formula_constant(parser, SAL_DATA_INTEGER, "1", 1);
  } else {
    g_autofree char *what = g_strdup_printf(_("what is sent on %s"), port->name);
    send.value = sal_formula_parse(parser);
    sal_formula_require(parser, send.value, MIN(type, SAL_DATA_BOOLEAN), what);
  }
  g_array_append_val(label->sends, send);
}

/* What follows a variable's name in an action. */
static const SalFormula *parse_new_value(SalFormulaParser *parser, const SalFormula *variable) {
  static const char *const symbols[] = {"+", "-", "*", "/"};
  for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++) {
    SalBinding binding = i < 2 ? SAL_BINDS_SUM : SAL_BINDS_PRODUCT;
    const char changes[] = {*symbols[i], '=', '\0'}, counts[] = {*symbols[i], *symbols[i], '\0'};
    if (sal_formula_accept(parser, changes))
      return sal_formula_infix(parser, symbols[i], binding, variable, sal_formula_parse(parser));
    if (binding == SAL_BINDS_SUM && sal_formula_accept(parser, counts))
      return sal_formula_infix(parser, symbols[i], binding, variable,
                               sal_formula_constant(parser, SAL_DATA_INTEGER, "1", 1));
  }
  return accept_equals(parser) ? sal_formula_parse(parser)
                               : sal_formula_fail_expecting(parser, "\"=\"");
}

static void parse_action(SalFormulaParser *parser, SalLabel *label) {
  g_autofree char *name = sal_formula_take_name(parser);
  if (!name) {
    sal_formula_fail_expecting(parser, _("an action, such as x = 1,"));
    return;
  }
  if (sal_number_of(parser->names.outputs, name) >= 0)
    sal_formula_fail(parser, "%s is an output: send on it before the /, as in !%s = 1", name, name);
  const SalFormula *variable = sal_formula_name(parser, name);
  if (variable->variable < 0)
    sal_formula_fail(parser, "only a variable can be set, and %s is not one", name);
  SalAssignment action = {variable->variable, parse_new_value(parser, variable)};
  sal_formula_require(parser, action.value, variable->type, name);
  g_array_append_val(label->actions, action);
}

/* The guard may use the input that is named after it. */
static int peek_input(const SalBehaviour *behaviour, const SalTransition *transition) {
  const char *guard_end = *transition->label == '[' ? strchr(transition->label, ']') : NULL;
  SalFormulaParser ahead =
      parser_for(behaviour, strchr(guard_end ? guard_end : transition->label, '?') + 1);
  g_autofree char *name = sal_formula_take_name(&ahead);
  return name ? sal_number_of(behaviour->names.inputs, name) : -1;
}

static void parse_label(const SalBehaviour *behaviour, int index) {
  const SalTransition *transition = &behaviour->machine->transitions[index];
  bool is_external = sal_transition_is_external(transition);
  SalLabel *label = &behaviour->labels[index];
  *label = (SalLabel){.input = is_external ? peek_input(behaviour, transition) : -1,
                      .sends = g_array_new(FALSE, FALSE, sizeof(SalAssignment)),
                      .actions = g_array_new(FALSE, FALSE, sizeof(SalAssignment))};
  SalFormulaParser parser = parser_for(behaviour, transition->label);
  parser.input = label->input;
  parser.elapsed = is_external ? "s->elapsed" : "s->advance";
  if (sal_formula_accept(&parser, "[")) {
    parser.is_guard = true;
    label->guard = sal_formula_parse(&parser);
    sal_formula_expect(&parser, "]");
    sal_formula_require(&parser, label->guard, SAL_DATA_BOOLEAN, _("the guard"));
    parser.is_guard = false;
  }
  if (sal_formula_accept(&parser, "?"))
    parse_port(&parser, true);
  while (sal_formula_accept(&parser, "!")) {
    if (is_external)
      sal_formula_fail(&parser, "an external transition cannot send; lead it to a phase with a "
                                "time advance of 0, and send from there");
    parse_send(&parser, label);
    accept_separator(&parser);
  }
  bool has_actions = sal_formula_accept(&parser, "/");
  for (bool more = has_actions; more && parser.cursor[strspn(parser.cursor, " \t\r\n")];
       more = accept_separator(&parser))
    parse_action(&parser, label);
  const char *next = has_actions                        ? "\";\""
                     : is_external || label->sends->len ? _("\"/\" and the actions")
                                                        : _("?input, !output or / and the actions");
  label->is_faulty = !finish(behaviour, &parser, next, SAL_PART_TRANSITION, index);
}

static void index_machine(SalBehaviour *behaviour) {
  const SalMachine *machine = behaviour->machine;
  behaviour->names = sal_machine_names_new(behaviour->type);
  behaviour->leaving = g_new(GArray *, machine->phase_count);
  for (int i = 0; i < machine->phase_count; i++)
    behaviour->leaving[i] = g_array_new(FALSE, FALSE, sizeof(int));
  for (int i = 0; i < machine->transition_count; i++)
    g_array_append_val(behaviour->leaving[machine->transitions[i].from], i);
}

SalBehaviour *sal_behaviour_new(const SalBlockType *type, SalDiagnostics *diagnostics) {
  const SalMachine *machine = type->machine;
  SalBehaviour *behaviour = g_new(SalBehaviour, 1);
  *behaviour = (SalBehaviour){.type = type,
                              .machine = machine,
                              .diagnostics = diagnostics,
                              .starts = g_new(const SalFormula *, machine->variable_count),
                              .advances = g_new(const SalFormula *, machine->phase_count),
                              .labels = g_new(SalLabel, machine->transition_count),
                              .formulas = g_ptr_array_new_with_free_func(sal_formula_free)};
  index_machine(behaviour);
  for (int i = 0; i < machine->variable_count; i++)
    behaviour->starts[i] = parse_value(behaviour, machine->variables[i].start,
                                       machine->variables[i].type, SAL_PART_VARIABLE, i);
  for (int i = 0; i < machine->phase_count; i++)
    behaviour->advances[i] =
        parse_value(behaviour, machine->phases[i].advance, SAL_DATA_REAL, SAL_PART_PHASE, i);
  for (int i = 0; i < machine->transition_count; i++)
    parse_label(behaviour, i);
  sal_find_conflicts(behaviour);
  return behaviour;
}

void sal_behaviour_free(SalBehaviour *behaviour) {
  for (int i = 0; i < behaviour->machine->transition_count; i++) {
    g_array_unref(behaviour->labels[i].sends);
    g_array_unref(behaviour->labels[i].actions);
  }
  g_ptr_array_unref(behaviour->formulas);
  for (int i = 0; i < behaviour->machine->phase_count; i++)
    g_array_unref(behaviour->leaving[i]);
  g_free(behaviour->leaving);
  sal_machine_names_clear(&behaviour->names);
  g_free(behaviour->starts);
  g_free(behaviour->advances);
  g_free(behaviour->labels);
  g_free(behaviour);
}
