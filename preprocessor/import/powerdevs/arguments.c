/* Parameters, and the %names by which they refer to those of the enclosing model. */
#include "import/powerdevs/importer.h"

#include <string.h>

static void argument_free(PdmArgument *argument) {
  g_free(argument->name);
  g_free(argument->help);
  g_free(argument->expression);
  g_free(argument->literal);
  g_free(argument);
}

const PdmArgument *pdm_argument(const PdmBlock *block, int position) {
  if (position > (int)block->arguments->len)
    return NULL;
  const PdmArgument *argument = block->arguments->pdata[position - 1];
  return *argument->literal ? argument : NULL;
}

int pdm_position_of_size(const PdmBlock *block, int usual) {
  int last = (int)block->arguments->len;
  const PdmArgument *argument = last ? block->arguments->pdata[last - 1] : NULL;
  return argument && g_ascii_strcasecmp(argument->name, "Size") == 0 ? last : usual;
}

char *pdm_dup_operand(const char *expression) {
  bool is_plain = !expression[strspn(expression, SAL_NAME_CHARACTERS)] ||
                  (pdm_number(expression, NULL) && !strchr("+-", *expression));
  return is_plain ? g_strdup(expression) : g_strconcat("(", expression, ")", NULL);
}

const char *pdm_take_identifier(const char *text, GHashTable *taken) {
  g_autofree char *ascii = g_str_to_ascii(text, "C");
  g_strcanon(ascii, SAL_NAME_CHARACTERS, '_');
  g_autofree char *stem = g_strconcat(g_ascii_isalpha(*ascii) ? "" : "p", ascii, NULL);
  char *name = g_strdup(stem);
  for (int suffix = 2; g_hash_table_contains(taken, name); suffix++) {
    g_free(name);
    name = g_strdup_printf("%s_%d", stem, suffix);
  }
  g_hash_table_add(taken, name);
  return name;
}

/* Adds the names that are written without a %, which are the workspace's. */
static void collect_names(const char *text, GHashTable *names) {
  while (*text) {
    bool is_reference = *text == '%';
    size_t length = strspn(text + is_reference, SAL_NAME_CHARACTERS);
    if (length && !is_reference)
      g_hash_table_add(names, g_strndup(text, length));
    text += MAX(length + is_reference, 1);
  }
}

static void collect_workspace_names(const PdmEntry *section, GHashTable *names) {
  for (guint i = 0; section && i < section->entries->len; i++) {
    const PdmEntry *entry = section->entries->pdata[i];
    if (entry->entries) {
      collect_workspace_names(entry, names);
    } else if (pdm_is_section(section, "Parameters")) {
      g_auto(GStrv) parts = pdm_split(entry->value);
      collect_names(parts[1] ? parts[1] : "", names);
    }
  }
}

/* In PowerDEVS `K` and `%K` differ, so a parameter must not hide a variable that is used inside. */
static void name_variables(PdmBlock *block) {
  g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  if (block->arguments->len)
    collect_workspace_names(pdm_find_section(block->section, "System"), taken);
  for (guint i = 0; i < block->arguments->len; i++) {
    const PdmArgument *argument = block->arguments->pdata[i];
    g_ptr_array_add(block->variables, g_strdup(pdm_take_identifier(argument->name, taken)));
  }
}

/* The enclosing model's parameter with the longest name that `text` starts with, or -1. */
static int find_referred(const PdmBlock *parent, const char *text) {
  int found = -1;
  size_t longest = 0;
  for (guint i = 0; parent && i < parent->arguments->len; i++) {
    const char *name = ((const PdmArgument *)parent->arguments->pdata[i])->name;
    size_t length = strlen(name);
    if (length > longest && g_str_has_prefix(text, name) &&
        !strspn(text + length, SAL_NAME_CHARACTERS)) {
      found = (int)i;
      longest = length;
    }
  }
  return found;
}

static char *substitute(const PdmBlock *parent, const char *value, bool literally) {
  GString *text = g_string_new(NULL);
  for (const char *c = value; *c; c++) {
    int index = *c == '%' && text->len < PDM_MAX_TEXT ? find_referred(parent, c + 1) : -1;
    if (index < 0) {
      g_string_append_c(text, *c);
      continue;
    }
    const PdmArgument *referred = parent->arguments->pdata[index];
    c += strlen(referred->name);
    /* The root is no block, and a choice is no expression: neither can be a variable. */
    bool is_variable = !literally && parent->parent && strcmp(referred->kind, "Lst") != 0;
    const char *meaning = is_variable ? parent->variables->pdata[index] : referred->literal;
    g_autofree char *operand = text->len || c[1] ? pdm_dup_operand(meaning) : g_strdup(meaning);
    g_string_append(text, operand);
  }
  return g_string_free(text, FALSE);
}

/* "2%A%B%C%" chooses B. */
static char *dup_chosen(const PdmBlock *block, const PdmEntry *entry, const char *list) {
  if (*list == '%')
    return g_strdup(list);
  g_auto(GStrv) items = g_strsplit(list, "%", -1);
  guint64 index = 0;
  if (g_strv_length(items) > 1 &&
      g_ascii_string_to_unsigned(g_strstrip(items[0]), 10, 1, g_strv_length(items) - 1, &index,
                                 NULL))
    return g_strdup(g_strstrip(items[index]));
  sal_error(block->import->diagnostics, pdm_place(block, entry->line),
            "parameter %s: a list is written 2%%A%%B%%, with the number of one of its items first",
            entry->key);
  return g_strdup("");
}

static void add_argument(PdmBlock *block, const PdmEntry *entry) {
  g_auto(GStrv) parts = pdm_split(entry->value);
  if (!parts[1] || !g_strv_contains((const char *const[]){"Str", "Val", "Lst", NULL}, parts[0])) {
    sal_error(block->import->diagnostics, pdm_place(block, entry->line),
              "parameter %s: expected Str, Val or Lst, then \"; value ; help\"", entry->key);
    return;
  }
  const char *kind = g_intern_string(parts[0]);
  g_autofree char *value = NULL;
  bool counts_inputs = strcmp(parts[1], "%Inputs") == 0;
  if (counts_inputs || strcmp(parts[1], "%Outputs") == 0) {
    value = g_strdup_printf("%d", counts_inputs ? block->input_count : block->output_count);
    kind = "Val";
  } else {
    value = strcmp(kind, "Lst") == 0 ? dup_chosen(block, entry, parts[1]) : g_strdup(parts[1]);
  }
  PdmArgument *argument = g_new(PdmArgument, 1);
  *argument = (PdmArgument){.name = g_strdup(entry->key),
                            .kind = kind,
                            .help = parts[2] && *parts[2] ? g_strdup(parts[2]) : NULL,
                            .expression = substitute(block->parent, value, false),
                            .literal = substitute(block->parent, value, true),
                            .line = entry->line};
  g_ptr_array_add(block->arguments, argument);
}

void pdm_read_arguments(PdmBlock *block) {
  block->arguments = g_ptr_array_new_with_free_func((GDestroyNotify)argument_free);
  block->variables = g_ptr_array_new_with_free_func(g_free);
  const PdmEntry *parameters = pdm_find_section(block->section, "Parameters");
  for (guint i = 0; parameters && i < parameters->entries->len; i++) {
    const PdmEntry *entry = parameters->entries->pdata[i];
    if (entry->value)
      add_argument(block, entry);
  }
  if (pdm_is_section(block->section, "Coupled"))
    name_variables(block);
}

void pdm_declare_variables(const PdmBlock *block) {
  g_autoptr(GHashTable) used = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  const GPtrArray *nodes = block->node->diagram->nodes;
  for (guint i = 0; i < nodes->len && block->arguments->len; i++) {
    const GPtrArray *params = ((const SalNode *)nodes->pdata[i])->params;
    for (guint j = 0; j < params->len; j++)
      collect_names(((const SalParam *)params->pdata[j])->value, used);
  }
  /* Any other may be text, such as a file's name, which went into the blocks that use it. */
  for (guint i = 0; i < block->arguments->len; i++) {
    const PdmArgument *argument = block->arguments->pdata[i];
    const char *name = block->variables->pdata[i];
    if (!g_hash_table_contains(used, name) && !pdm_number(argument->literal, NULL))
      continue;
    SalParam *param = sal_node_add_param(block->node, name, argument->expression);
    param->help = g_strdup(argument->help);
    param->line = argument->line;
  }
}
