#include "emit/block_text.h"

#include "catalog/port_numbers.h"
#include "emit/atomics.h"
#include "emit/c_text.h"
#include "fuse/plan.h"
#include "support/names.h"

int sal_number_parameters(const SalFlatModel *model) {
  int count = 0;
  for (guint b = 0; b < model->blocks->len; b++) {
    const GPtrArray *params = ((const SalInstance *)model->blocks->pdata[b])->params;
    for (guint p = 0; p < params->len; p++)
      ((SalFlatParam *)params->pdata[p])->number = count++;
  }
  return count;
}

static void write_port_names(GString *out, const SalInstance *block, bool outputs) {
  g_autoptr(GArray) numbered = sal_numbered_ports(block->type, outputs);
  g_string_append(out, ",\n  (const char *const[]){");
  for (guint i = 0; i < numbered->len; i++) {
    const SalNumberedPort *port = &g_array_index(numbered, SalNumberedPort, i);
    const GPtrArray *members = outputs != port->is_back ? block->outputs : block->inputs;
    if (!port->spec->count)
      g_string_append_printf(out, "\"%s\", ", port->name);
    for (guint m = 0, count = 0; port->spec->count && m < members->len; m++)
      if (((const SalFlatPort *)members->pdata[m])->spec == port->spec)
        g_string_append_printf(out, "\"%s%u\", ", port->name, ++count);
  }
  g_string_append(out, "NULL}");
}

static void write_sizes(GString *out, const GPtrArray *specs, const GPtrArray *ports) {
  for (guint s = 0, p = 0; s < specs->len; s++) {
    int count = 0, width = 0;
    for (; p < ports->len && ((const SalFlatPort *)ports->pdata[p])->spec == specs->pdata[s]; p++) {
      width = MAX(width, ((const SalFlatPort *)ports->pdata[p])->width);
      count++;
    }
    g_string_append_printf(out, "%d, %d, ", count, width);
  }
}

static bool write_atomics(GString *out, const SalFlatModel *model, SalProject *project) {
  g_autoptr(GHashTable) declared = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < model->blocks->len; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    if (!sal_is_atomic(block) || block->junction)
      continue;
    const char *symbol = g_hash_table_lookup(project->symbols, block->type);
    if (!symbol) {
      g_autofree char *name = g_strconcat("type_", block->type->id, NULL);
      symbol = sal_claim_name(project->taken, sal_dup_c_name(name));
      g_hash_table_insert(project->symbols, (gpointer)block->type, (gpointer)symbol);
      if (!sal_emit_atomic(project, block->type, symbol, model->diagnostics))
        return false;
    }
    if (g_hash_table_add(declared, (gpointer)symbol))
      g_string_append_printf(out, "\nextern const SalAtomicDefinition %s;\n", symbol);
    sal_write_c_comment(out, "%s", block->path);
    g_string_append_printf(out, "\nstatic const SalAtomicRow atomic_%u = {\n  &%s, (const int[]){",
                           i, symbol);
    write_sizes(out, block->type->inputs, block->inputs);
    write_sizes(out, block->type->outputs, block->outputs);
    g_string_append(out, "0}");
    write_port_names(out, block, false);
    write_port_names(out, block, true);
    g_string_append_printf(out, ", %d, %d};\n", sal_atomic_stage(block),
                           block->type->is_controller);
  }
  return true;
}

static const char *role_of(const SalInstance *block) {
  if (block->junction)
    return block->junction == SAL_INPUT_JUNCTION ? "INPORT" : "OUTPORT";
  return sal_has_equations(block)                    ? "EQUATIONS"
         : sal_is_atomic(block)                      ? "ATOMIC"
         : sal_instance_is(block, SAL_ROLE_PLOT)     ? "PLOT"
         : sal_instance_is(block, SAL_ROLE_XY_PLOT)  ? "XY_PLOT"
         : sal_instance_is(block, SAL_ROLE_RECORDER) ? "RECORDER"
         : block->scope                              ? "COUPLED"
                                                     : "EQUATIONS";
}

static void add_value(GString *values, int line, const char *text) {
  g_string_append_printf(values, "%d %s%c", line, text ? text : "", '\0');
}

static void write_block_rows(GString *out, const SalFlatModel *model, GString *values) {
  g_string_append(out, "\n/* name, parent, role, parameters, line, atomic */\n"
                       "static const SalBlockRow blocks[] = {\n");
  for (guint i = 0; i < model->blocks->len; i++) {
    const SalInstance *block = model->blocks->pdata[i];
    sal_write_c_string(g_string_append(out, "  {"), block->node ? block->node->name : "");
    g_string_append_printf(out, ", %d, SAL_%s, %u, %d, ", block->parent ? block->parent->number : 0,
                           role_of(block), block->params->len, values ? 0 : block->model_line);
    g_string_append_printf(
        out, sal_is_atomic(block) && !block->junction ? "&atomic_%u},\n" : "NULL},\n", i);
    if (values)
      add_value(values, block->model_line, NULL);
  }
  g_string_append(out, "};\n");
}

static int rule_number(GString *rules, GHashTable *numbers, const SalRule *rule) {
  GString *row = g_string_new("  {");
  sal_write_c_string(row, rule->name);
  g_string_append_printf(row, ", %d, ", rule->takes);
  sal_write_c_number(row, rule->min);
  sal_write_c_number(g_string_append(row, ", "), rule->max);
  g_string_append_printf(row, ", %d, %d, %d},\n", rule->above_min, rule->settable, rule->optional);
  g_autofree char *text = g_string_free(row, FALSE);
  if (!g_hash_table_contains(numbers, text)) {
    g_string_append(rules, text);
    g_hash_table_insert(numbers, g_strdup(text), GUINT_TO_POINTER(g_hash_table_size(numbers)));
  }
  return GPOINTER_TO_INT(g_hash_table_lookup(numbers, text));
}

/* A folder that is to be moved takes the files that its blocks read with it. */
static char *dup_built_in_text(SalProject *project, const SalFlatParam *param) {
  if (project->values || param->rule.takes != SAL_TAKES_FILE ||
      !g_file_test(param->expression, G_FILE_TEST_IS_REGULAR))
    return g_strdup(param->expression);
  g_autofree char *base = g_path_get_basename(param->expression);
  char *name = g_strdup_printf("data/%u-%s", project->data_files->len + 1, base);
  sal_add_file(project->data_files, name, NULL, param->expression);
  return name;
}

static void write_parameters(GString *out, const SalFlatModel *model, SalProject *project,
                             GString *values) {
  g_autoptr(GString) rules = g_string_new(NULL);
  g_autoptr(GHashTable) numbers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_string_append(out, "\n/* rule, pin, fingerprint, line, expression */\n"
                       "static const SalParameterRow parameters[] = {\n");
  for (guint b = 0; b < model->blocks->len; b++) {
    const SalInstance *block = model->blocks->pdata[b];
    for (guint p = 0; p < block->params->len; p++) {
      const SalFlatParam *param = block->params->pdata[p];
      g_autofree char *text = values ? NULL : dup_built_in_text(project, param);
      g_string_append_printf(out, "  {%d, %d, %uU, %d, ", rule_number(rules, numbers, &param->rule),
                             param->pin, sal_fingerprint(&param->value, param->pin),
                             text ? param->line : 0);
      sal_write_c_string(out, text);
      sal_write_c_comment(g_string_append(out, "}, "), "%s%s%s", block->path, b ? ": " : "",
                          param->rule.name);
      g_string_append_c(out, '\n');
      if (values)
        add_value(values, param->line, param->expression);
    }
  }
  g_string_append_printf(out,
                         "};\n\n/* name, takes, min, max, above min, settable, optional */\n"
                         "static const SalRule rules[] = {\n%s};\n",
                         rules->str);
}

/* Its wire's label, or else what it comes from. */
static char *dup_signal_name(const SalFlatPort *input) {
  const SalFlatPort *port = input->peers->len == 1 ? input->peers->pdata[0] : input;
  if (input->label && *input->label)
    return g_strdup(input->label);
  if (port != input && port->block->outputs->len == 1)
    return g_strdup(port->block->path);
  return g_strconcat(port->block->path, ".", port->name, NULL);
}

GPtrArray *sal_dup_recorded_names(const SalSystem *system) {
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  g_autoptr(GHashTable) taken = sal_name_set_new();
  sal_claim_name_as(taken, g_strdup("time"), "%s (%d)");
  for (guint i = 0; i < system->recorded->len; i++)
    g_ptr_array_add(names, g_strdup(sal_claim_name_as(
                               taken, dup_signal_name(system->recorded->pdata[i]), "%s (%d)")));
  return names;
}

static void write_recorded(GString *out, const SalSystem *system) {
  g_autoptr(GPtrArray) names = sal_dup_recorded_names(system);
  g_string_append(out, "\n/* name, block, input, width, discrete */\n"
                       "static const SalRecordedRow recorded[] = {\n");
  for (guint i = 0, number = 0; i < system->recorded->len; i++, number++) {
    const SalFlatPort *input = system->recorded->pdata[i];
    number = input == input->block->inputs->pdata[0] ? 0 : number;
    sal_write_c_string(g_string_append(out, "  {"), names->pdata[i]);
    g_string_append_printf(out, ", %d, %u, %d, %d},\n", input->block->number, number, input->width,
                           !input->variable || !input->variable->is_continuous);
  }
  g_string_append(out, "  {0},\n};\n");
}

bool sal_write_blocks(GString *out, const SalSystem *system, SalProject *project) {
  const SalFlatModel *model = system->model;
  GString *values = model->is_part ? NULL : project->values;
  if (values) {
    add_value(values, 0, model->document->file);
    add_value(values, model->document->workspace_line, model->document->workspace);
  }
  if (!write_atomics(out, model, project))
    return false;
  write_block_rows(out, model, values);
  write_parameters(out, model, project, values);
  write_recorded(out, system);
  return true;
}
