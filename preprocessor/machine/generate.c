/* Writes a state machine as an atomic that a person can read, and take over. */
#include "machine/behaviour.h"
#include "machine/verify.h"

#include <string.h>

typedef struct {
  const SalBehaviour *behaviour;
  const SalMachine *machine;
  GString *out;
} Writer;

#define put(writer, ...) g_string_append_printf((writer)->out, __VA_ARGS__)

/* Each is written only where it is used. */
static const struct {
  const char *use, *text;
} helpers[] = {
    {"modulo(", "static double modulo(double a, double b) { return a - floor(a / b) * b; }\n"},
    {"sign_of(", "static double sign_of(double x) { return (x > 0) - (x < 0); }\n"},
    {"draw_uniform(", "static double draw_uniform(const Params *p, double low, double high) {\n"
                      "  return low + (high - low) * sal_uniform(p->block);\n}\n"},
    {"draw_normal(", "static double draw_normal(const Params *p, double mean, double deviation) {\n"
                     "  return mean + deviation * sal_normal(p->block);\n}\n"},
    {"element_of(",
     "static double element_of(const Params *p, const char *name, SalArray vector, int64_t i) {\n"
     "  if (i >= 1 && i <= vector.length)\n    return vector.values[i - 1];\n"
     "  sal_fail(p->block, \"" SAL_TEXT(
         "%s has no element %g: it has %d") "\", name, (double)i, vector.length);\n"
                                            "  return 0;\n}\n"},
};

static const char *phase_name(const Writer *w, int phase) { return w->machine->phases[phase].name; }

static char *dup_port_constant(const SalPortSpec *port) {
  g_autofree char *upper = g_ascii_strup(port->name, -1);
  return g_strconcat("PORT_", upper, NULL);
}

static void put_state(const Writer *w) {
  static const char *const types[] = {"double", "int64_t", "bool"};
  put(w, "typedef enum {\n");
  for (int i = 0; i < w->machine->phase_count; i++)
    put(w, "  PHASE_%s,\n", phase_name(w, i));
  put(w, "} Phase;\n\ntypedef struct {\n  Phase phase;\n"
         "  int transition; /* the latest one taken, from 1 */\n"
         "  double advance, elapsed, remaining; /* of the time in this phase */\n"
         "  double draw; /* decides between internal transitions of one priority */\n");
  for (int i = 0; i < w->machine->variable_count; i++) {
    g_autofree char *field = sal_dup_field_name(w->machine->variables[i].name);
    put(w, "%s    %s %s;\n", i ? "" : "  struct {\n", types[w->machine->variables[i].type], field);
  }
  put(w, "%s} State;\n\n", w->machine->variable_count ? "  } var;\n" : "");
}

/* By input, with the internal first, and then by falling priority. */
static int compare_triggers(gconstpointer a, gconstpointer b, gpointer data) {
  const SalBehaviour *behaviour = data;
  const int x = *(const int *)a, y = *(const int *)b;
  const int by_input = behaviour->labels[x].input - behaviour->labels[y].input;
  const SalTransition *transitions = behaviour->machine->transitions;
  return by_input ? by_input : transitions[y].priority - transitions[x].priority;
}

/* The internal or the external transitions that leave a phase, in that order. */
static GArray *dup_leaving(const Writer *w, int phase, bool external) {
  GArray *chosen = g_array_new(FALSE, FALSE, sizeof(int));
  const GArray *leaving = w->behaviour->leaving[phase];
  for (guint i = 0; i < leaving->len; i++)
    if ((w->behaviour->labels[g_array_index(leaving, int, i)].input >= 0) == external)
      g_array_append_val(chosen, g_array_index(leaving, int, i));
  g_array_sort_with_data(chosen, compare_triggers, (gpointer)w->behaviour);
  return chosen;
}

static bool has_conflict(const Writer *w, const int *transitions, guint count) {
  const SalLabel *labels = w->behaviour->labels;
  for (guint i = 0; i < count; i++)
    if (labels[transitions[i]].rival >= 0 || labels[transitions[i]].is_untried)
      return true;
  return false;
}

static void put_equals(const Writer *w, const int *equals, guint count, int indent) {
  bool is_tie = has_conflict(w, equals, count);
  if (is_tie)
    put(w, "%*s{\n%*s  int enabled[%u], count = 0;\n", indent, "", indent, "", count);
  int inner = indent + (is_tie ? 2 : 0);
  for (guint i = 0; i < count; i++) {
    const SalFormula *guard = w->behaviour->labels[equals[i]].guard;
    if (guard)
      put(w, "%*sif (%s)\n  ", inner, "", guard->c);
    put(w, "%*s%s %d;\n", inner, "", is_tie ? "enabled[count++] =" : "return", equals[i] + 1);
  }
  if (is_tie)
    put(w, "%*sif (count > 0)\n%*s  return enabled[(int)(%s * count)];\n%*s}\n", inner, "", inner,
        "", w->behaviour->labels[*equals].input < 0 ? "s->draw" : "sal_uniform(p->block)", indent,
        "");
}

static void put_trigger(const Writer *w, int phase, int input) {
  put(w, "  if (s->phase == PHASE_%s", phase_name(w, phase));
  if (input >= 0) {
    g_autofree char *port = dup_port_constant(w->behaviour->type->inputs->pdata[input]);
    put(w, " && port == %s", port);
  }
  put(w, ") {\n");
}

static void put_choice(const Writer *w, int phase, bool external) {
  g_autoptr(GArray) leaving = dup_leaving(w, phase, external);
  const SalLabel *labels = w->behaviour->labels;
  const int *all = (const int *)leaving->data;
  for (guint first = 0, end = 0; first < leaving->len; first = end) {
    const int input = labels[all[first]].input;
    while (end < leaving->len &&
           compare_triggers(all + first, all + end, (gpointer)w->behaviour) == 0)
      end++;
    if (first == 0 || labels[all[first - 1]].input != input)
      put_trigger(w, phase, input);
    put_equals(w, all + first, end - first, 4);
    if (end == leaving->len || labels[all[end]].input != input)
      put(w, "  }\n");
  }
}

static void put_choices(const Writer *w) {
  put(w, "/* These two give the transition to take, or 0. */\n"
         "static int choose_internal(const State *s, const Params *p) {\n");
  for (int phase = 0; phase < w->machine->phase_count; phase++)
    put_choice(w, phase, false);
  put(w, "  return 0;\n}\n\n"
         "static int choose_external(const State *s, const Params *p, int port, double value) {\n");
  for (int phase = 0; phase < w->machine->phase_count; phase++)
    put_choice(w, phase, true);
  put(w, "  return 0;\n}\n\n");
}

static void put_enter(const Writer *w) {
  put(w, "static void enter(State *s, const Params *p, Phase phase) {\n  switch (phase) {\n");
  for (int i = 0; i < w->machine->phase_count; i++) {
    g_autoptr(GArray) rivals = dup_leaving(w, i, false);
    const SalFormula *advance = w->behaviour->advances[i];
    put(w, "  case PHASE_%s:\n    s->advance = %s;\n%s    break;\n", phase_name(w, i),
        advance ? advance->c : "INFINITY",
        has_conflict(w, (const int *)rivals->data, rivals->len)
            ? "    s->draw = sal_uniform(p->block);\n"
            : "");
  }
  put(w, "  }\n  s->phase = phase;\n  s->elapsed = 0;\n  s->remaining = s->advance;\n}\n\n");
}

static void put_case(const Writer *w, int index) {
  const SalTransition *transition = &w->machine->transitions[index];
  g_auto(GStrv) lines = g_strsplit_set(transition->label, "\r\n", -1);
  for (char **line = lines; *line; line++)
    g_strstrip(*line);
  g_autofree char *label = g_strjoinv(" ", lines);
  put(w, "  case %d: // %s to %s%s%s\n", index + 1, phase_name(w, transition->from),
      phase_name(w, transition->to), *label ? ": " : "", label);
}

static void put_assignment(const Writer *w, const char *indent, int variable,
                           const SalFormula *value) {
  g_autofree char *field = sal_dup_field_name(w->machine->variables[variable].name);
  put(w, "%ss->var.%s = %s;\n", indent, field, value->c);
}

static void put_take(const Writer *w) {
  put(w, "static void take(State *s, const Params *p, int transition, double value) {\n"
         "  s->transition = transition;\n  switch (transition) {\n");
  for (int i = 0; i < w->machine->transition_count; i++) {
    const GArray *actions = w->behaviour->labels[i].actions;
    put_case(w, i);
    for (guint a = 0; a < actions->len; a++) {
      SalAssignment action = g_array_index(actions, SalAssignment, a);
      put_assignment(w, "    ", action.target, action.value);
    }
    put(w, "    enter(s, p, PHASE_%s);\n    break;\n",
        phase_name(w, w->machine->transitions[i].to));
  }
  put(w, "  }\n}\n\n");
}

static void put_init(const Writer *w) {
  put(w, "static void init(State *s, const Params *p) {\n");
  for (int i = 0; i < w->machine->variable_count; i++)
    if (w->behaviour->starts[i])
      put_assignment(w, "  ", i, w->behaviour->starts[i]);
  put(w, "  enter(s, p, PHASE_%s);\n}\n\n", phase_name(w, w->machine->initial));
  put(w,
      "static double time_advance(const State *s, const Params *p) { return s->remaining; }\n\n");
}

static void put_output(const Writer *w) {
  put(w, "static void output(const State *s, const Params *p, SalOutput *out) {\n"
         "  switch (choose_internal(s, p)) {\n");
  for (int i = 0; i < w->machine->transition_count; i++) {
    const GArray *sends = w->behaviour->labels[i].sends;
    if (sends->len == 0)
      continue;
    put_case(w, i);
    for (guint n = 0; n < sends->len; n++) {
      SalAssignment send = g_array_index(sends, SalAssignment, n);
      g_autofree char *port = dup_port_constant(w->behaviour->type->outputs->pdata[send.target]);
      put(w, "    sal_send(out, %s, %s);\n", port, send.value->c);
    }
    put(w, "    break;\n");
  }
  put(w, "  }\n}\n\n");
}

static void put_input_check(const Writer *w, const SalPortSpec *spec) {
  g_autofree char *port = dup_port_constant(spec);
  if (sal_data_type_named(spec->type) == SAL_DATA_EVENT)
    put(w, "    if (port == %s && sal_kind(in, i) == SAL_EVENT_UPDATE)\n      continue;\n", port);
  if (sal_data_type_named(spec->type) == SAL_DATA_INTEGER)
    put(w,
        "    if (port == %s && value != round(value))\n"
        "      sal_fail(p->block, \"%s\", \"%s\", value);\n",
        port, N_("the integer input %s received %g"), spec->name);
}

static void put_transitions(const Writer *w) {
  put(w, "static void internal(State *s, const Params *p) {\n"
         "  int transition = choose_internal(s, p);\n"
         "  /* If no guard holds, the phase waits for an input. */\n"
         "  s->elapsed = s->advance;\n  s->remaining = INFINITY;\n"
         "  take(s, p, transition, 0);\n}\n\n"
         "static void external(State *s, const Params *p, double elapsed, const SalBag *in) {\n"
         "  s->transition = 0;\n  s->elapsed += elapsed;\n  s->remaining -= elapsed;\n"
         "  if (s->remaining == 0 || (s->elapsed > s->advance && !isinf(s->remaining)))\n"
         "    s->elapsed = s->advance;\n"
         "  for (int i = 0; i < sal_count(in); i++) {\n"
         "    int port = sal_port(in, i);\n"
         "    double value = ");
  const GPtrArray *inputs = w->behaviour->type->inputs;
  for (guint i = 0; i < inputs->len; i++) {
    g_autofree char *port = dup_port_constant(inputs->pdata[i]);
    if (sal_data_type_named(((const SalPortSpec *)inputs->pdata[i])->type) == SAL_DATA_EVENT)
      put(w, "port == %s ? 1 : ", port);
  }
  put(w, "sal_value(in, i);\n");
  for (guint i = 0; i < inputs->len; i++)
    put_input_check(w, inputs->pdata[i]);
  put(w, "    int transition = choose_external(s, p, port, value);\n"
         "    if (transition)\n      take(s, p, transition, value);\n  }\n}\n\n");
}

static void put_inspect(const Writer *w) {
  put(w, "static void inspect(const State *s, const Params *p) {\n"
         "  static const char *const phases[] = {\n");
  for (int i = 0; i < w->machine->phase_count; i++)
    put(w, "      \"" SAL_SHOWN_PHASE "%s)\",\n", phase_name(w, i));
  put(w, "  };\n  static const char *const transitions[] = {\n"
         "      \"" SAL_SHOWN_TRANSITION "none)\",\n");
  for (int i = 0; i < w->machine->transition_count; i++)
    put(w, "      \"" SAL_SHOWN_TRANSITION "%s to %s)\",\n",
        phase_name(w, w->machine->transitions[i].from),
        phase_name(w, w->machine->transitions[i].to));
  put(w, "  };\n  sal_show(p->block, phases[s->phase], s->phase + 1);\n"
         "  sal_show(p->block, transitions[s->transition], s->transition);\n");
  for (int i = 0; i < w->machine->variable_count; i++) {
    g_autofree char *field = sal_dup_field_name(w->machine->variables[i].name);
    put(w, "  sal_show(p->block, \"%s\", s->var.%s);\n", w->machine->variables[i].name, field);
  }
  put(w, "}\n");
}

char *sal_machine_to_c(const SalBlockType *type) {
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  if (!sal_machine_verify(type, unheard))
    return NULL;
  g_autoptr(SalBehaviour) behaviour = sal_behaviour_new(type, unheard);
  g_autoptr(GString) functions = g_string_new(NULL);
  Writer w = {behaviour, type->machine, functions};
  put_enter(&w);
  put_choices(&w);
  put_take(&w);
  put_init(&w);
  put_output(&w);
  put_transitions(&w);
  put_inspect(&w);

  w.out = g_string_new("/* Generated from a state machine. */\n");
  put_state(&w);
  for (size_t i = 0; i < G_N_ELEMENTS(helpers); i++)
    if (strstr(functions->str, helpers[i].use))
      put(&w, "%s\n", helpers[i].text);
  g_string_append(w.out, functions->str);
  return g_string_free(w.out, FALSE);
}
