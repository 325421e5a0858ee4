#include "build/compiler.h"

#include "build/inputs.h"
#include "support/config.h"
#include "support/paths.h"

#include <string.h>

static const char *setting(const char *name, const char *otherwise) {
  const char *value = g_getenv(name);
  return value && *value ? value : otherwise;
}

SalCompiler *sal_compiler_find(SalDiagnostics *diagnostics) {
  g_autoptr(SalCompiler) compiler = g_new0(SalCompiler, 1);
  g_autofree char *command = g_strjoin(" ", setting("CC", "cc"), SAL_C_FLAGS, SAL_ENGINE_FLAGS,
                                       setting("CFLAGS", ""), NULL);
  g_autofree char *program = g_shell_parse_argv(command, NULL, &compiler->command, NULL)
                                 ? g_find_program_in_path(compiler->command[0])
                                 : NULL;
  if (!program) {
    sal_error(diagnostics, (SalPlace){0},
              "there is no C compiler \"%s\"; install one (on Debian, the package gcc), or name "
              "yours in CC",
              setting("CC", "cc"));
    return NULL;
  }
  g_free(compiler->command[0]);
  compiler->command[0] = g_canonicalize_filename(program, NULL);
  compiler->engine_sources = sal_dup_path(SAL_PATH_ENGINE_SOURCES);
  compiler->engine_archive = sal_dup_path(SAL_PATH_ENGINE_ARCHIVE);
  GString *identity = g_string_new(command);
  static const char *const variables[] = {
      "CXX", "CXXFLAGS", "CPATH", "C_INCLUDE_PATH", "CPLUS_INCLUDE_PATH", "LIBRARY_PATH"};
  for (size_t i = 0; i < G_N_ELEMENTS(variables); i++)
    g_string_append_printf(identity, "\n%s", setting(variables[i], ""));
  sal_add_stamp(identity, compiler->command[0]);
  sal_add_stamp(identity, compiler->engine_archive);
  g_autofree char *ode_archive = sal_dup_path(SAL_PATH_ODE_ARCHIVE);
  sal_add_stamp(identity, ode_archive);
  compiler->identity = g_string_free(identity, FALSE);
  return g_steal_pointer(&compiler);
}

void sal_compiler_free(SalCompiler *compiler) {
  if (!compiler)
    return;
  g_strfreev(compiler->command);
  g_free(compiler->engine_sources);
  g_free(compiler->engine_archive);
  g_free(compiler->identity);
  g_free(compiler);
}

GPtrArray *sal_dup_link_flags(const SalProject *project, SalDiagnostics *diagnostics) {
  g_autofree char *archive = sal_dup_path(SAL_PATH_ODE_ARCHIVE);
  if (project->uses_solvers && !g_file_test(archive, G_FILE_TEST_EXISTS)) {
    sal_error(diagnostics, (SalPlace){0},
              "rk45, adams, bdf and hybrid atomics need SUNDIALS, and Saltus was built without it; "
              "install it (on Debian, libsundials-dev and libsuitesparse-dev) and build again");
    return NULL;
  }
  GPtrArray *flags = g_ptr_array_copy(project->link_flags, (GCopyFunc)(GCallback)g_strdup, NULL);
  g_auto(GStrv) libraries = g_strsplit(SAL_ODE_LIBRARIES, " ", -1);
  if (project->uses_solvers)
    g_ptr_array_add(flags, g_steal_pointer(&archive));
  for (char **library = libraries; project->uses_solvers && *library; library++)
    g_ptr_array_add(flags, g_strdup(*library));
  return flags;
}

static GSubprocess *start(GStrvBuilder *arguments, const char *folder, GSubprocessFlags flags,
                          SalDiagnostics *diagnostics) {
  g_auto(GStrv) command = g_strv_builder_end(arguments);
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
      flags | G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  g_autoptr(GError) error = NULL;
  g_subprocess_launcher_set_cwd(launcher, folder);
  /* Its messages are read below, so they must be in English. */
  g_subprocess_launcher_setenv(launcher, "LC_ALL", "C", TRUE);
  /* A build's temporary files go away with its workshop, even after a kill. */
  if (!(flags & G_SUBPROCESS_FLAGS_STDIN_PIPE))
    g_subprocess_launcher_setenv(launcher, "TMPDIR", ".", TRUE);
  GSubprocess *process =
      g_subprocess_launcher_spawnv(launcher, (const char *const *)command, &error);
  if (!process)
    sal_error(diagnostics, (SalPlace){0}, "cannot run the C compiler: %s", error->message);
  return process;
}

static bool add_cxx_command(GStrvBuilder *arguments, const SalCompiler *compiler,
                            SalDiagnostics *diagnostics) {
  g_autofree char *line = g_strjoin(" ", setting("CXX", "c++"), SAL_CXX_FLAGS, SAL_ENGINE_FLAGS,
                                    setting("CXXFLAGS", ""), NULL);
  g_auto(GStrv) command = NULL;
  g_autofree char *program =
      g_shell_parse_argv(line, NULL, &command, NULL) ? g_find_program_in_path(command[0]) : NULL;
  if (!program) {
    sal_error(diagnostics, (SalPlace){0},
              "the model has PowerDEVS atomics in C++, but there is no C++ compiler \"%s\"; "
              "install one (on Debian, the package g++), or name yours in CXX",
              setting("CXX", "c++"));
    return false;
  }
  g_autofree char *absolute = g_canonicalize_filename(program, NULL);
  g_autofree char *adapter =
      g_build_filename(compiler->engine_sources, "powerdevs", "include", NULL);
  g_strv_builder_add(arguments, absolute);
  g_strv_builder_addv(arguments, (const char **)command + 1);
  g_strv_builder_add_many(arguments, "-I", adapter, NULL);
  return true;
}

static void add_common_flags(GStrvBuilder *arguments, const SalCompiler *compiler) {
  g_autofree char *public_headers = g_build_filename(compiler->engine_sources, "include", NULL);
  g_strv_builder_add_many(arguments, "-pipe", "-Werror=implicit-function-declaration",
                          "-Werror=return-type", "-Werror=int-conversion",
                          "-Werror=incompatible-pointer-types", "-I", compiler->engine_sources,
                          "-I", public_headers, NULL);
}

GSubprocess *sal_start_checking(const SalCompiler *compiler, const char *folder,
                                SalDiagnostics *diagnostics) {
  g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
  g_strv_builder_addv(arguments, (const char **)compiler->command);
  /* The compiler would look for the indentation in the file as it was last saved. */
  g_strv_builder_add_many(arguments, "-Wall", "-Wno-misleading-indentation", NULL);
  add_common_flags(arguments, compiler);
  g_strv_builder_add_many(arguments, "-O0", "-S", "-x", "c", "-", "-o", "/dev/null", NULL);
  return start(arguments, folder, G_SUBPROCESS_FLAGS_STDIN_PIPE, diagnostics);
}

GSubprocess *sal_start_compiling(const SalCompiler *compiler, const char *folder,
                                 const SalUnit *unit, const char *object,
                                 SalDiagnostics *diagnostics) {
  g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
  if (!sal_unit_is_cxx(unit))
    g_strv_builder_addv(arguments, (const char **)compiler->command);
  else if (!add_cxx_command(arguments, compiler, diagnostics))
    return NULL;
  if (unit->is_shared)
    g_strv_builder_add(arguments, "-fPIC");
  add_common_flags(arguments, compiler);
  if (!strstr(setting(sal_unit_is_cxx(unit) ? "CXXFLAGS" : "CFLAGS", ""), "-O"))
    g_strv_builder_add(arguments, sal_optimisation_of(unit));
  g_strv_builder_add_many(arguments, "-MD", "-c", sal_unit_name(unit), "-o", object, NULL);
  return start(arguments, folder, 0, diagnostics);
}

GSubprocess *sal_start_linking(const SalCompiler *compiler, const char *folder,
                               const GPtrArray *objects, const GPtrArray *flags,
                               const char *program, SalDiagnostics *diagnostics) {
  g_autoptr(GStrvBuilder) arguments = g_strv_builder_new();
  g_strv_builder_addv(arguments, (const char **)compiler->command);
  g_strv_builder_add_many(arguments, "-Wl,-S", "-o", program, NULL);
  for (guint i = 0; i < objects->len; i++)
    g_strv_builder_add(arguments, objects->pdata[i]);
  g_strv_builder_add(arguments, compiler->engine_archive);
  for (guint i = 0; i < flags->len; i++)
    g_strv_builder_add(arguments, flags->pdata[i]);
  g_strv_builder_add_many(arguments, "-pthread", "-lm", NULL);
  return start(arguments, folder, 0, diagnostics);
}

/* Returns how many errors the output has a place for. */
static int report_places(const char *output, SalDiagnostics *diagnostics) {
  g_autoptr(GRegex) pattern = g_regex_new(SAL_COMPILER_MESSAGE, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  int errors = 0;
  for (g_regex_match(pattern, output, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    SalPlace place = {parts[1], (int)g_ascii_strtoll(parts[2], NULL, 10), NULL};
    bool is_error = g_str_equal(parts[4], "error");
    errors += is_error;
    (is_error ? sal_error : sal_warning)(diagnostics, place, "%s", parts[5]);
  }
  return errors;
}

bool sal_finish_compiler(GSubprocess *process, SalDiagnostics *diagnostics) {
  g_autoptr(GBytes) bytes = NULL;
  if (g_subprocess_communicate(process, NULL, NULL, &bytes, NULL, NULL) &&
      g_subprocess_get_successful(process))
    return true;
  g_autofree char *output =
      bytes && g_bytes_get_size(bytes)
          ? g_utf8_make_valid(g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes))
          : g_strdup(_("it gave no reason"));
  if (report_places(output, diagnostics) == 0)
    sal_error(diagnostics, (SalPlace){0}, "the C compiler failed: %s", g_strchomp(output));
  return false;
}
