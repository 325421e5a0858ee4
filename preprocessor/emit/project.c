#include "emit/project.h"

#include <string.h>

static void file_free(gpointer data) {
  SalFile *file = data;
  g_free(file->name);
  g_free(file->text);
  g_free(file->origin);
  g_free(file);
}

static void unit_free(gpointer data) {
  SalUnit *unit = data;
  g_ptr_array_unref(unit->files);
  g_free(unit);
}

SalProject *sal_project_new(void) {
  SalProject *project = g_new(SalProject, 1);
  *project = (SalProject){.units = g_ptr_array_new_with_free_func(unit_free),
                          .engine_parts = g_ptr_array_new(),
                          .link_flags = g_ptr_array_new_with_free_func(g_free),
                          .symbols = g_hash_table_new(NULL, NULL),
                          .taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                          .data_files = g_ptr_array_new_with_free_func(file_free)};
  return project;
}

void sal_project_free(SalProject *project) {
  if (!project)
    return;
  g_ptr_array_unref(project->units);
  g_ptr_array_unref(project->link_flags);
  g_ptr_array_unref(project->engine_parts);
  g_ptr_array_unref(project->data_files);
  g_hash_table_unref(project->symbols);
  g_hash_table_unref(project->taken);
  if (project->values)
    g_string_free(project->values, TRUE);
  g_free(project);
}

SalUnit *sal_project_add_unit(SalProject *project) {
  SalUnit *unit = g_new0(SalUnit, 1);
  unit->files = g_ptr_array_new_with_free_func(file_free);
  g_ptr_array_add(project->units, unit);
  return unit;
}

const char *sal_unit_name(const SalUnit *unit) {
  return ((const SalFile *)unit->files->pdata[0])->name;
}

bool sal_unit_is_cxx(const SalUnit *unit) { return g_str_has_suffix(sal_unit_name(unit), ".cpp"); }

bool sal_project_has_cxx(const SalProject *project) {
  for (guint i = 0; i < project->units->len; i++)
    if (sal_unit_is_cxx(project->units->pdata[i]))
      return true;
  return false;
}

GPtrArray *sal_file_list_new(void) { return g_ptr_array_new_with_free_func(file_free); }

void sal_add_file(GPtrArray *files, const char *name, const char *text, const char *origin) {
  SalFile *file = g_new(SalFile, 1);
  *file = (SalFile){g_strdup(name), g_strdup(text), g_strdup(origin)};
  g_ptr_array_add(files, file);
}

void sal_project_add_link_flag(SalProject *project, const char *flag) {
  if (!g_ptr_array_find_with_equal_func(project->link_flags, flag, g_str_equal, NULL))
    g_ptr_array_add(project->link_flags, g_strdup(flag));
}

static bool has_sequence(const GPtrArray *all, GStrv flags) {
  for (guint start = 0; start < all->len; start++) {
    guint n = 0;
    while (flags[n] && start + n < all->len && g_str_equal(flags[n], all->pdata[start + n]))
      n++;
    if (!flags[n])
      return true;
  }
  return false;
}

/* Whether a second mention would define its symbols twice. */
static bool is_linked_whole(const char *flag, bool takes_whole_archives) {
  if (g_str_has_suffix(flag, ".o") || g_str_has_suffix(flag, ".c") ||
      strstr(flag, "--whole-archive,"))
    return true;
  return takes_whole_archives &&
         (g_str_has_suffix(flag, ".a") || (g_str_has_prefix(flag, "-l") && flag[2]));
}

void sal_project_add_link_flags(SalProject *project, GStrv flags) {
  if (has_sequence(project->link_flags, flags))
    return;
  bool takes_whole_archives = false;
  for (int i = 0; flags[i]; i++) {
    if (strstr(flags[i], "-whole-archive"))
      takes_whole_archives = !strstr(flags[i], "-no-whole-archive");
    if (is_linked_whole(flags[i], takes_whole_archives) &&
        !(i > 0 && g_str_equal(flags[i - 1], "-Xlinker")))
      sal_project_add_link_flag(project, flags[i]);
    else
      g_ptr_array_add(project->link_flags, g_strdup(flags[i]));
  }
}

void sal_project_add_engine_part(SalProject *project, const char *part) {
  if (!g_ptr_array_find_with_equal_func(project->engine_parts, part, g_str_equal, NULL))
    g_ptr_array_add(project->engine_parts, (gpointer)part);
}
