#include "devs/simulator.h"
#include "powerdevs/adapter.h"
#include "realtime/state.h"
#include "workspace/host.h"

#include <saltus/workspace.h>
#include <unistd.h>

/* An empty expression, or a failure, gives an empty value. There is no block outside an atomic's
 * functions, as in the constructor of a static object. */
static SalArray evaluate(const char *expression) {
  SalBlock *block = sal_powerdevs_block();
  return block && expression[strspn(expression, " \t")] ? sal_workspace_matrix(block, expression)
                                                        : (SalArray){0};
}

void sal_powerdevs_get(const char *expression, int rows, int columns, double *numbers) {
  const SalArray value = evaluate(expression);
  for (int i = 0; i < rows * columns; i++) {
    const int index = rows == 1 ? i : i % columns * value.rows + i / columns;
    numbers[i] = value.values && index < value.length ? value.values[index] : 0;
  }
}

void sal_powerdevs_measure(const char *expression, int *rows, int *columns) {
  const SalArray value = evaluate(expression);
  *rows = value.rows;
  *columns = value.columns;
}

void sal_powerdevs_put(const char *name, double number) {
  if (sal_powerdevs_block())
    sal_workspace_set_number(sal_powerdevs_block(), name, number);
}

/* Such statements often plot, which should not cost the user the run. */
double sal_powerdevs_execute(const char *statements, bool waits) {
  SalBlock *block = sal_powerdevs_block();
  const int how = SAL_MAY_FAIL | (waits ? SAL_BLOCKING : SAL_NOT_BLOCKING);
  SalValue answer = {0};
  SalWorkspaceError error;
  if (block && sal_workspace_run(block, statements, how) && waits)
    sal_host_evaluate(block->simulator->workspace, "ans", &answer, &error);
  const double number = sal_value_length(&answer) > 0 ? answer.numbers[0] : 0;
  sal_value_clear(&answer);
  return number;
}

/* NULL unless there is a thread that writes. */
static SalPacer *deferring_pacer(void) {
  const SalBlock *block = sal_powerdevs_block();
  SalPacer *pacer = block ? block->simulator->pacer : NULL;
  return pacer && pacer->ring ? pacer : NULL;
}

static void write_later(void *unused, const void *bytes, size_t size) {
  const int *file = bytes;
  if (write(*file, file + 1, size - sizeof *file) < 0)
    perror("PDFileWrite");
}

static void close_later(void *unused, const void *file, size_t size) { close(*(const int *)file); }

long sal_powerdevs_write(int file, const char *bytes, int size) {
  SalPacer *pacer = deferring_pacer();
  if (!pacer || size < 0)
    return write(file, bytes, size);
  struct {
    int file;
    char bytes[BUFSIZ];
  } part = {.file = file};
  for (int done = 0; done < size; done += BUFSIZ) {
    const size_t length = size - done < BUFSIZ ? size - done : BUFSIZ;
    memcpy(part.bytes, bytes + done, length);
    if (!sal_pacer_defer(pacer, write_later, NULL, &part, sizeof file + length))
      return -1;
  }
  return size;
}

void sal_powerdevs_close(int file) {
  sal_pacer_defer(deferring_pacer(), close_later, NULL, &file, sizeof file);
}
