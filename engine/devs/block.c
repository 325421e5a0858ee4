/* What a block, or an onlooker, may ask about it. */
#include "devs/network.h"
#include "hybrid/hooks.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

double sal_time(const SalBlock *block) { return block->simulator->now; }

double sal_start_time(const SalBlock *block) { return block->simulator->start_time; }

double sal_final_time(const SalBlock *block) { return block->simulator->final_time; }

void sal_stop(SalBlock *block) {
  block->simulator->stop_time = fmin(block->simulator->stop_time, block->simulator->now);
}

double sal_simulator_stop_time(const SalSimulator *simulator) { return simulator->stop_time; }

const char *sal_path(const SalBlock *block) {
  const SalModel *model = block->simulator->model;
  SalBlockDetails *details = sal_details_of(block);
  if (!details->path) {
    const size_t size = sal_model_path_length(model, details->component) + 1;
    details->path = malloc(size);
    if (!details->path)
      return sal_model_name(model, details->component);
    sal_model_path(model, details->component, details->path, size);
  }
  return details->path;
}

void sal_log(SalBlock *block, const char *format, ...) {
  char message[SAL_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  block->simulator->log(block->simulator->log_data, sal_path(block), sal_time(block), message);
}

void sal_show(SalBlock *block, const char *name, double value) {
  if (block->simulator->show)
    block->simulator->show(block->simulator->show_data, name, value);
}

void sal_block_inspect(SalBlock *block, double time, SalShowFunction *function, void *data) {
  SalSimulator *simulator = block->simulator;
  if (!block->type->inspect ||
      (!sal_as_added(block) && sal_rank_of(block) >= simulator->initialised_count))
    return;
  if (sal_is_hybrid(block->type))
    sal_hybrid_visit(block, time);
  simulator->show = function;
  simulator->show_data = data;
  sal_enter(simulator, block, SAL_IN_INSPECT);
  block->type->inspect(block->state, block->params);
  simulator->active = NULL;
  simulator->show = NULL;
}

SalComponent sal_block_component(const SalBlock *block) { return sal_details_of(block)->component; }

const char *sal_block_port_name(const SalBlock *block, int port, bool is_output) {
  const SalLiveUnit *unit = sal_details_of(block)->unit;
  const SalJack *jack = unit ? sal_jack_at(unit, port, is_output) : NULL;
  return jack ? jack->entry.name : NULL;
}

double sal_block_last_time(const SalBlock *block) { return block->last; }

double sal_block_next_time(const SalBlock *block) { return block->next; }

int sal_simulator_block_count(const SalSimulator *simulator) {
  return simulator->block_count + (simulator->network ? simulator->network->created_count : 0);
}

SalBlock *sal_simulator_block(const SalSimulator *simulator, int index) {
  return index < simulator->block_count
             ? &simulator->blocks[index]
             : &simulator->network->created[index - simulator->block_count]->block;
}

uint64_t sal_simulator_solver_steps(const SalSimulator *simulator) {
  return simulator->network ? simulator->network->solver_steps : 0;
}

void sal_simulator_observe(SalSimulator *simulator, const SalObserver *observer) {
  simulator->observer = observer;
}
