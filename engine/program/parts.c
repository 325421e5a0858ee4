/* Changing structure in a generated program. A type that controllers create is a small program of
 * its own, whose block 1 is of that type; each creation is a run of it that shares the workspace.
 */
#include "devs/model.h"
#include "program/run_state.h"

#include <stdlib.h>
#include <string.h>

static void release(void *data) {
  SalRun *run = data, *root = run->root;
  *(run->previous_part ? &run->previous_part->next_part : &root->next_part) = run->next_part;
  if (run->next_part)
    run->next_part->previous_part = run->previous_part;
  for (int i = 0; run->kernels && i < run->plan->kernel_count; i++)
    if (run->kernels[i]) {
      root->ended_steps += sal_kernel_steps(run->kernels[i]);
      root->ended_events +=
          sal_kernel_events(run->kernels[i]) - sal_kernel_transitions(run->kernels[i]);
    }
  run->model = NULL;
  if (run->blocks)
    run->blocks[0].scope = NULL;
  sal_run_free(run);
}

static bool takes(const SalRun *run, const char *name) {
  const SalProgram *program = run->program;
  const int first = program->blocks[0].parameter_count;
  for (int i = first; i < first + program->blocks[SAL_SUBJECT].parameter_count; i++)
    if (strcmp(program->rules[program->parameters[i].rule].name, name) == 0)
      return true;
  return false;
}

static bool check_arguments(SalRun *run) {
  for (const SalArgument *argument = run->arguments; argument->name; argument++)
    if (!takes(run, argument->name))
      return sal_run_refuse(run, 0, 0, "%s has no parameter \"%s\"", run->program->name,
                            argument->name);
  return true;
}

/* Its creator's method and quanta stand for the experiment's. */
static bool inherit_settings(SalRun *run, const SalRunBlock *creator) {
  for (int i = SAL_EXPERIMENT_METHOD; i <= SAL_EXPERIMENT_DQMIN; i++)
    if (!sal_copy_value(&run->values[i],
                        sal_run_setting(creator->run, (int)(creator - creator->run->blocks), i)))
      return sal_run_refuse(run, 0, 0, "out of memory");
  return true;
}

static void build_part(SalModel *part, const SalArgument *arguments, void *program) {
  const SalRunBlock *creator = part->creator_tag;
  SalRun *root = creator->run->root, *run = malloc(sizeof *run);
  char error[SAL_MESSAGE_SIZE] = "out of memory";
  if (run) {
    *run = (SalRun){.program = program,
                    .options = root->options,
                    .error = error,
                    .error_size = sizeof error,
                    .model = part,
                    .root = root,
                    .next_part = root->next_part,
                    .destination = part->destination,
                    .arguments = arguments};
    if (run->next_part)
      run->next_part->previous_part = run;
    root->next_part = run;
    sal_model_on_free(part, release, run);
  }
  if (!run || part->error[0] || !check_arguments(run) || !sal_run_evaluate(run) ||
      !inherit_settings(run, creator) || !sal_run_assemble(run))
    sal_model_reject(part, "%s", error);
}

static bool is_junction(const SalBlockRow *row) {
  return row->role == SAL_INPORT || row->role == SAL_OUTPORT;
}

/* Numbers each coupled block's junctions, and names its ports after them. */
static void name_ports(SalRun *run) {
  const SalProgram *program = run->program;
  for (int i = 1; i < program->block_count; i++) {
    const SalBlockRow *row = &program->blocks[i];
    if (is_junction(row))
      run->blocks[i].port = run->blocks[row->parent].port_counts[row->role == SAL_OUTPORT]++;
  }
  for (int i = 0; i < program->block_count; i++) {
    const SalBlockRow *row = &program->blocks[i];
    SalRunBlock *block = &run->blocks[i];
    const int inputs = block->port_counts[0], count = inputs + block->port_counts[1];
    if (count > 0)
      block->port_names = sal_model_allocate(run->model, (count + 2) * sizeof(const char *));
    const SalRunBlock *parent = &run->blocks[row->parent];
    if (is_junction(row) && parent->port_names)
      parent
          ->port_names[block->port + (row->role == SAL_OUTPORT ? parent->port_counts[0] + 1 : 0)] =
          row->name;
  }
}

void sal_run_allow_changes(SalRun *run) {
  const SalProgram *program = run->program;
  bool may_change = run != run->root;
  for (int i = 1; i < program->block_count; i++)
    may_change |= program->blocks[i].atomic && program->blocks[i].atomic->is_controller;
  if (!may_change)
    return;
  name_ports(run);
  for (int i = 0; i < program->block_count; i++) {
    const SalAtomicRow *atomic = program->blocks[i].atomic;
    SalRunBlock *block = &run->blocks[i];
    block->run = run;
    if (block->port_names)
      sal_set_ports(run->model, block->component, block->port_names,
                    block->port_names + block->port_counts[0] + 1);
    if (atomic)
      sal_set_ports(run->model, block->component, atomic->inputs, atomic->outputs);
    if (atomic && atomic->is_controller)
      sal_set_tagged_controller(run->model, block->component, block);
  }
  for (const SalProgram *const *part = program->parts; part && *part; part++)
    sal_define_type(run->model, (*part)->name, build_part, (void *)*part);
}

SalPort sal_run_port(const SalRun *run, int end, int port, bool is_output) {
  if (end < 0)
    return (SalPort){run->kernel_components[-1 - end], port, is_output};
  const SalBlockRow *row = &run->program->blocks[end];
  if (is_junction(row))
    return (SalPort){run->blocks[row->parent].component, run->blocks[end].port,
                     row->role == SAL_OUTPORT};
  return (SalPort){run->blocks[end].component, port, is_output};
}
