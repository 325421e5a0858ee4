#include "edit/marks.h"

#include "edit/names.h"

enum { MOST_MESSAGES = 500 };

static GHashTable *table_new(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

void ed_marks_init(EdMarks *marks) {
  *marks = (EdMarks){sal_diagnostics_new(), table_new(), table_new(), table_new(),
                     g_ptr_array_new_with_free_func(g_free)};
}

void ed_marks_clear(EdMarks *marks) {
  sal_diagnostics_free(marks->messages);
  g_hash_table_unref(marks->problems);
  g_hash_table_unref(marks->active);
  g_hash_table_unref(marks->widths);
  g_ptr_array_unref(marks->probes);
}

static void raise_mark(GHashTable *table, const char *path, int mark) {
  if (!*path || GPOINTER_TO_INT(g_hash_table_lookup(table, path)) >= mark)
    return;
  g_autofree char *parent = ed_path_dup_parent(path);
  g_hash_table_insert(table, g_strdup(path), GINT_TO_POINTER(mark));
  raise_mark(table, parent, mark);
}

bool ed_has_message(const SalDiagnostics *messages, const char *block, const char *text) {
  for (guint i = 0; i < messages->items->len; i++) {
    const SalDiagnostic *item = messages->items->pdata[i];
    if (g_strcmp0(item->block, block) == 0 && g_str_equal(item->message, text))
      return true;
  }
  return false;
}

void ed_marks_forget_problems(EdMarks *marks) {
  sal_diagnostics_free(marks->messages);
  marks->messages = sal_diagnostics_new();
  g_hash_table_remove_all(marks->problems);
}

void ed_marks_add_problems(EdMarks *marks, const SalDiagnostics *diagnostics) {
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const SalDiagnostic *item = diagnostics->items->pdata[i];
    bool is_error = item->severity == SAL_SEVERITY_ERROR;
    if (marks->messages->items->len < MOST_MESSAGES &&
        !ed_has_message(marks->messages, item->block, item->message))
      (is_error ? sal_error : sal_warning)(
          marks->messages, (SalPlace){item->file, item->line, item->block}, "%s", item->message)
          ->topic = item->topic;
    if (item->block)
      raise_mark(marks->problems, item->block, is_error ? ED_MARK_ERROR : ED_MARK_WARNING);
    for (char **path = item->related; is_error && path && *path; path++)
      raise_mark(marks->problems, *path, ED_MARK_LOOP);
  }
}

void ed_marks_set_active(EdMarks *marks, const char *const *paths) {
  g_hash_table_remove_all(marks->active);
  for (; paths && *paths; paths++)
    raise_mark(marks->active, *paths, TRUE);
}

bool ed_marks_has_probe(const EdMarks *marks, const char *output) {
  return g_ptr_array_find_with_equal_func(marks->probes, output, g_str_equal, NULL);
}

static void replace_last(char *text, char old, char new) {
  char *last = strrchr(text, old);
  if (last)
    *last = new;
}

/* The output "a/b.y" is taken as the path "a/b/y", which is that of its outport if it has one. */
void ed_marks_follow_rename(EdMarks *marks, const char *path, const char *new_path) {
  const size_t length = strlen(path);
  for (guint i = marks->probes->len; i-- > 0;) {
    g_autofree char *probe = g_strdup(marks->probes->pdata[i]);
    replace_last(probe, '.', '/');
    if (!g_str_has_prefix(probe, path) || (probe[length] && probe[length] != '/'))
      continue;
    g_autofree char *moved = g_strconcat(new_path, probe + length, NULL);
    replace_last(moved, '/', '.');
    const bool is_there = ed_marks_has_probe(marks, moved);
    g_ptr_array_remove_index(marks->probes, i);
    if (!is_there)
      g_ptr_array_insert(marks->probes, (int)i, g_steal_pointer(&moved));
  }
}

char *ed_dup_output_path(const char *diagram_path, const SalWire *wire) {
  return g_strconcat(diagram_path, *diagram_path ? "/" : "", wire->from.block, ".", wire->from.port,
                     NULL);
}
