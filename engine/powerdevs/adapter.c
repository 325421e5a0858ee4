/* In PowerDEVS an event is a pointer into its sender, and is received before the sender's dint.
 * So an event goes out as a signal with that pointer as a note, and the dint waits one round. */
#include "powerdevs/adapter.h"

#include "devs/simulator.h"

#include <stdlib.h>

static _Thread_local SalBlock *running;
/* The atomic that has sent and still owes its dint. Any other settles that before it sends. */
static _Thread_local SalPowerdevs *debtor;

SalBlock *sal_powerdevs_block(void) { return running; }

static void call(SalPowerdevs *atomic, SalPowerdevsStep step) {
  SalSimulator *simulator = atomic->block->simulator;
  SalBlock *const active = simulator->active;
  const SalBlockFunction function = simulator->function;
  if (step == SAL_POWERDEVS_DINT)
    sal_enter(simulator, atomic->block, SAL_IN_INTERNAL);
  running = atomic->block;
  if (atomic->object || step == SAL_POWERDEVS_INIT)
    atomic->call(atomic, step);
  running = NULL;
  sal_enter(simulator, active, function);
}

static void make_transition(SalPowerdevs *atomic, SalPowerdevsStep step, double elapsed) {
  atomic->elapsed = elapsed;
  call(atomic, step);
  atomic->last = sal_time(atomic->block);
  atomic->elapsed = 0;
}

static void settle(SalPowerdevs *atomic) {
  if (!atomic || !atomic->owes_dint)
    return;
  atomic->owes_dint = false;
  if (debtor == atomic)
    debtor = NULL;
  make_transition(atomic, SAL_POWERDEVS_DINT, atomic->advance);
}

void sal_powerdevs_init(SalPowerdevs *atomic, SalBlock *block, SalPowerdevsClass *entry,
                        const SalArgument *arguments, int input_count, int output_count) {
  *atomic = (SalPowerdevs){.block = block,
                           .call = entry,
                           .arguments = arguments,
                           .last = sal_time(block),
                           .inputs = calloc(input_count + 1, sizeof *atomic->inputs),
                           .output_count = output_count};
  if (!atomic->inputs) {
    sal_fail(block, "out of memory");
    return;
  }
  /* Seed 1 gives the numbers that rand() gives unseeded, as it does in PowerDEVS. */
  static _Thread_local const SalSimulator *seeded;
  if (seeded != block->simulator)
    srand((unsigned)block->simulator->seed);
  seeded = block->simulator;
  make_transition(atomic, SAL_POWERDEVS_INIT, 0);
  atomic->arguments = NULL;
}

double sal_powerdevs_time_advance(SalPowerdevs *atomic) {
  if (atomic->has_sent)
    return 0;
  call(atomic, SAL_POWERDEVS_TA);
  return atomic->advance;
}

void sal_powerdevs_output(SalPowerdevs *atomic, SalOutput *out) {
  if (atomic->has_sent)
    return;
  settle(debtor);
  atomic->elapsed = atomic->advance;
  call(atomic, SAL_POWERDEVS_LAMBDA);
  if (atomic->value && atomic->port >= 0 && atomic->port < atomic->output_count)
    sal_send_noted(out, atomic->port, atomic->signal, atomic->value);
}

void sal_powerdevs_internal(SalPowerdevs *atomic) {
  if (atomic->has_sent) {
    atomic->has_sent = false;
    settle(atomic);
  } else if (atomic->value) {
    atomic->has_sent = atomic->owes_dint = true;
    debtor = atomic;
  } else {
    make_transition(atomic, SAL_POWERDEVS_DINT, atomic->advance);
  }
}

void sal_powerdevs_external(SalPowerdevs *atomic, double elapsed, const SalBag *in) {
  for (int i = 0; i < sal_count(in); i++) {
    elapsed = i > 0 ? 0 : elapsed;
    if (atomic->has_sent || i > 0) {
      atomic->has_sent = false;
      settle(atomic);
      call(atomic, SAL_POWERDEVS_TA);
    }
    atomic->port = sal_port(in, i);
    atomic->signal = sal_segment(in, i);
    atomic->value = sal_note(in, i);
    if (!atomic->value) {
      atomic->value = atomic->inputs[atomic->port];
      memcpy(atomic->value, atomic->signal.c, sizeof atomic->signal.c);
    }
    make_transition(atomic, SAL_POWERDEVS_DEXT, elapsed);
  }
}

void sal_powerdevs_finish(SalPowerdevs *atomic) {
  if (debtor == atomic)
    debtor = NULL;
  call(atomic, SAL_POWERDEVS_EXIT);
  free(atomic->inputs);
}
