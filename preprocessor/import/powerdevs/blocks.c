/* Turns an Atomic section into a node, as its mapping says. */
#include "import/powerdevs/mappings.h"
#include "powerdevs/search.h"

#include <string.h>

char *pdm_dup_atomic_name(const PdmEntry *section) {
  g_autofree char *path = g_strdelimit(g_ascii_strdown(pdm_value(section, "Path"), -1), "\\", '/');
  const char *slash = strrchr(path, '/');
  const char *name = slash ? slash + 1 : path;
  return g_strndup(name, strcspn(name, "."));
}

bool pdm_find_own_atomic(const PdmBlock *block) {
  SalDocument *document = block->import->document;
  g_auto(GStrv) folders = sal_dup_atomics_folders(document);
  int index = 0;
  g_autofree char *header =
      sal_dup_atomic_file((const char *const *)folders, pdm_value(block->section, "Path"), &index);
  if (!header)
    return false;
  /* A library is searched through, and the folder above the model's may be someone's home. */
  g_autofree char *folder =
      folders[index + 1] ? g_strdup(folders[index]) : g_path_get_dirname(header);
  if (!g_ptr_array_find_with_equal_func(document->libraries, folder, g_str_equal, NULL))
    g_ptr_array_add(document->libraries, g_steal_pointer(&folder));
  return true;
}

void pdm_set_param(PdmBlock *block, const char *name, const char *value, int line) {
  const SalParamSpec *spec = sal_block_type_find_param(block->type, name);
  bool is_default = spec && strcmp(spec->fallback, value) == 0;
  SalParam *param = sal_node_set_param(block->node, name, is_default ? NULL : value);
  if (param)
    param->line = line;
}

/* A constant expression as its value, where that is exact in a few digits. */
static char *dup_simplified(const char *expression) {
  SalScope *empty = sal_scope_new_root(0);
  SalValue value = {0};
  SalWorkspaceError error;
  char text[G_ASCII_DTOSTR_BUF_SIZE] = "";
  double exact = 0;
  if (sal_scope_evaluate(empty, expression, "", &value, &error) && !value.text &&
      sal_value_length(&value) == 1)
    g_ascii_formatd(text, sizeof text, "%.8g", value.numbers[0]);
  bool is_short = pdm_number(text, &exact) && exact == value.numbers[0];
  sal_value_clear(&value);
  sal_scope_free(empty);
  return g_strdup(is_short ? text : expression);
}

/* What one $, @ or # of a template stands for; NULL if that is absent. */
static char *dup_reference(const PdmBlock *block, const char **template, bool literally,
                           int *line) {
  char sigil = *(*template)++;
  if (**template == 'I') {
    ++*template;
    return g_strdup_printf("%d", block->input_count);
  }
  char *end = NULL;
  int position = (int)strtol(*template, &end, 10);
  const PdmArgument *argument =
      pdm_argument(block, sigil == '@' ? pdm_position_of_size(block, position) : position);
  *template = end;
  if (!argument)
    return NULL;
  *line = argument->line;
  const char *text = literally ? argument->literal : argument->expression;
  if (sigil != '#')
    return g_strdup(text);
  if (g_regex_match_simple("[\\w)] *- *1$", text, 0, 0) && !pdm_number(text, NULL))
    return g_strchomp(g_strndup(text, strrchr(text, '-') - text));
  g_autofree char *next = g_strconcat(text, " + 1", NULL);
  return pdm_number(text, NULL) ? dup_simplified(next) : g_steal_pointer(&next);
}

static void apply_setting(PdmBlock *block, const char *name, const char *template) {
  const SalParamSpec *spec = sal_block_type_find_param(block->type, name);
  bool literally = spec && spec->type >= SAL_PARAM_CHOICE;
  bool is_computed = strchr(template, '$') && strpbrk(template, " (");
  bool is_constant = true;
  int line = block->section->line;
  g_autoptr(GString) text = g_string_new(NULL);
  while (*template) {
    if (!strchr("$@#", *template)) {
      g_string_append_c(text, *template ++);
      continue;
    }
    g_autofree char *value = dup_reference(block, &template, literally, &line);
    if (!value)
      return;
    is_constant &= pdm_number(value, NULL);
    g_autofree char *operand = is_computed ? pdm_dup_operand(value) : g_strdup(value);
    g_string_append(text, operand);
  }
  g_autofree char *simple = is_computed && is_constant ? dup_simplified(text->str) : NULL;
  pdm_set_param(block, name, simple ? simple : text->str, line);
}

static void apply_settings(PdmBlock *block, const char *list) {
  g_auto(GStrv) settings = g_strsplit(list, ";", -1);
  for (char **setting = settings; *setting; setting++) {
    g_auto(GStrv) sides = g_strsplit(*setting, "=", 2);
    apply_setting(block, sides[0], sides[1]);
  }
}

/* Our ports in their order, with a group taking all that are left. */
static void name_ports(const GPtrArray *specs, int count, bool reversed, GPtrArray *names) {
  const SalPortSpec *group = NULL;
  for (int i = 0, member = 0; i < count; i++) {
    int index = reversed ? (int)specs->len - 1 - i : i;
    const SalPortSpec *spec = index >= 0 && index < (int)specs->len ? specs->pdata[index] : NULL;
    if (!group && spec && spec->count)
      group = spec;
    if (group)
      g_ptr_array_add(names, g_strdup_printf("%s%d", group->name, ++member));
    else
      g_ptr_array_add(names, spec ? g_strdup(spec->name) : NULL);
  }
}

static bool is_zero(const PdmArgument *argument) {
  double number = 0;
  return argument && pdm_number(argument->literal, &number) && number == 0;
}

static const PdmMapping *choose_mapping(const PdmBlock *block) {
  static const PdmMapping placeholder = {"", "structure/placeholder", "",
                                         .finish = pdm_finish_placeholder};
  /* A ramp that takes no time has no slope, and a column of weights would be one for each input. */
  static const PdmMapping step = {"", "sources/step", .settings = "start=$1;after=$3"};
  static const PdmMapping gain = {"", "continuous/gain", .settings = "k=$1;width=@10"};
  g_autofree char *atomic = pdm_dup_atomic_name(block->section);
  /* A user's atomic may have the name of one of the library's. */
  const char *path = pdm_value(block->section, "Path");
  if (strpbrk(path, "/\\") && !sal_is_powerdevs_own(path) && pdm_find_own_atomic(block))
    return &placeholder;
  if (strcmp(atomic, "ramp_sci") == 0 && is_zero(pdm_argument(block, 2)))
    return &step;
  if (strcmp(atomic, "qss_sum_vec") == 0 && block->input_count == 1)
    return &gain;
  const PdmMapping *mapping = pdm_find_mapping(atomic);
  return mapping ? mapping : &placeholder;
}

void pdm_map_atomic(PdmBlock *block) {
  PdmImport *import = block->import;
  const PdmMapping *mapping = choose_mapping(block);
  block->type = sal_catalog_find(import->catalog, mapping->type, import->diagnostics);
  if (!block->type) {
    sal_error(import->diagnostics, pdm_place(block, block->section->line),
              "the block type \"%s\" is missing from the standard library", mapping->type);
    return;
  }
  block->node = sal_node_new(block->name, mapping->type);
  block->node->flipped = mapping->swaps_inputs;
  apply_settings(block, mapping->settings);
  if (mapping->finish)
    mapping->finish(block);
  name_ports(block->type->inputs, block->input_count, mapping->swaps_inputs, block->inputs);
  name_ports(block->type->outputs, block->output_count, false, block->outputs);
}
