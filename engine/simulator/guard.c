#include "simulator/guard.h"

#include "devs/translate.h"

#include <setjmp.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 2, SPARE_STACK_SIZE = 1 << 17 };

static const struct {
  int number;
  const char *what; /* NULL for a request to stop */
} guarded[] = {
    {SIGINT, NULL},
    {SIGTERM, NULL},
    {SIGALRM, SAL_TEXT("interrupted while stuck")},
    {SIGSEGV, SAL_TEXT("crash (invalid memory access)")},
    {SIGBUS, SAL_TEXT("crash (invalid memory access)")},
    {SIGFPE, SAL_TEXT("crash (integer division by zero)")},
    {SIGILL, SAL_TEXT("crash (illegal instruction)")},
    {SIGTRAP, SAL_TEXT("crash (trap)")},
    {SIGABRT, SAL_TEXT("crash (abort or failed assertion)")},
};
enum { GUARDED_COUNT = sizeof guarded / sizeof *guarded };

static struct {
  volatile sig_atomic_t stop_signal, fatal_index, is_waiting, was_suspended;
  sigjmp_buf escape;
  struct sigaction former_actions[GUARDED_COUNT], former_on_continue;
  stack_t former_stack;
  void (*rescue)(void *data, const char *what); /* NULL while not on guard */
  void *data;
  char spare_stack[SPARE_STACK_SIZE]; /* for the handler, when the crash is a stack overflow */
} guard;

static void handle(int number) {
  if (number == SIGALRM && (guard.is_waiting || !guard.stop_signal))
    return;
  int index = 0;
  while (guarded[index].number != number)
    index++;
  if (guarded[index].what) {
    guard.fatal_index = index;
    siglongjmp(guard.escape, 1);
  }
  if (!guard.stop_signal)
    alarm(PATIENCE_SECONDS);
  if (guard.stop_signal != SIGTERM)
    guard.stop_signal = number;
}

static void note_suspension(int number) { guard.was_suspended = true; }

volatile sig_atomic_t *sal_stop_flag(void) { return &guard.stop_signal; }

volatile sig_atomic_t *sal_suspension_flag(void) { return &guard.was_suspended; }

int sal_take_stop_signal(void) {
  const int number = guard.stop_signal;
  if (number) {
    alarm(0);
    guard.stop_signal = 0;
  }
  return number;
}

void sal_guard_set_waiting(bool is_waiting) { guard.is_waiting = is_waiting; }

static void stand_guard(void) {
  sigaltstack(&(stack_t){.ss_sp = guard.spare_stack, .ss_size = SPARE_STACK_SIZE},
              &guard.former_stack);
  /* Without SA_RESTART, so that the shell's wait for a command ends. */
  struct sigaction action = {.sa_handler = handle, .sa_flags = SA_ONSTACK};
  sigfillset(&action.sa_mask);
  for (int i = 0; i < GUARDED_COUNT; i++)
    sigaction(guarded[i].number, &action, &guard.former_actions[i]);
  sigaction(SIGCONT, &(struct sigaction){.sa_handler = note_suspension, .sa_flags = SA_RESTART},
            &guard.former_on_continue);
}

static void stand_down(void) {
  alarm(0);
  for (int i = 0; i < GUARDED_COUNT; i++)
    sigaction(guarded[i].number, &guard.former_actions[i], NULL);
  sigaction(SIGCONT, &guard.former_on_continue, NULL);
  sigaltstack(&guard.former_stack, NULL);
  guard.rescue = NULL;
}

static void call_rescue(const char *what) {
  void (*rescue)(void *data, const char *what) = guard.rescue;
  stand_down();
  rescue(guard.data, what);
}

static void rescue_from_exit(void) {
  if (guard.rescue)
    call_rescue(SAL_TEXT("call of exit"));
}

bool sal_guard(void (*body)(void *data), void (*rescue)(void *data, const char *what), void *data) {
  /* A closed pipe or a full quota is then a write error, and the other files are still ended. */
  signal(SIGPIPE, SIG_IGN);
  signal(SIGXFSZ, SIG_IGN);
  atexit(rescue_from_exit);
  guard.rescue = rescue;
  guard.data = data;
  if (sigsetjmp(guard.escape, true)) {
    call_rescue(guarded[guard.fatal_index].what);
    return false;
  }
  stand_guard();
  body(data);
  stand_down();
  return true;
}
