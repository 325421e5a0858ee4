#include "simulator/main.h"

#include "devs/translate.h"
#include "simulator/guard.h"
#include "simulator/shell.h"

enum { ERROR_SIZE = 2048 };

static void simulate(void *data) {
  SalSession *session = data;
  sal_session_start(session);
  if (session->status == SAL_OK && session->options->interactive)
    sal_shell(session);
  else
    sal_session_advance(session, session->info->until);
  sal_session_stop(session);
}

static void rescue(void *session, const char *what) {
  sal_session_abandon(session, what);
  sal_session_end(session);
}

static SalStatus run_program(const SalProgram *program, const SalOptions *options) {
  char error[ERROR_SIZE];
  SalRun *run = sal_run_new(program, options, error, sizeof error);
  if (!run) {
    fprintf(stderr, "%s\n", error);
    return SAL_BAD_INPUT;
  }
  SalSession session;
  if (sal_session_open(&session, run, options) && sal_guard(simulate, rescue, &session))
    sal_session_end(&session);
  sal_session_close(&session);
  sal_run_free(run);
  return session.status;
}

static bool is_standard_output(const char *path) { return path && strcmp(path, "-") == 0; }

static bool read_options(SalOptions *options, const SalProgram *program, int argc, char **argv,
                         char *error) {
  const char *const *built_in = sal_program_arguments(program);
  int count = 0;
  while (built_in && built_in[count])
    count++;
  if (!sal_options_parse(options, count, built_in, error, ERROR_SIZE) ||
      !sal_options_parse(options, argc - 1, (const char *const *)argv + 1, error, ERROR_SIZE))
    return false;
  if (options->interactive &&
      (is_standard_output(options->output) || is_standard_output(options->curves))) {
    snprintf(error, ERROR_SIZE, "%s",
             sal_translate("--interactive needs standard output; record to a file"));
    return false;
  }
  return true;
}

int sal_main(const SalProgram *program, int argc, char **argv) {
  const char *name = argc > 0 ? argv[0] : "model";
  sal_follow_language();
  SalOptions options;
  sal_options_init(&options);
  char error[ERROR_SIZE];
  SalStatus status = SAL_OK;
  /* A message or a line of the trace then reaches its reader in one piece. */
  setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
  if (!read_options(&options, program, argc, argv, error)) {
    fprintf(stderr, "%s: %s\n", name, error);
    status = SAL_BAD_INPUT;
  } else if (options.help) {
    printf(sal_translate(
               "usage: %s [OPTIONS]\n\nSimulates the model. Without -o or --plot, the CSV goes to "
               "standard output.\n\n%s"),
           name, sal_options_help());
  } else {
    status = run_program(program, &options);
  }
  sal_options_clear(&options);
  return (int)status;
}
