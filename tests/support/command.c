#include "support/command.h"

#include "support/paths.h"

#include <check.h>

TestRun *test_saltus(const char *folder, const char *arguments, ...) {
  va_list values;
  va_start(values, arguments);
  g_autofree char *line = g_strdup_vprintf(arguments, values);
  va_end(values);
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  return test_spawn(folder, saltus, "%s", line);
}

TestRun *test_shell(const char *folder, const char *script) {
  g_autofree char *saltus = sal_dup_path(SAL_PATH_COMMAND);
  g_autofree char *quoted = g_shell_quote(script), *program = g_shell_quote(saltus);
  return test_spawn(folder, "sh", "-c %s %s", quoted, program);
}

static const char *file_name_for(const char *model) {
  while (g_ascii_isspace(*model))
    model++;
  if (*model == '<')
    return "model.saltus";
  return g_str_has_prefix(model, "Coupled") ? "model.pdm" : "model.mo";
}

TestRun *test_saltus_on(const char *verb, const char *model, const char *options) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, file_name_for(model), model);
  return test_saltus(folder, "%s %s %s", verb, file_name_for(model), options);
}

TestTable *test_simulate_file(const char *folder, const char *file, const char *options) {
  g_autofree char *quoted = g_shell_quote(file);
  g_autoptr(TestRun) run = test_saltus(folder, "run %s -o - %s", quoted, options);
  assert_status(run, 0);
  return test_table_parse(run->out);
}

TestTable *test_simulate(const char *model, const char *options) {
  g_autofree char *folder = test_dup_scratch();
  test_write_file(folder, file_name_for(model), model);
  return test_simulate_file(folder, file_name_for(model), options);
}
