#include "bench/script.h"

#include "draft/trial.h"
#include "machine/machine.h"
#include "support/paths.h"

#include <glib/gi18n.h>

/* data/bench/bench-inputs.c says how it reads its events. */
#define STIMULUS "bench-inputs"
#define STIMULUS_NAME "(bench inputs)"

enum { MOST_EXAMPLE_EVENTS = 6 };

typedef struct {
  double time;
  char *numbers;
} Event;

char *ae_script_dup_example(const SalBlockType *type) {
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  g_autoptr(SalDocument) document = ae_trial_document_new(type);
  g_autoptr(SalNodePorts) ports = ae_trial_dup_ports(document, type, unheard);
  GString *script = g_string_new(_("# time input value\n# parameter = value\n"));
  guint inputs = ports ? ports->inputs->len : 0;
  for (guint i = 0; i < MIN(inputs == 1 ? 3 : inputs, MOST_EXAMPLE_EVENTS); i++) {
    const SalNodePort *port = &g_array_index(ports->inputs, SalNodePort, i % inputs);
    SalDataType data = sal_data_type_named(port->spec ? port->spec->type : NULL);
    g_string_append_printf(script, "%s%u %s", data == SAL_DATA_OTHER ? "# " : "", 2 * i + 1,
                           port->name);
    g_string_append_printf(script,
                           data == SAL_DATA_EVENT   ? "\n"
                           : data == SAL_DATA_OTHER ? " {0, 0}\n"
                                                    : " %u\n",
                           data == SAL_DATA_BOOLEAN ? (i + 1) % 2 : i + 1);
  }
  return g_string_free(script, FALSE);
}

static GStrv dup_parts(const char *pattern, const char *line) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  return g_regex_match(regex, line, 0, &match) ? g_match_info_fetch_all(match) : NULL;
}

static GStrv dup_setting(const char *line) { return dup_parts("^(\\w+)\\s*=\\s*(.*)$", line); }

static bool evaluate(const char *expression, SalValue *value, SalPlace place,
                     SalDiagnostics *diagnostics) {
  SalScope *scope = sal_scope_new_root(0);
  SalWorkspaceError error;
  bool ok = sal_scope_evaluate(scope, expression, "", value, &error);
  sal_scope_free(scope);
  if (!ok)
    sal_error(diagnostics, place, "%s", error.message);
  else if (sal_value_length(value) == 0)
    sal_error(diagnostics, place, _("%s is not a number"), expression);
  return ok && sal_value_length(value) > 0;
}

static int find_input(const GArray *inputs, const char *name, SalPlace place,
                      SalDiagnostics *diagnostics) {
  g_autofree const char **names = g_new0(const char *, inputs->len + 1);
  for (guint i = 0; i < inputs->len; i++) {
    names[i] = g_array_index(inputs, SalNodePort, i).name;
    if (g_str_equal(names[i], name))
      return (int)i;
  }
  g_autofree char *hint = sal_suggestion(name, names, inputs->len);
  sal_error(diagnostics, place, _("there is no input \"%s\"%s"), name, hint);
  return -1;
}

static void read_event(const char *line, const GArray *inputs, GArray *events, SalPlace place,
                       SalDiagnostics *diagnostics) {
  g_auto(GStrv) parts = dup_parts("^(\\S+)\\s+(\\w+)\\s*(.*)$", line);
  if (!parts) {
    sal_error(diagnostics, place, _("expected a time, an input and a value, or parameter = value"));
    return;
  }
  bool is_struct = *parts[3] == '{';
  g_strdelimit(g_strdelimit(parts[3], "{", '['), "}", ']');
  int input = find_input(inputs, parts[2], place, diagnostics);
  SalValue time = {0}, value = {0};
  if (input >= 0 && evaluate(parts[1], &time, place, diagnostics) &&
      evaluate(*parts[3] ? parts[3] : "1", &value, place, diagnostics)) {
    int count = sal_value_length(&value);
    if (!(*time.numbers >= 0) || (count > 1 && !is_struct))
      sal_error(diagnostics, place, _("expected a time from 0, and one value or a struct {a, b}"));
    GString *numbers = g_string_new(NULL);
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_printf(numbers, "%s, %d, %d", g_ascii_dtostr(text, sizeof text, *time.numbers), input,
                    is_struct ? count : 0);
    for (int i = 0; i < count; i++)
      g_string_append_printf(numbers, ", %s", g_ascii_dtostr(text, sizeof text, value.numbers[i]));
    g_array_append_val(events, ((Event){*time.numbers, g_string_free(numbers, FALSE)}));
  }
  sal_value_clear(&time);
  sal_value_clear(&value);
}

static int compare_times(gconstpointer a, gconstpointer b) {
  double first = ((const Event *)a)->time, second = ((const Event *)b)->time;
  return (first > second) - (first < second);
}

static void add_stimulus(SalDocument *document, const char *block, const GArray *inputs,
                         GArray *events) {
  g_autoptr(GString) numbers = g_string_new("[");
  g_array_sort(events, compare_times);
  for (guint i = 0; i < events->len; i++)
    g_string_append_printf(numbers, "%s, ", g_array_index(events, Event, i).numbers);
  g_autofree char *data = sal_dup_path(SAL_PATH_DATA), *count = g_strdup_printf("%u", inputs->len);
  SalNode *stimulus = sal_node_new(STIMULUS_NAME, STIMULUS);
  sal_node_set_param(stimulus, "events", g_string_append(numbers, "inf]")->str);
  sal_node_set_param(stimulus, "outputs", count);
  g_ptr_array_add(document->libraries, g_build_filename(data, "bench", NULL));
  g_ptr_array_add(document->diagram->nodes, stimulus);
  for (guint i = 0; i < inputs->len; i++) {
    g_autofree char *output = g_strdup_printf("out%u", i + 1);
    g_ptr_array_add(
        document->diagram->wires,
        sal_wire_new(STIMULUS_NAME, output, block, g_array_index(inputs, SalNodePort, i).name));
  }
}

/* A continuous output that nothing reads would not be computed. */
static void add_recorder(SalDocument *document, const char *block, const GArray *outputs) {
  g_autofree char *count = g_strdup_printf("%u", outputs->len);
  SalNode *recorder = sal_node_new("(bench outputs)", "sinks/recorder");
  sal_node_set_param(recorder, "inputs", count);
  g_ptr_array_add(document->diagram->nodes, recorder);
  for (guint i = 0; i < outputs->len; i++) {
    g_autofree char *input = g_strdup_printf("u%u", i + 1);
    g_ptr_array_add(
        document->diagram->wires,
        sal_wire_new(block, g_array_index(outputs, SalNodePort, i).name, recorder->name, input));
  }
}

static void event_clear(gpointer event) { g_free(((Event *)event)->numbers); }

SalDocument *ae_script_to_model(const char *script, const SalBlockType *type,
                                SalDiagnostics *diagnostics) {
  g_autoptr(SalDocument) document = ae_trial_document_new(type);
  g_auto(GStrv) lines = g_strsplit(script, "\n", -1);
  int earlier_errors = diagnostics->error_count;
  /* Parameters come first, since they may decide which ports there are. */
  for (int i = 0; lines[i]; i++) {
    lines[i][strcspn(lines[i], "#")] = '\0';
    g_auto(GStrv) setting = dup_setting(g_strstrip(lines[i]));
    if (setting && !sal_block_type_find_param(type, setting[1]))
      sal_error(diagnostics, (SalPlace){.line = i + 1}, _("there is no parameter \"%s\""),
                setting[1]);
    else if (setting)
      sal_node_set_param(document->diagram->nodes->pdata[0], setting[1], setting[2]);
    if (setting)
      *lines[i] = '\0';
  }
  g_autoptr(SalNodePorts) ports = ae_trial_dup_ports(document, type, diagnostics);
  g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(Event));
  g_array_set_clear_func(events, event_clear);
  for (int i = 0; ports && lines[i]; i++)
    if (*lines[i])
      read_event(lines[i], ports->inputs, events, (SalPlace){.line = i + 1}, diagnostics);
  if (!ports || diagnostics->error_count > earlier_errors)
    return NULL;
  add_stimulus(document, type->id, ports->inputs, events);
  if (type->definition != SAL_DEFINED_IN_C && ports->outputs->len > 0)
    add_recorder(document, type->id, ports->outputs);
  return g_steal_pointer(&document);
}
