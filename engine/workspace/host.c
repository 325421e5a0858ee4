#include "workspace/host.h"

#include "workspace/assignments.h"
#include "workspace/child.h"
#include "workspace/scope.h"
#include "workspace/variables_file.h"

#include <stdio.h>
#include <stdlib.h>

static bool blame_override(const SalOverride *override, SalWorkspaceError *error) {
  return sal_workspace_refuse(error, "--set %s: %s", override->name, error->message);
}

static bool is_last_of_name(const SalOverride *overrides, int count, int i) {
  return sal_find_override(overrides, count, overrides[i].name) == overrides[i].expression;
}

static bool define_override(SalScope *scope, const SalOverride *override,
                            SalWorkspaceError *error) {
  SalValue value = {0};
  const bool done =
      sal_scope_evaluate(scope, override->expression, override->name, &value, error) &&
      sal_host_put(scope, override->name, &value, error);
  sal_value_clear(&value);
  return done || blame_override(override, error);
}

static bool run_built_in(SalScope *scope, const char *statements, const SalOverride *overrides,
                         int count, SalWorkspaceError *error) {
  bool done = sal_scope_run(scope, statements, overrides, count, error);
  for (int i = 0; done && i < count; i++)
    if (is_last_of_name(overrides, count, i) && !sal_scope_get(scope, overrides[i].name))
      done = define_override(scope, &overrides[i], error);
  return done;
}

static bool assign_in_child(SalInterpreter *child, const SalOverride *override,
                            SalWorkspaceError *error) {
  const size_t size = strlen(override->name) + strlen(override->expression) + sizeof " = ;";
  char *statement = malloc(size);
  if (!statement)
    return sal_workspace_refuse(error, "out of memory");
  snprintf(statement, size, "%s = %s;", override->name, override->expression);
  const bool done = sal_interpreter_run(child, statement, error);
  free(statement);
  return done || blame_override(override, error);
}

/* An override that the text does not assign is set before the statements if it can be, for those
 * that read it, and again after them, for a script that they call. */
static bool run_in_child(SalInterpreter *child, const char *statements,
                         const SalOverride *overrides, int count, SalWorkspaceError *error) {
  bool *is_assigned = calloc((size_t)count + 1, sizeof *is_assigned);
  char *replaced = is_assigned ? sal_replace_assignments(child->language, statements, overrides,
                                                         count, is_assigned)
                               : NULL;
  bool done = replaced || sal_workspace_refuse(error, "out of memory");
  for (int i = 0; done && i < count; i++)
    done = assign_in_child(child, &overrides[i], error) || !child->fate;
  done = done && sal_interpreter_run(child, replaced, error);
  if (!done && error->line == 0 && !child->fate)
    error->line = 1;
  for (int i = 0; replaced && done && i < count; i++)
    if (!is_assigned[i] && is_last_of_name(overrides, count, i))
      done = assign_in_child(child, &overrides[i], error);
  free(replaced);
  free(is_assigned);
  return done;
}

static bool restore(SalScope *scope, const char *path, const SalOverride *overrides, int count,
                    SalWorkspaceError *error) {
  SalScope *saved = sal_scope_new_root(0);
  bool done = saved && sal_load_variables(saved, path, error);
  for (int i = 0; done && i < saved->count; i++) {
    const WsVariable *variable = saved->in_order[i];
    if (!sal_find_override(overrides, count, variable->name))
      done = sal_host_put(scope, variable->name, &variable->value, error);
  }
  sal_scope_free(saved);
  return done;
}

SalScope *sal_host_open(SalHost host, const char *statements, uint64_t seed,
                        const SalOverride *overrides, int count, SalWorkspaceError *error) {
  sal_workspace_refuse(error, "out of memory");
  SalScope *scope = sal_scope_new_root(seed);
  SalInterpreter *child = host.interpreter;
  if (!scope)
    return NULL;
  scope->interpreter = child;
  statements = statements ? statements : "";
  bool done = true;
  if (!child || !host.is_prepared)
    done = (!host.variables || restore(scope, host.variables, overrides, count, error)) &&
           (child ? sal_interpreter_seed(child, seed, error) &&
                        run_in_child(child, statements, overrides, count, error)
                  : run_built_in(scope, statements, overrides, count, error));
  if (done && sal_host_settle(scope, true, error))
    return scope;
  sal_scope_free(scope);
  return NULL;
}

static bool blame_text(const char *text, SalWorkspaceError *error) {
  for (int line = 1; line < error->line && strchr(text, '\n'); line++)
    text = strchr(text, '\n') + 1;
  text += strspn(text, " \t");
  const int length = (int)strcspn(text, "\n");
  return sal_workspace_refuse(error, "in \"%.*s%s\": %s", length > 68 ? 68 : length, text,
                              length > 68 ? "..." : "", error->message);
}

bool sal_host_run(SalScope *workspace, const char *statements, SalWorkspaceError *error) {
  if (workspace->interpreter)
    return sal_interpreter_run(workspace->interpreter, statements, error);
  return sal_scope_run(workspace, statements, NULL, 0, error) || blame_text(statements, error);
}

bool sal_host_evaluate(SalScope *workspace, const char *expression, SalValue *result,
                       SalWorkspaceError *error) {
  if (workspace->interpreter)
    return sal_interpreter_evaluate(workspace->interpreter, expression, NULL, result, error);
  /* A stream of its own each time, so that `rand` moves on. */
  char stream[32];
  snprintf(stream, sizeof stream, "%llu", (unsigned long long)workspace->evaluations++);
  return sal_scope_evaluate(workspace, expression, stream, result, error) ||
         blame_text(expression, error);
}

bool sal_host_put(SalScope *workspace, const char *name, const SalValue *value,
                  SalWorkspaceError *error) {
  if (!sal_is_variable_name(name))
    return sal_workspace_refuse(error, "\"%.80s\" cannot be the name of a variable", name);
  if (!workspace->interpreter)
    return sal_define_copy(workspace, name, value) || sal_workspace_refuse(error, "out of memory");
  if (value->text || value->logical || sal_value_length(value) != 1)
    return sal_interpreter_put(workspace->interpreter, name, value, error);
  char statement[256];
  snprintf(statement, sizeof statement, "%s = %s;", name, sal_literal_of(*value->numbers).text);
  return sal_interpreter_post(workspace->interpreter, statement, false, error);
}

bool sal_host_settle(SalScope *workspace, bool copies, SalWorkspaceError *error) {
  SalInterpreter *child = workspace->interpreter;
  if (!child || !copies)
    return !child || sal_interpreter_wait(child, error);
  sal_ws_forget_variables(workspace);
  return sal_interpreter_copy_variables(child, workspace, error);
}

bool sal_host_is_lost(const SalScope *workspace) {
  return workspace->interpreter && workspace->interpreter->fate;
}

/* The library's blocks are written in the built-in language, which therefore gets what the child
 * rejects. It also gets plain numbers and names, which spares most parameters the round trip. */
bool sal_scope_evaluate(SalScope *scope, const char *expression, const char *stream,
                        SalValue *result, SalWorkspaceError *error) {
  SalInterpreter *child = scope->interpreter;
  SalWorkspaceError ignored;
  if (!child || !expression)
    return sal_ws_evaluate_text(scope, expression, stream, result, error);
  const char *unsigned_part = expression + (*expression == '-');
  if (!unsigned_part[strspn(unsigned_part, SAL_WORKSPACE_NAME_CHARACTERS ".")] &&
      strcmp(unsigned_part, "rand") != 0 &&
      sal_ws_evaluate_text(scope, expression, stream, result, &ignored))
    return true;
  return sal_interpreter_evaluate(child, expression, scope, result, error ? error : &ignored) ||
         (!child->fate && sal_ws_evaluate_text(scope, expression, stream, result, &ignored));
}
