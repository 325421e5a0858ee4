#include "devs/simulator.h"
#include "powerdevs/adapter.h"
#include "workspace/workspace.h"

#include <stdlib.h>

/* NULL outside an atomic's functions, as in the constructor of a static object. */
static SalScope *workspace(void) {
  const SalBlock *block = sal_powerdevs_block();
  return block ? block->simulator->workspace : NULL;
}

/* An empty expression, or a failure, gives an empty value. */
static SalValue evaluate(const char *expression) {
  SalBlock *block = sal_powerdevs_block();
  SalValue value = {0};
  SalWorkspaceError error;
  if (!workspace() || !expression[strspn(expression, " \t")])
    return value;
  if (!sal_scope_evaluate(workspace(), expression, sal_path(block), &value, &error)) {
    sal_fail(block, "it asks the workspace for \"%s\": %s", expression, error.message);
    return (SalValue){0};
  }
  if (value.text)
    sal_fail(block, "it asks the workspace for a number, but %s is a text", expression);
  return value;
}

void sal_powerdevs_get(const char *expression, int rows, int columns, double *numbers) {
  SalValue value = evaluate(expression);
  for (int i = 0; i < rows * columns; i++) {
    const int index = rows == 1 ? i : i % columns * value.rows + i / columns;
    numbers[i] = index < sal_value_length(&value) ? value.numbers[index] : 0;
  }
  sal_value_clear(&value);
}

void sal_powerdevs_measure(const char *expression, int *rows, int *columns) {
  SalValue value = evaluate(expression);
  *rows = value.rows;
  *columns = value.columns;
  sal_value_clear(&value);
}

void sal_powerdevs_put(const char *name, double number) {
  if (!workspace())
    return;
  SalValue value = {.rows = 1, .columns = 1, .numbers = malloc(sizeof number)};
  if (value.numbers)
    *value.numbers = number;
  if (!value.numbers || !sal_scope_set(workspace(), name, &value))
    sal_fail(sal_powerdevs_block(), "out of memory");
}

/* Such statements often plot or print, which should not cost the user the run. */
void sal_powerdevs_execute(const char *statements) {
  SalWorkspaceError error;
  if (workspace() && !sal_scope_run(workspace(), statements, NULL, 0, &error))
    sal_log(sal_powerdevs_block(), "\"%s\" was not run: %s", statements, error.message);
}
