/* A run's workspace and parameters. */
#include "devs/translate.h"
#include "program/run_state.h"
#include "simulator/number.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool take_text(const char **cursor, const char *end, SalSourceText *text) {
  char *rest = NULL;
  if (*cursor >= end)
    return false;
  text->line = (int)strtol(*cursor, &rest, 10);
  if (*rest != ' ')
    return false;
  text->text = rest + 1;
  *cursor = text->text + strlen(text->text) + 1;
  return true;
}

static bool read_values_file(SalRun *run, const char *path) {
  FILE *file = fopen(path, "rb");
  struct stat status = {0};
  if (!file)
    return sal_run_refuse(run, 0, 0, "cannot read %s: %s", path, strerror(errno));
  if (fstat(fileno(file), &status) == 0)
    run->values_file = calloc((size_t)status.st_size + 1, 1);
  size_t size = run->values_file ? fread(run->values_file, 1, (size_t)status.st_size, file) : 0;
  (void)fclose(file);
  const char *cursor = run->values_file, *end = size ? cursor + size : cursor;
  bool fits = take_text(&cursor, end, &run->file) && take_text(&cursor, end, &run->workspace);
  for (int i = 0; fits && i < run->program->block_count; i++) {
    SalSourceText block = {0};
    fits = take_text(&cursor, end, &block);
    run->blocks[i].line = block.line;
  }
  for (int i = 0; fits && i < run->program->parameter_count; i++)
    fits = take_text(&cursor, end, &run->expressions[i]);
  return (fits && cursor == end) || sal_run_refuse(run, 0, 0, "%s is for another model", path);
}

static bool find_texts(SalRun *run) {
  const SalProgram *program = run->program;
  run->file.text = program->file;
  run->workspace = (SalSourceText){program->workspace_line, program->workspace};
  for (int i = 0; i < program->block_count; i++)
    run->blocks[i].line = program->blocks[i].line;
  for (int i = 0; i < program->parameter_count; i++)
    run->expressions[i] =
        (SalSourceText){program->parameters[i].line, program->parameters[i].expression};
  if (run != run->root)
    return true;
  if (run->options->values)
    return read_values_file(run, run->options->values);
  return program->file || sal_run_refuse(run, 0, 0, "this simulator needs --values");
}

static bool name_blocks(SalRun *run) {
  for (int i = 0, parameter = 0; i < run->program->block_count; i++) {
    const SalBlockRow *block = &run->program->blocks[i];
    const char *parent = i ? run->paths[block->parent] : "", *name = block->name;
    if (run->destination && i <= SAL_SUBJECT) {
      parent = "";
      name = run->destination;
    }
    size_t size = strlen(parent) + strlen(name) + 2;
    run->paths[i] = sal_run_allocate(run, 0, size);
    if (!run->paths[i])
      return false;
    (void)snprintf(run->paths[i], size, "%s%s%s", parent, *parent ? "/" : "", name);
    run->blocks[i].first_parameter = parameter;
    parameter += block->parameter_count;
  }
  return true;
}

static const SalRule *rule_of(const SalRun *run, int parameter) {
  return &run->program->rules[run->program->parameters[parameter].rule];
}

static bool check_overrides_are_used(SalRun *run) {
  for (int i = 0; i < run->options->override_count; i++) {
    const char *name = run->options->overrides[i].name;
    bool used = sal_mentions(run->workspace.text, name);
    for (int p = 0; !used && p < run->program->parameter_count; p++) {
      const SalRule *rule = rule_of(run, p);
      used = rule->settable
                 ? strcmp(rule->name, name) == 0
                 : rule->takes <= SAL_TAKES_TEXT && sal_mentions(run->expressions[p].text, name);
    }
    for (int other = 0; !used && other < run->options->override_count; other++)
      used = sal_mentions(run->options->overrides[other].expression, name);
    if (!used)
      return sal_run_refuse(run, 0, 0,
                            "--set %s: this simulator has no such variable or parameter; one that "
                            "is computed from others can be set with saltus build",
                            name);
  }
  return true;
}

static void find_data_folder(SalRun *run) {
  char *folder = run->data_folder;
  if (run->options->data_folder)
    (void)snprintf(folder, sizeof run->data_folder, "%s", run->options->data_folder);
  else if (readlink("/proc/self/exe", folder, sizeof run->data_folder - 1) > 0)
    *strrchr(folder, '/') = '\0';
}

static bool resolve_beside_program(SalRun *run, SalValue *file) {
  const char *folder = run->data_folder;
  if (!*file->text || *file->text == '/' || !*folder)
    return true;
  size_t size = strlen(folder) + strlen(file->text) + 2;
  char *path = sal_run_allocate(run, 0, size);
  if (!path)
    return false;
  (void)snprintf(path, size, "%s/%s", folder, file->text);
  free(file->text);
  file->text = path;
  return true;
}

static bool evaluate_one(SalRun *run, int block, int parameter, SalScope *scope) {
  const SalParameterRow *row = &run->program->parameters[parameter];
  const SalRule *rule = rule_of(run, parameter);
  const SalSourceText *source = &run->expressions[parameter];
  const char *expression = source->text;
  SalValue *value = &run->values[parameter];
  SalWorkspaceError error;
  if (rule->settable &&
      sal_find_override(run->options->overrides, run->options->override_count, rule->name))
    expression = rule->name;
  SalNumberText number;
  for (const SalArgument *given = run->arguments; block == SAL_SUBJECT && given && given->name;
       given++)
    if (strcmp(given->name, rule->name) == 0) {
      number = sal_number_text(given->value);
      expression = given->text ? given->text : number.text;
    }
  if (!sal_evaluate_parameter(scope, rule, expression, run->paths[block], value, &error))
    return sal_run_refuse(run, source->line, block,
                          block ? SAL_TEXT("parameter %s") : SAL_TEXT("experiment %s"),
                          error.message);
  if (sal_fingerprint(value, row->pin) != row->fingerprint && run != run->root)
    return sal_run_refuse(run, 0, block,
                          "parameter %s: this value changes the type's structure; make it the "
                          "default of a type of its own",
                          rule->name);
  if (sal_fingerprint(value, row->pin) != row->fingerprint)
    return sal_run_refuse(run, source->line, block, "parameter %s: %s", rule->name,
                          sal_translate(SAL_CHANGES_STRUCTURE));
  return rule->takes != SAL_TAKES_FILE || resolve_beside_program(run, value);
}

/* The seed comes before the workspace, whose `rand` it decides. */
static bool open_workspace(SalRun *run) {
  SalWorkspaceError error;
  SalScope *empty = sal_scope_new_root(0);
  bool seeded = empty && evaluate_one(run, 0, SAL_EXPERIMENT_SEED, empty);
  sal_scope_free(empty);
  if (!seeded)
    return false;
  run->seed = run->options->has_seed ? run->options->seed
                                     : (uint64_t)run->values[SAL_EXPERIMENT_SEED].numbers[0];
  sal_value_clear(&run->values[SAL_EXPERIMENT_SEED]);
  const SalOptions *options = run->options;
  if (!sal_options_reach_interpreter(options, run->file.text, run->workspace.text,
                                     &run->interpreter, &error))
    return sal_run_refuse(run, run->workspace.line, 0, "workspace: %s", error.message);
  run->blocks[0].scope = sal_host_open(
      (SalHost){run->interpreter, options->variables, options->is_prepared}, run->workspace.text,
      run->seed, options->overrides, options->override_count, &error);
  return run->blocks[0].scope ||
         sal_run_refuse(run, error.line ? run->workspace.line + error.line - 1 : 0, 0,
                        error.line ? SAL_TEXT("workspace: %s") : "%s", error.message);
}

static bool evaluate_block(SalRun *run, int index) {
  const SalBlockRow *row = &run->program->blocks[index];
  SalRunBlock *block = &run->blocks[index];
  SalScope *around = run->blocks[row->parent].scope;
  bool has_scope = index > 0 && row->role != SAL_EQUATIONS && row->role != SAL_ATOMIC;
  if (has_scope && !(block->scope = sal_scope_new(around)))
    return sal_run_refuse(run, 0, 0, "out of memory");
  for (int i = block->first_parameter; i < block->first_parameter + row->parameter_count; i++) {
    if (!evaluate_one(run, index, i, around))
      return false;
    if (has_scope && !sal_define_copy(block->scope, rule_of(run, i)->name, &run->values[i]))
      return sal_run_refuse(run, 0, 0, "out of memory");
  }
  return true;
}

bool sal_run_evaluate(SalRun *run) {
  const SalProgram *program = run->program;
  find_data_folder(run);
  run->expressions = sal_run_allocate(run, program->parameter_count, sizeof *run->expressions);
  run->values = sal_run_allocate(run, program->parameter_count, sizeof *run->values);
  run->blocks = sal_run_allocate(run, program->block_count, sizeof *run->blocks);
  run->paths = sal_run_allocate(run, program->block_count, sizeof *run->paths);
  bool ok = run->expressions && run->values && run->blocks && run->paths && find_texts(run) &&
            name_blocks(run);
  const bool is_part = run != run->root;
  if (ok && is_part)
    run->blocks[0].scope = run->root->blocks[0].scope;
  else
    ok = ok && check_overrides_are_used(run) && open_workspace(run);
  for (int i = is_part; ok && i < program->block_count; i++)
    ok = evaluate_block(run, i);
  return ok;
}
