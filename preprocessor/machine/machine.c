#include "machine/reader.h"

#include <math.h>
#include <string.h>

enum { MOST_PRIORITY = 1000000, PHASE_SPACING = 260 };

const char *const sal_data_type_names[] = {"real", "integer", "boolean", "event", NULL};

SalDataType sal_data_type_named(const char *name) {
  SalDataType type = SAL_DATA_REAL;
  while (name && type < SAL_DATA_OTHER && !g_str_equal(name, sal_data_type_names[type]))
    type++;
  return type;
}

void sal_machine_free(SalMachine *machine) {
  if (!machine)
    return;
  for (int i = 0; i < machine->variable_count; i++) {
    g_free(machine->variables[i].name);
    g_free(machine->variables[i].start);
  }
  for (int i = 0; i < machine->phase_count; i++) {
    g_free(machine->phases[i].name);
    g_free(machine->phases[i].advance);
  }
  for (int i = 0; i < machine->transition_count; i++)
    g_free(machine->transitions[i].label);
  g_free(machine->variables);
  g_free(machine->phases);
  g_free(machine->transitions);
  g_free(machine);
}

bool sal_transition_is_external(const SalTransition *transition) {
  const char *trigger = transition->label;
  if (*trigger == '[' && strchr(trigger, ']'))
    trigger = strchr(trigger, ']') + 1;
  return trigger[strspn(trigger, " \t\n")] == '?';
}

static char *dup_formula(const SalElement *element, const char *attribute) {
  g_autofree char *text = g_strdup(sal_element_get(element, attribute));
  return text && *g_strstrip(text) ? g_steal_pointer(&text) : NULL;
}

static void read_variable(SalReader *reader, const SalElement *element, GHashTable *names,
                          SalMachine *machine) {
  static const SalElementShape shape = {.required = "name", .optional = "type start", .text = true};
  static const char *const types[] = {"real", "integer", "boolean", NULL};
  if (sal_reader_check_named(reader, element, shape, names))
    machine->variables[machine->variable_count++] =
        (SalMachineVariable){.name = g_strdup(sal_element_get(element, "name")),
                             .type = sal_reader_choice(reader, element, "type", types),
                             .start = dup_formula(element, "start"),
                             .line = element->line};
}

/* Where a phase goes whose file gives it no place. */
static SalPoint place_on_circle(int index, int count) {
  double radius = count > 1 ? PHASE_SPACING / (2 * sin(G_PI / count)) : 0;
  double angle = G_PI + 2 * G_PI * index / count;
  return (SalPoint){10 * (int)lround(0.15 * radius * cos(angle)),
                    10 * (int)lround(0.1 * radius * sin(angle))};
}

static void read_phases(SalReader *reader, const SalElement *parent, SalMachine *machine) {
  static const SalElementShape shape = {
      .required = "name", .optional = "advance random at", .text = true};
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GPtrArray) elements = g_ptr_array_new();
  for (guint i = 0; i < parent->children->len; i++) {
    SalElement *element = parent->children->pdata[i];
    if (g_str_equal(element->name, "phase") &&
        sal_reader_check_named(reader, element, shape, names))
      g_ptr_array_add(elements, element);
  }
  machine->phase_count = (int)elements->len;
  for (int i = 0; i < machine->phase_count; i++) {
    const SalElement *element = elements->pdata[i];
    machine->phases[i] = (SalMachinePhase){.name = g_strdup(sal_element_get(element, "name")),
                                           .advance = dup_formula(element, "advance"),
                                           .is_random = sal_reader_flag(reader, element, "random"),
                                           .at = sal_element_get(element, "at")
                                                     ? sal_reader_point(reader, element, "at")
                                                     : place_on_circle(i, machine->phase_count),
                                           .line = element->line};
  }
}

typedef struct {
  const char *const *names; /* ending with NULL */
  GHashTable *numbers;      /* from 1 */
} Phases;

static int read_phase_name(SalReader *reader, const SalElement *element, const char *attribute,
                           const Phases *phases) {
  const int number =
      GPOINTER_TO_INT(g_hash_table_lookup(phases->numbers, sal_element_get(element, attribute)));
  return number ? number - 1 : sal_reader_choice(reader, element, attribute, phases->names);
}

static void read_transition(SalReader *reader, const SalElement *element, const Phases *phases,
                            SalMachine *machine) {
  static const SalElementShape shape = {
      .required = "from to", .optional = "priority via", .text = true};
  if (!sal_reader_check_shape(reader, element, shape))
    return;
  const char *text = sal_element_get(element, "priority");
  gint64 priority = 0;
  if (text && !g_ascii_string_to_signed(text, 10, -MOST_PRIORITY, MOST_PRIORITY, &priority, NULL))
    sal_reader_fail(reader, element, "priority must be a whole number up to %d, not \"%s\"",
                    MOST_PRIORITY, text);
  machine->transitions[machine->transition_count++] =
      (SalTransition){.from = read_phase_name(reader, element, "from", phases),
                      .to = read_phase_name(reader, element, "to", phases),
                      .label = g_strstrip(g_strdup(element->text->str)),
                      .priority = (int)priority,
                      .has_via = sal_element_get(element, "via") != NULL,
                      .via = sal_reader_point(reader, element, "via"),
                      .line = element->line};
}

SalMachine *sal_machine_read(SalReader *reader, const SalElement *element, GHashTable *names) {
  static const SalElementShape shape = {.optional = "initial",
                                        .repeated = "variable phase transition"};
  sal_reader_check_shape(reader, element, shape);
  guint most = element->children->len;
  SalMachine *machine = g_new(SalMachine, 1);
  *machine = (SalMachine){.variables = g_new(SalMachineVariable, most),
                          .phases = g_new(SalMachinePhase, most),
                          .transitions = g_new(SalTransition, most)};
  read_phases(reader, element, machine);
  if (machine->phase_count == 0)
    sal_reader_fail(reader, element, "a state machine needs a phase");
  g_autofree const char **phases = g_new0(const char *, machine->phase_count + 1);
  g_autoptr(GHashTable) numbers = g_hash_table_new(g_str_hash, g_str_equal);
  for (int i = 0; i < machine->phase_count; i++) {
    phases[i] = machine->phases[i].name;
    g_hash_table_insert(numbers, machine->phases[i].name, GINT_TO_POINTER(i + 1));
  }
  machine->initial = sal_reader_choice(reader, element, "initial", phases);
  for (guint i = 0; i < most; i++) {
    const SalElement *child = element->children->pdata[i];
    if (g_str_equal(child->name, "variable"))
      read_variable(reader, child, names, machine);
    else if (g_str_equal(child->name, "transition"))
      read_transition(reader, child, &(Phases){phases, numbers}, machine);
  }
  return machine;
}
