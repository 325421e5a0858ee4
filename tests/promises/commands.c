/* Replays a release's commands.txt against today's command, headers and engine. */
#include "build/compiler.h"
#include "promises/cases.h"
#include "support/config.h"

#include <math.h>

static bool starts_number(const char *text) { return g_ascii_isdigit(text[*text == '-']); }

static bool agrees(const char *text, const char *expected) {
  while (*text && *expected)
    if (starts_number(text) && starts_number(expected)) {
      double number = g_ascii_strtod(text, (char **)&text);
      if (fabs(number - g_ascii_strtod(expected, (char **)&expected)) > 1e-4)
        return false;
    } else if (*text++ != *expected++) {
      return false;
    }
  return *text == *expected;
}

/* Returns the last line of the command's output. */
static char **replay(const char *folder, char **line) {
  const char *command = *line + strlen("$ ");
  g_autoptr(GString) expected = g_string_new(NULL);
  while (line[1] && *line[1])
    g_string_append_printf(expected, "%s\n", *++line);
  g_autofree char *script = g_strconcat("exec 2>&1; ", command, NULL);
  g_autofree char *quoted = g_shell_quote(script);
  g_autoptr(TestRun) run = test_spawn(folder, "sh", "-c %s", quoted);
  ck_assert_msg(run->status == 0 && agrees(run->out, expected->str),
                "%s\nended with status %d and printed:\n%.1500s\nin place of:\n%s", command,
                run->status, run->out, expected->str);
  return line;
}

/* As if it were installed; SALTUS_FLAGS stands for what pkg-config would give. */
static void find_saltus(void) {
  g_autofree char *path =
      g_strconcat(TEST_BUILD_ROOT "/preprocessor/command:", g_getenv("PATH"), NULL);
  g_setenv("PATH", path, TRUE);
  g_setenv("CPATH", TEST_SOURCE_ROOT "/engine/include", TRUE);
  g_setenv("LIBRARY_PATH", TEST_BUILD_ROOT "/engine:" TEST_BUILD_ROOT "/engine/ode", TRUE);
  g_setenv("SALTUS_FLAGS",
           SAL_ENGINE_FLAGS " -lsaltus-ode -lsaltus " SAL_ODE_LIBRARIES " -lm -pthread", TRUE);
}

START_TEST(the_commands_of_0_1_give_their_results) {
  g_autofree char *folder = dup_release("release-0.1");
  g_autofree char *text = test_read_file(folder, "commands.txt");
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  int count = 0;
  find_saltus();
  for (char **line = lines; *line; line++)
    if (g_str_has_prefix(*line, "$ ")) {
      line = replay(folder, line);
      count++;
    }
  ck_assert_int_eq(count, 24);
}
END_TEST

void add_command_tests(Suite *suite) {
  TCase *tcase = test_case_new(suite, "commands");
  tcase_set_timeout(tcase, 500);
  tcase_add_test(tcase, the_commands_of_0_1_give_their_results);
}
