#include "store/settings.h"

#include "support/language.h"

#define GROUP "editor"

static char *dup_path(void) {
  return g_build_filename(g_get_user_config_dir(), "saltus", "editor.ini", NULL);
}

static GKeyFile *load(void) {
  GKeyFile *file = g_key_file_new();
  g_autofree char *path = dup_path();
  g_key_file_load_from_file(file, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
  return file;
}

static void save(GKeyFile *file) {
  g_autofree char *path = dup_path();
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GError) error = NULL;
  g_mkdir_with_parents(folder, 0700);
  if (!g_key_file_save_to_file(file, path, &error))
    g_printerr(_("saltus: settings are not kept: %s\n"), error->message);
}

int ed_settings_get_int(const char *key, int fallback) {
  g_autoptr(GKeyFile) file = load();
  g_autoptr(GError) error = NULL;
  int value = g_key_file_get_integer(file, GROUP, key, &error);
  return error ? fallback : value;
}

void ed_settings_set_int(const char *key, int value) {
  if (ed_settings_get_int(key, !value) == value)
    return;
  g_autoptr(GKeyFile) file = load();
  g_key_file_set_integer(file, GROUP, key, value);
  save(file);
}

GStrv ed_settings_dup_list(const char *key) {
  g_autoptr(GKeyFile) file = load();
  GStrv list = g_key_file_get_string_list(file, GROUP, key, NULL, NULL);
  return list ? list : g_new0(char *, 1);
}

bool ed_settings_list_has(const char *key, const char *item) {
  g_auto(GStrv) list = ed_settings_dup_list(key);
  return g_strv_contains((const char *const *)list, item);
}

static void rewrite_list(const char *key, const char *item, bool add, guint most) {
  g_auto(GStrv) old = ed_settings_dup_list(key);
  g_autofree const char **list = g_new(const char *, g_strv_length(old) + 1);
  guint count = 0;
  if (add)
    list[count++] = item;
  for (char **other = old; *other && count < most; other++)
    if (!g_str_equal(*other, item))
      list[count++] = *other;
  g_autoptr(GKeyFile) file = load();
  g_key_file_set_string_list(file, GROUP, key, list, count);
  save(file);
}

void ed_settings_list_add(const char *key, const char *item, guint most) {
  if (g_utf8_validate(item, -1, NULL))
    rewrite_list(key, item, true, most);
}

void ed_settings_list_remove(const char *key, const char *item) {
  rewrite_list(key, item, false, G_MAXUINT);
}
