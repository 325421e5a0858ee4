#include "workspace/services.h"

#include "devs/simulator.h"
#include "workspace/host.h"
#include "workspace/scope.h"

#include <saltus/workspace.h>
#include <stdio.h>
#include <stdlib.h>

/* NULL once the run has failed: the first message is the one that matters. */
static SalScope *workspace_of(SalBlock *block, const char *subject) {
  if (!block->simulator->workspace)
    sal_fail(block, "there is no workspace for \"%s\"", subject);
  return block->simulator->status == SAL_OK ? block->simulator->workspace : NULL;
}

static bool check(SalBlock *block, bool is_sound, const SalWorkspaceError *error) {
  if (!is_sound)
    sal_fail(block, "%s", error->message);
  return is_sound;
}

SalArray sal_workspace_matrix(SalBlock *block, const char *expression) {
  SalScope *workspace = workspace_of(block, expression);
  SalWorkspaceError error;
  if (!workspace)
    return (SalArray){0};
  SalValue *answer = &workspace->answer;
  sal_value_clear(answer);
  if (check(block, sal_host_evaluate(workspace, expression, answer, &error), &error) &&
      answer->text)
    sal_fail(block, "\"%s\" is a text, where numbers are needed", expression);
  return (SalArray){answer->numbers, sal_value_length(answer), answer->rows, answer->columns};
}

double sal_workspace_number(SalBlock *block, const char *expression) {
  const SalArray matrix = sal_workspace_matrix(block, expression);
  if (matrix.length == 1)
    return matrix.values[0];
  sal_fail(block, "\"%s\" is a %d by %d matrix, where one number is needed", expression,
           matrix.rows, matrix.columns);
  return NAN;
}

void sal_workspace_set_matrix(SalBlock *block, const char *name, SalArray matrix) {
  SalScope *workspace = workspace_of(block, name);
  SalWorkspaceError error;
  const SalValue value = {matrix.rows, matrix.columns, (double *)matrix.values, NULL, false};
  if (matrix.rows < 0 || matrix.columns < 0 ||
      (double)matrix.rows * matrix.columns != matrix.length)
    sal_fail(block, "%s cannot be %d by %d with %d elements", name, matrix.rows, matrix.columns,
             matrix.length);
  else if (workspace)
    check(block, sal_host_put(workspace, name, &value, &error), &error);
}

void sal_workspace_set_number(SalBlock *block, const char *name, double number) {
  sal_workspace_set_matrix(block, name, (SalArray){&number, 1, 1, 1});
}

static bool leave_for_end(SalScope *workspace, SalBlock *block, const char *statements, int how) {
  const char *path = sal_path(block);
  const size_t length = strlen(statements), size = length + strlen(path) + 2;
  WsClosing *closing = calloc(1, sizeof *closing + size), **last = &workspace->closings;
  if (!closing) {
    sal_fail(block, "out of memory");
    return false;
  }
  snprintf(closing->statements, size, "%s%c%s", statements, '\0', path);
  closing->path = closing->statements + length + 1;
  closing->may_fail = how & SAL_MAY_FAIL;
  while (*last)
    last = &(*last)->next;
  *last = closing;
  return true;
}

bool sal_workspace_run(SalBlock *block, const char *statements, int how) {
  SalScope *workspace = workspace_of(block, statements);
  SalWorkspaceError error;
  if (!workspace || !statements[strspn(statements, " \t\n")])
    return workspace != NULL;
  if (how & SAL_AT_END)
    return leave_for_end(workspace, block, statements, how);
  const bool may_fail = how & SAL_MAY_FAIL;
  if (how & SAL_NOT_BLOCKING && workspace->interpreter)
    return check(block, sal_interpreter_post(workspace->interpreter, statements, may_fail, &error),
                 &error);
  if (!check(block, sal_host_settle(workspace, false, &error), &error))
    return false;
  if (sal_host_run(workspace, statements, &error))
    return true;
  (may_fail && !sal_host_is_lost(workspace) ? sal_log : sal_fail)(block, "%s", error.message);
  return false;
}

bool sal_run_closing_statements(SalScope *workspace, SalWarnFunction *warn, void *data,
                                const char **path, SalWorkspaceError *error) {
  for (const WsClosing *closing = workspace->closings; closing; closing = closing->next) {
    if (sal_host_run(workspace, closing->statements, error))
      continue;
    if (!closing->may_fail || sal_host_is_lost(workspace)) {
      *path = closing->path;
      return false;
    }
    warn(data, closing->path, error->message);
  }
  return true;
}
