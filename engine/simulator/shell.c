#include "simulator/shell.h"

#include "devs/translate.h"
#include "simulator/guard.h"

#include <ctype.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static void print_error(const char *message, const char *detail) {
  fputs("error", stdout);
  sal_print_text(stdout, sal_translate(message));
  if (detail)
    sal_print_text(stdout, detail);
  putchar('\n');
}

static bool can_move(const SalSession *session) {
  if (session->status != SAL_OK)
    print_error(SAL_TEXT("the run has failed, and can only be inspected"), NULL);
  return session->status == SAL_OK;
}

static void step(SalSession *session, const char *argument) {
  uint64_t count = 1;
  if (*argument && !sal_parse_count(argument, &count)) {
    print_error(SAL_TEXT("step needs a whole number"), argument);
    return;
  }
  if (!can_move(session))
    return;
  FILE *usual = session->trace.stream;
  session->trace.stream = stdout;
  while (count > 0 && sal_session_step(session))
    count--;
  session->trace.stream = usual;
  /* If that was the last round of its instant, the instant's sample is due. */
  if (!session->stop_signal && sal_simulator_next_time(session->simulator) > session->time)
    sal_session_advance(session, session->time);
}

static void until(SalSession *session, const char *argument) {
  double time;
  if (!sal_parse_number(argument, &time))
    print_error(SAL_TEXT("until needs a time"), *argument ? argument : NULL);
  else if (time < session->time)
    print_error(SAL_TEXT("that time has passed"), argument);
  else if (can_move(session))
    sal_session_advance(session, time);
}

static void run(SalSession *session, const char *argument) {
  if (can_move(session))
    sal_session_advance(session, session->info->until);
}

typedef struct {
  const char *path;
  bool is_found;
} Inspection;

static void print_variable(void *data, const char *name, double value) {
  Inspection *inspection = data;
  inspection->is_found = true;
  fputs("state", stdout);
  sal_print_text(stdout, inspection->path);
  sal_print_text(stdout, name);
  sal_print_number(stdout, value);
  putchar('\n');
}

static void print_schedule(const SalBlock *block) {
  fputs("block", stdout);
  sal_print_text(stdout, sal_path(block));
  sal_print_number(stdout, sal_block_last_time(block));
  sal_print_number(stdout, sal_block_next_time(block));
  putchar('\n');
}

static void show(SalSession *session, const char *path) {
  Inspection inspection = {path, false};
  for (int i = 0; i < sal_simulator_block_count(session->simulator); i++) {
    SalBlock *block = sal_simulator_block(session->simulator, i);
    if (strcmp(sal_path(block), path) == 0) {
      inspection.is_found = true;
      print_schedule(block);
      sal_trace_recall(&session->trace, block, stdout);
      sal_block_inspect(block, session->time, print_variable, &inspection);
    }
  }
  sal_run_inspect(session->run, path, session->time, print_variable, &inspection);
  if (!inspection.is_found)
    print_error(SAL_TEXT("no block with a state has that path"), path);
}

static void list_blocks(SalSession *session, const char *argument) {
  for (int i = 0; i < sal_simulator_block_count(session->simulator); i++)
    print_schedule(sal_simulator_block(session->simulator, i));
}

static void list_imminent(SalSession *session, const char *argument) {
  const double next = sal_simulator_next_time(session->simulator);
  for (int i = 0; next < INFINITY && i < sal_simulator_block_count(session->simulator); i++)
    if (sal_block_next_time(sal_simulator_block(session->simulator, i)) == next)
      print_schedule(sal_simulator_block(session->simulator, i));
}

static void list_signals(SalSession *session, const char *argument) {
  double *values = calloc(session->info->signal_count + 1, sizeof *values);
  if (!values) {
    print_error(SAL_TEXT("out of memory"), NULL);
    return;
  }
  sal_run_sample(session->run, session->time, values);
  for (int i = 0; i < session->info->signal_count; i++) {
    fputs("signal", stdout);
    sal_print_text(stdout, session->info->signals[i].name);
    sal_print_number(stdout, values[i]);
    putchar('\n');
  }
  free(values);
}

static void help(SalSession *session, const char *argument);

static const struct {
  const char *name, *argument, *help;
  void (*action)(SalSession *session, const char *argument); /* NULL to leave */
} commands[] = {
    {"step", "[N]", SAL_TEXT("make one round, or N, and show what happens"), step},
    {"until", "T", SAL_TEXT("run through time T"), until},
    {"run", "", SAL_TEXT("run to the final time; Ctrl-C pauses"), run},
    {"show", "PATH", SAL_TEXT("a block's state, and the latest event at each of its ports"), show},
    {"next", "", SAL_TEXT("the atomics that are due next, with their last and next times"),
     list_imminent},
    {"imminent", "", SAL_TEXT("the same as next"), list_imminent},
    {"blocks", "", SAL_TEXT("every atomic, with its last and next times"), list_blocks},
    {"signals", "", SAL_TEXT("the recorded signals' values"), list_signals},
    {"help", "", SAL_TEXT("this list"), help},
    {"quit", "", SAL_TEXT("end the run here, and keep what was recorded"), NULL},
};
enum { COMMAND_COUNT = sizeof commands / sizeof *commands };

static void help(SalSession *session, const char *argument) {
  for (int i = 0; i < COMMAND_COUNT; i++)
    printf("help\t%-8s %-4s\t%s\n", commands[i].name, commands[i].argument,
           sal_translate(commands[i].help));
}

static char *trim(char *text) {
  size_t length = strlen(text);
  while (length > 0 && isspace((unsigned char)text[length - 1]))
    text[--length] = '\0';
  return text + strspn(text, " \t");
}

/* False to leave the shell. */
static bool obey(SalSession *session, char *line) {
  char *name = trim(line);
  char *argument = name + strcspn(name, " \t");
  if (*argument)
    *argument++ = '\0';
  argument = trim(argument);
  int i = 0;
  while (i < COMMAND_COUNT && strcmp(name, commands[i].name) != 0)
    i++;
  if (i == COMMAND_COUNT) {
    if (*name)
      print_error(SAL_TEXT("unknown command; try help"), name);
  } else if (*argument && !*commands[i].argument) {
    print_error(SAL_TEXT("this command takes no argument"), name);
  } else if (commands[i].action) {
    commands[i].action(session, argument);
  } else {
    return false;
  }
  return true;
}

/* Its last line tells a program that the reply is complete. */
static void end_reply(SalSession *session) {
  sal_session_refresh(session);
  sal_pacer_drain(session->pacer);
  const double next = sal_simulator_next_time(session->simulator);
  const bool is_done = session->time >= sal_session_end_time(session) && next > session->time;
  fputs(session->status != SAL_OK ? "failed" : is_done ? "done" : "paused", stdout);
  sal_print_number(stdout, session->time);
  sal_print_number(stdout, next);
  putchar('\n');
}

/* False at the end of the input or on SIGTERM. Ctrl-C only asks again. */
static bool read_command(SalSession *session, char **line, size_t *size) {
  while (session->stop_signal != SIGTERM) {
    if (isatty(STDIN_FILENO))
      fputs(session->stop_signal ? "\n(saltus) " : "(saltus) ", stdout);
    sal_guard_set_waiting(true);
    fflush(stdout);
    errno = 0;
    const bool has_line = getline(line, size, stdin) >= 0;
    const bool is_interrupted = !has_line && errno == EINTR;
    session->stop_signal = sal_take_stop_signal();
    sal_guard_set_waiting(false);
    if (!is_interrupted && session->stop_signal != SIGTERM) {
      session->stop_signal = 0;
      return has_line;
    }
    clearerr(stdin);
  }
  return false;
}

void sal_shell(SalSession *session) {
  char *line = NULL;
  size_t size = 0;
  if (isatty(STDIN_FILENO))
    help(session, "");
  do
    end_reply(session);
  while (read_command(session, &line, &size) && obey(session, line));
  free(line);
}
