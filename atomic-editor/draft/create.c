#include "draft/create.h"

#include "document/xml_writer.h"
#include "draft/elements.h"
#include "emit/sources.h"
#include "support/paths.h"
#include "support/replace.h"
#include "support/text_file.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>

static int compare_files(gconstpointer a, gconstpointer b) {
  return strcmp((*(SalBlockType *const *)a)->file, (*(SalBlockType *const *)b)->file);
}

GPtrArray *ae_load_templates(void) {
  GPtrArray *templates = g_ptr_array_new_with_free_func((GDestroyNotify)sal_block_type_free);
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  g_autofree char *data = sal_dup_path(SAL_PATH_DATA);
  g_autofree char *folder = g_build_filename(data, "templates", NULL);
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    SalBlockType *type =
        g_str_has_suffix(name, ".block") ? sal_block_type_load(path, name, unheard) : NULL;
    if (type)
      g_ptr_array_add(templates, type);
  }
  g_ptr_array_sort(templates, compare_files);
  return templates;
}

/* The files of the copy are SalFiles: with text, or else to be copied from their origin. */
typedef struct {
  const SalBlockType *original;
  const char *name;
  SalElement *root;
  GPtrArray *files;
} Copy;

static const SalFile *find_origin(const GPtrArray *files, const char *origin) {
  for (guint i = 0; i < files->len; i++)
    if (g_strcmp0(((const SalFile *)files->pdata[i])->origin, origin) == 0)
      return files->pdata[i];
  return NULL;
}

static gboolean redirect_include(const GMatchInfo *match, GString *out, gpointer data) {
  const Copy *copy = data;
  g_autofree char *named = g_match_info_fetch(match, 1);
  g_autofree char *folder = g_path_get_dirname(copy->original->source);
  g_autofree char *origin = g_canonicalize_filename(named, folder);
  const SalFile *file = find_origin(copy->files, origin);
  g_string_append_printf(out, "#include \"%s\"", file ? file->name : named);
  return FALSE;
}

/* The C file goes beside the descriptor, and all others into a folder of the block's own. */
static bool add_code(Copy *copy, SalDiagnostics *diagnostics) {
  const SalBlockType *original = copy->original;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, original->source);
  g_strv_builder_addv(builder, (const char **)original->extra_sources);
  g_auto(GStrv) paths = g_strv_builder_end(builder);
  g_autofree char *folder = g_strconcat(copy->name, "-files", NULL);
  if (!sal_gather_sources(copy->files, folder, (const char *const *)paths, diagnostics))
    return false;
  SalFile *code = copy->files->pdata[0];
  g_autoptr(GRegex) include = g_regex_new("#[ \\t]*include[ \\t]*\"([^\"\\n]+)\"", 0, 0, NULL);
  g_autofree char *text = code->text;
  g_free(code->name);
  code->name = g_strconcat(copy->name, ".c", NULL);
  code->text = g_regex_replace_eval(include, text, -1, 0, 0, redirect_include, copy, NULL);
  SalElement *atomic = ae_element_find(copy->root, "atomic");
  ae_element_set(atomic, "file", code->name);
  for (int i = 0; original->extra_sources[i]; i++)
    ae_element_set(ae_element_child(atomic, "source", i), "file",
                   find_origin(copy->files, original->extra_sources[i])->name);
  return true;
}

static void add_icon(Copy *copy) {
  const char *icon = copy->original->icon;
  bool exists = icon && g_file_test(icon, G_FILE_TEST_IS_REGULAR);
  const char *extension = exists ? strrchr(strrchr(icon, '/'), '.') : NULL;
  g_autofree char *name = exists ? g_strconcat(copy->name, extension, NULL) : NULL;
  ae_element_set(copy->root, "icon", name);
  if (exists)
    sal_add_file(copy->files, name, NULL, icon);
}

static bool write_file(const SalFile *file, const char *path, SalDiagnostics *diagnostics) {
  g_autofree char *parent = g_path_get_dirname(path), *bytes = NULL;
  gsize size = 0;
  g_autoptr(GError) error = NULL;
  if (g_mkdir_with_parents(parent, 0777) != 0) {
    sal_error(diagnostics, (SalPlace){.file = parent}, "%s", g_strerror(errno));
    return false;
  }
  if (file->text)
    return sal_write_text_file(path, file->text, diagnostics);
  if (!g_file_get_contents(file->origin, &bytes, &size, &error) ||
      !sal_replace_file(path, bytes, size, &error))
    sal_error(diagnostics, (SalPlace){.file = path}, "%s", error->message);
  return !error;
}

static char *write_files(const GPtrArray *files, const char *folder, SalDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < files->len; i++) {
    char *path = g_canonicalize_filename(((const SalFile *)files->pdata[i])->name, folder);
    g_ptr_array_add(paths, path);
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
      sal_error(diagnostics, (SalPlace){0}, _("%s is there already. Choose another name."), path);
      return NULL;
    }
  }
  for (guint i = 0; i < files->len; i++) {
    if (write_file(files->pdata[i], paths->pdata[i], diagnostics))
      continue;
    while (i-- > 0)
      g_unlink(paths->pdata[i]);
    return NULL;
  }
  return g_ptr_array_steal_index(paths, paths->len - 1);
}

char *ae_copy_block_type(const SalBlockType *original, const char *folder, const char *name,
                         const char *title, SalDiagnostics *diagnostics) {
  if (!g_regex_match_simple("^\\w[\\w -]*$", name, 0, 0)) {
    sal_error(diagnostics, (SalPlace){0}, _("A name is made of letters, digits, spaces, - and _."));
    return NULL;
  }
  g_autofree char *xml = sal_read_text_file(original->file, diagnostics);
  g_autoptr(SalElement) root = xml ? sal_xml_parse(xml, original->file, diagnostics) : NULL;
  g_autoptr(GPtrArray) files = sal_file_list_new();
  Copy copy = {original, name, root, files};
  if (!root || (original->source && !add_code(&copy, diagnostics)))
    return NULL;
  add_icon(&copy);
  if (title)
    ae_element_set(root, "title", title);
  g_autofree char *descriptor = g_strconcat(name, ".block", NULL), *text = sal_element_to_xml(root);
  sal_add_file(files, descriptor, text, NULL);
  g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
  return write_files(files, absolute, diagnostics);
}
