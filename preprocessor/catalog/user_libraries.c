#include "catalog/user_libraries.h"

#include "support/text_file.h"

static const char group[] = "Libraries";

char *sal_dup_personal_library(void) {
  return g_build_filename(g_get_user_data_dir(), "saltus", "library", NULL);
}

static char *dup_settings_path(void) {
  return g_build_filename(g_get_user_config_dir(), "saltus", "libraries.ini", NULL);
}

static GStrv get_list(GKeyFile *settings, const char *key) {
  GStrv list = g_key_file_get_string_list(settings, group, key, NULL, NULL);
  return list ? list : g_new0(char *, 1);
}

static void set_list(GKeyFile *settings, const char *key, GStrv list) {
  g_key_file_set_string_list(settings, group, key, (const char *const *)list, g_strv_length(list));
}

static GKeyFile *load_settings(void) {
  g_autofree char *path = dup_settings_path();
  GKeyFile *settings = g_key_file_new();
  g_key_file_load_from_file(settings, path, G_KEY_FILE_KEEP_COMMENTS, NULL);
  return settings;
}

SalUserLibraries sal_user_libraries_get(void) {
  g_autoptr(GKeyFile) settings = load_settings();
  return (SalUserLibraries){get_list(settings, "active"), get_list(settings, "inactive")};
}

/* Whatever else the file holds may be a newer release's, and stays. */
bool sal_user_libraries_set(const SalUserLibraries *libraries, SalDiagnostics *diagnostics) {
  g_autoptr(GKeyFile) settings = load_settings();
  set_list(settings, "active", libraries->active);
  set_list(settings, "inactive", libraries->inactive);
  g_autofree char *text = g_key_file_to_data(settings, NULL, NULL);
  g_autofree char *path = dup_settings_path();
  g_autofree char *folder = g_path_get_dirname(path);
  g_mkdir_with_parents(folder, 0700); /* if this fails, so does the write, which says why */
  return sal_write_text_file(path, text, diagnostics);
}

void sal_user_libraries_clear(SalUserLibraries *libraries) {
  g_clear_pointer(&libraries->active, g_strfreev);
  g_clear_pointer(&libraries->inactive, g_strfreev);
}
