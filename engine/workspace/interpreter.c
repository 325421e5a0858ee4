/* What can be asked of the child, in terms of requests and the data file. */
#include "devs/translate.h"
#include "workspace/child.h"
#include "workspace/scope.h"
#include "workspace/value_file.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static bool ask_alone(SalInterpreter *child, const char *code, const char *subject,
                      SalWorkspaceError *error) {
  const bool done =
      sal_ws_take_turn(child, subject, error) && sal_ws_ask(child, code, subject, error);
  sal_ws_end_turn(child);
  return done;
}

bool sal_interpreter_run(SalInterpreter *child, const char *statements, SalWorkspaceError *error) {
  return ask_alone(child, statements, statements, error);
}

bool sal_interpreter_type(SalInterpreter *child, const char *statements, SalWorkspaceError *error) {
  const size_t size = strlen(child->language->echo) + strlen(statements) + 1;
  char *code = malloc(size);
  if (!code)
    return sal_workspace_refuse(error, "out of memory");
  snprintf(code, size, "%s%s", child->language->echo, statements);
  const bool done = ask_alone(child, code, statements, error);
  free(code);
  return done;
}

bool sal_interpreter_clear(SalInterpreter *child, SalWorkspaceError *error) {
  return ask_alone(child, child->language->clear, "clear", error);
}

/* Neighbouring seeds would start Scilab's linear generator on related numbers, so mix first. */
bool sal_interpreter_seed(SalInterpreter *child, uint64_t seed, SalWorkspaceError *error) {
  char code[256];
  seed = (seed + 1) * 0x9e3779b97f4a7c15U;
  seed = (seed ^ seed >> 30) * 0xbf58476d1ce4e5b9U;
  snprintf(code, sizeof code, "sal_seed = %" PRIu64 "; %s", seed >> 33, child->language->seed);
  return ask_alone(child, code, sal_translate("the seed"), error);
}

static bool check_file(bool is_sound, const SalInterpreter *child, SalWorkspaceError *error) {
  return is_sound || sal_workspace_refuse(error, "cannot exchange values with %s in %s: %s",
                                          child->language->title, child->folder, strerror(errno));
}

static bool start_writing(const SalInterpreter *child) {
  return ftruncate(child->data, 0) == 0 && lseek(child->data, 0, SEEK_SET) == 0;
}

static bool read_answer(const SalInterpreter *child, SalScope *into, SalWorkspaceError *error) {
  return check_file(lseek(child->data, 0, SEEK_SET) == 0 && sal_ws_read_values(child->data, into),
                    child, error);
}

static bool write_question(const SalInterpreter *child, const char *expression,
                           const SalScope *locals) {
  bool is_sound = start_writing(child);
  for (const SalScope *scope = locals; scope && scope->parent; scope = scope->parent)
    for (int i = 0; is_sound && i < scope->count; i++) {
      const WsVariable *local = scope->in_order[i];
      if (sal_mentions(expression, local->name) &&
          sal_scope_get(locals, local->name) == &local->value)
        is_sound = sal_ws_write_value(child->data, local->name, &local->value);
    }
  return is_sound && sal_ws_write_value(child->data, "=", &(SalValue){.text = (char *)expression});
}

bool sal_interpreter_evaluate(SalInterpreter *child, const char *expression, const SalScope *locals,
                              SalValue *result, SalWorkspaceError *error) {
  *result = (SalValue){0};
  SalScope *answer = sal_scope_new_root(0);
  if (!answer)
    return sal_workspace_refuse(error, "out of memory");
  bool done = sal_ws_take_turn(child, expression, error) &&
              check_file(write_question(child, expression, locals), child, error) &&
              sal_ws_ask(child, child->language->evaluate, expression, error) &&
              read_answer(child, answer, error);
  sal_ws_end_turn(child);
  WsVariable *value = sal_ws_find_variable(answer, "ans");
  if (done && !value)
    done = sal_workspace_refuse(error, "%s, in \"%.80s\": it is neither a real matrix nor a text",
                                child->language->title, expression);
  if (done && value) {
    *result = value->value;
    value->value = (SalValue){0};
  }
  sal_scope_free(answer);
  return done;
}

bool sal_interpreter_put(SalInterpreter *child, const char *name, const SalValue *value,
                         SalWorkspaceError *error) {
  char code[256], subject[256];
  snprintf(code, sizeof code, "%s = %s;", name, child->language->take);
  snprintf(subject, sizeof subject, "%s = ...", name);
  const bool done = sal_ws_take_turn(child, subject, error) &&
                    check_file(start_writing(child) && sal_ws_write_value(child->data, name, value),
                               child, error) &&
                    sal_ws_ask(child, code, subject, error);
  sal_ws_end_turn(child);
  return done;
}

/* Scilab takes a backslash for a slash, and any bytes for UTF-8, so it goes through a link. */
static char *name_for_child(const SalInterpreter *child, char *folder) {
  bool is_odd = false;
  for (const char *at = folder; at && *at; at++)
    is_odd |= *at == '\\' || (unsigned char)*at >= 0x80;
  if (!is_odd || strcmp(child->language->name, "scilab") != 0)
    return folder;
  char link[WS_PATH_SIZE + sizeof "/model"];
  snprintf(link, sizeof link, "%s/model", child->folder);
  unlink(link);
  if (symlink(folder, link) != 0)
    return folder;
  free(folder);
  return strdup(link);
}

bool sal_interpreter_work_beside(SalInterpreter *child, const char *file,
                                 SalWorkspaceError *error) {
  char parent[4096];
  const char *slash = strrchr(file, '/');
  snprintf(parent, sizeof parent, "%.*s.", slash ? (int)(slash + 1 - file) : 0, file);
  SalValue folder = {.text = name_for_child(child, realpath(parent, NULL))};
  const bool done =
      !folder.text || (sal_interpreter_put(child, "sal_folder", &folder, error) &&
                       sal_interpreter_run(child, "cd(sal_folder); clear sal_folder ans;", error));
  sal_value_clear(&folder);
  return done;
}

bool sal_interpreter_copy_variables(SalInterpreter *child, SalScope *into,
                                    SalWorkspaceError *error) {
  const bool done = sal_ws_take_turn(child, "who", error) &&
                    sal_ws_ask(child, child->language->list, "who", error) &&
                    read_answer(child, into, error);
  sal_ws_end_turn(child);
  return done;
}
