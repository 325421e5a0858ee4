/* From a program's tables and a run's values to a simulator. */
#include "devs/simulator.h"
#include "program/run_state.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const SalValue *sal_run_setting(const SalRun *run, int block, int setting) {
  const SalProgram *program = run->program;
  const char *name = program->rules[program->parameters[setting].rule].name;
  int first = run->blocks[block].first_parameter;
  for (int i = first; i < first + program->blocks[block].parameter_count; i++) {
    const SalRule *rule = &program->rules[program->parameters[i].rule];
    const SalValue *value = &run->values[i];
    if (rule->optional && strcmp(rule->name, name) == 0 &&
        (value->text ? *value->text : sal_value_length(value) > 0))
      return value;
  }
  return block ? sal_run_setting(run, program->blocks[block].parent, setting)
               : &run->values[setting];
}

static bool set_quantum(SalRun *run, SalArray *quantum, const SalValue *value, double option) {
  int length = isnan(option) ? sal_value_length(value) : 1;
  double *numbers = sal_run_allocate(run, length, sizeof *numbers);
  for (int i = 0; numbers && i < length; i++)
    numbers[i] = (isnan(option) ? value->numbers[i] : option) / run->options->refine;
  *quantum = (SalArray){numbers, length, length, 1};
  return numbers != NULL;
}

static bool choose_quantizations(SalRun *run) {
  const SalOptions *options = run->options;
  for (int i = 0; i < run->program->block_count; i++) {
    SalQuantization *quantization = &run->quantizations[i];
    quantization->method =
        options->method ? options->method
                        : sal_method_find(sal_run_setting(run, i, SAL_EXPERIMENT_METHOD)->text);
    if (!quantization->method)
      return sal_run_refuse(run, run->blocks[i].line, i, "unknown method");
    if (!set_quantum(run, &quantization->dqrel, sal_run_setting(run, i, SAL_EXPERIMENT_DQREL),
                     options->dqrel) ||
        !set_quantum(run, &quantization->dqmin, sal_run_setting(run, i, SAL_EXPERIMENT_DQMIN),
                     options->dqmin))
      return false;
  }
  return true;
}

/* The highest order among the quantized states; with none, that of the experiment. */
static int order_of(const SalRun *run) {
  int order = 0;
  for (int i = 0; i < run->plan->kernel_count; i++) {
    const SalKernelRow *kernel = &run->plan->kernels[i];
    for (int v = 0; v < kernel->variable_count; v++) {
      const SalMethod *own = run->quantizations[kernel->variables[v].block].method;
      if (kernel->variables[v].storage == SAL_STATE && !sal_method_group(own) && own->order > order)
        order = own->order;
    }
  }
  return order ? order : run->quantizations[0].method->order;
}

/* Gives a hybrid atomic the method of `block`, or rk45 in place of QSS. */
static bool choose_solver(SalRun *run, SalComponent atomic, int block) {
  const SalQuantization *chosen = &run->quantizations[block];
  const int group = sal_method_group(chosen->method);
  const SalSolver *solver = run->root->program->solvers[group ? group : 1];
  if (!solver)
    return sal_run_refuse(run, 0, 0,
                          "this simulator was built without SUNDIALS; give --method %s to saltus "
                          "build",
                          chosen->method->name);
  sal_set_solver(run->model, atomic, solver, chosen->dqrel.values[0], chosen->dqmin.values[0]);
  return true;
}

/* A part is one component: its subject, or for equations a coupled model around their kernel. */
static bool add_blocks(SalRun *run) {
  const bool is_part = run != run->root;
  if (is_part && run->program->blocks[SAL_SUBJECT].role == SAL_EQUATIONS)
    run->blocks[0].component = sal_add_coupled(run->model, SAL_ROOT, "");
  for (int i = 1; i < run->program->block_count; i++) {
    const SalBlockRow *row = &run->program->blocks[i];
    SalRunBlock *block = &run->blocks[i];
    SalComponent parent = run->blocks[row->parent].component;
    if (row->role == SAL_COUPLED)
      block->component = sal_add_coupled(run->model, parent, row->name);
    if (row->role == SAL_COUPLED && is_part && i == SAL_SUBJECT)
      run->blocks[0].component = block->component;
    if (row->role != SAL_ATOMIC)
      continue;
    const SalAtomicDefinition *definition = row->atomic->definition;
    block->params = sal_run_allocate(run, 0, definition->params_size);
    if (!block->params)
      return false;
    definition->bind(block->params, &run->values[block->first_parameter], row->atomic->sizes);
    block->component =
        sal_add_atomic(run->model, parent, row->name, &definition->type, block->params);
    sal_set_stage(run->model, block->component, row->atomic->stage);
    if (sal_is_hybrid(&definition->type) && !choose_solver(run, block->component, i))
      return false;
  }
  return true;
}

static bool add_kernels(SalRun *run) {
  for (int i = 0; i < run->plan->kernel_count; i++) {
    const SalKernelRow *row = &run->plan->kernels[i];
    const SalBlockRow *block = &run->program->blocks[row->block];
    run->kernels[i] = sal_kernel_new(row, &run->context);
    if (!run->kernels[i])
      return sal_run_refuse(run, 0, 0, "the model does not fit in memory");
    const bool is_classic = sal_method_group(run->quantizations[row->leader].method);
    run->kernel_components[i] = sal_add_atomic(
        run->model, run->blocks[block->parent].component, row->block ? block->name : "(equations)",
        is_classic ? &sal_classic_kernel_atomic : &sal_kernel_atomic, run->kernels[i]);
    sal_set_stage(run->model, run->kernel_components[i], row->stage);
    if (is_classic && !choose_solver(run, run->kernel_components[i], row->leader))
      return false;
  }
  return true;
}

static void add_links(SalRun *run) {
  sal_run_allow_changes(run);
  for (int i = 0; i < run->plan->link_count; i++) {
    const SalLinkRow *link = &run->plan->links[i];
    sal_connect(run->model, sal_run_port(run, link->from, link->from_port, true),
                sal_run_port(run, link->to, link->to_port, false));
  }
}

static bool make_simulator(SalRun *run) {
  run->simulator = sal_simulator_new(run->model);
  if (!run->simulator)
    return sal_run_refuse(run, 0, 0, "out of memory");
  bool is_classic = strcmp(run->values[SAL_EXPERIMENT_SEMANTICS].text, "classic") == 0;
  sal_simulator_set_semantics(run->simulator, is_classic ? SAL_CLASSIC_DEVS : SAL_PARALLEL_DEVS);
  run->simulator->data_folder = run->data_folder;
  run->simulator->workspace = run->blocks[0].scope;
  sal_simulator_set_seed(run->simulator, run->seed);
  sal_simulator_set_round_limit(run->simulator, run->context.max_events);
  return true;
}

bool sal_run_assemble(SalRun *run) {
  const SalProgram *program = run->program;
  run->plan = run->options->no_fuse && run == run->root ? program->unfused : program->fused;
  if (!run->plan)
    return sal_run_refuse(run, 0, 0, "this simulator was built for the other choice of --no-fuse");
  run->quantizations = sal_run_allocate(run, program->block_count, sizeof *run->quantizations);
  run->kernels = sal_run_allocate(run, run->plan->kernel_count, sizeof(SalKernel *));
  run->kernel_components = sal_run_allocate(run, run->plan->kernel_count, sizeof(SalComponent));
  if (run == run->root)
    run->model = sal_model_new();
  if (!run->quantizations || !run->kernels || !run->kernel_components || !run->model)
    return sal_run_refuse(run, 0, 0, "out of memory");
  if (!choose_quantizations(run))
    return false;
  int order = order_of(run);
  if (!run->plan->shapes[order])
    return sal_run_refuse(run, 0, 0, "this simulator was built without methods of order %d", order);
  uint64_t max_events = (uint64_t)run->root->values[SAL_EXPERIMENT_MAX_EVENTS].numbers[0];
  run->context = (SalKernelContext){
      .shapes = run->plan->shapes[order],
      .order = order,
      .parameters = run->values,
      .parameter_count = program->parameter_count,
      .quantizations = run->quantizations,
      .paths = run->paths,
      .max_events = run->options->max_events ? run->options->max_events : max_events,
      .trace = run->root->context.trace,
      .trace_data = run->root->context.trace_data,
  };
  if (!add_blocks(run) || !add_kernels(run))
    return false;
  add_links(run);
  return run != run->root || make_simulator(run);
}
