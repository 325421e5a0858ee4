#include "support/paths.h"

#include "support/config.h"

static const struct {
  const char *uninstalled, *installed;
} paths[] = {
    [SAL_PATH_LIBRARY] = {SAL_SOURCE_ROOT "/library", SAL_DATA_DIR "/blocks"},
    [SAL_PATH_DATA] = {SAL_SOURCE_ROOT "/data", SAL_DATA_DIR},
    [SAL_PATH_ENGINE_SOURCES] = {SAL_SOURCE_ROOT "/engine", SAL_DATA_DIR "/engine"},
    [SAL_PATH_ENGINE_ARCHIVE] = {SAL_BUILD_ROOT "/engine/libsaltus.a", SAL_LIB_DIR "/libsaltus.a"},
    [SAL_PATH_ODE_ARCHIVE] = {SAL_BUILD_ROOT "/engine/ode/libsaltus-ode.a",
                              SAL_LIB_DIR "/libsaltus-ode.a"},
    [SAL_PATH_COMMAND] = {SAL_BUILD_ROOT "/preprocessor/command/saltus", "bin/saltus"},
    [SAL_PATH_EDITOR] = {SAL_BUILD_ROOT "/editor/saltus-editor", "bin/saltus-editor"},
    [SAL_PATH_ATOMIC_EDITOR] = {SAL_BUILD_ROOT "/atomic-editor/saltus-atomic-editor",
                                "bin/saltus-atomic-editor"},
    [SAL_PATH_LOCALE] = {SAL_BUILD_ROOT "/po", SAL_LOCALE_DIR},
    [SAL_PATH_MANUAL] = {SAL_SOURCE_ROOT "/docs", SAL_MANUAL_DIR},
};

char *sal_dup_path(SalPath which) {
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  if (!program)
    return g_strdup(paths[which].uninstalled);
  g_autofree char *folder = g_path_get_dirname(program);
  g_autofree char *prefix = g_path_get_dirname(folder);
  g_autofree char *library = g_build_filename(prefix, paths[SAL_PATH_LIBRARY].installed, NULL);
  if (!g_file_test(library, G_FILE_TEST_IS_DIR))
    return g_strdup(paths[which].uninstalled);
  return g_build_filename(prefix, paths[which].installed, NULL);
}
