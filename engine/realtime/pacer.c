/* A pacer's life, and what blocks tell it at the start. */
#include "devs/grow.h"
#include "devs/translate.h"
#include "realtime/state.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>

enum { SPARE_EVENTS = 1024, SPARE_PAYLOAD = 1 << 16 };
static const double uncalibrated_margin = 100e-6;

SalPacer *sal_pacer_new(SalSimulator *simulator, SalPacerSettings settings) {
  SalPacer *pacer = calloc(1, sizeof *pacer);
  if (!pacer)
    return NULL;
  pacer->simulator = simulator;
  pacer->settings = settings;
  pacer->paces_all = settings.speed > 0 && !settings.is_offline;
  pacer->speed = pacer->paces_all ? settings.speed : 1;
  pacer->timer = -1;
  pacer->clock = settings.clock ? *settings.clock : sal_system_clock(&pacer->timer);
  pacer->margin = pacer->usual_need = uncalibrated_margin;
  pacer->released = -INFINITY;
  pacer->interrupt_time = INFINITY;
  simulator->pacer = pacer;
  return pacer;
}

void sal_pacer_free(SalPacer *pacer) {
  if (!pacer)
    return;
  sal_pacer_end(pacer);
  pacer->simulator->pacer = NULL;
  sal_detach_streams(pacer);
  sal_settle_sources(pacer, false);
  sal_free_watches(pacer);
  sal_free_panel(pacer);
  if (pacer->timer >= 0)
    close(pacer->timer);
  free(pacer->marks);
  free(pacer);
}

void sal_pacer_fail(SalPacer *pacer, const char *format, ...) {
  SalSimulator *simulator = pacer->simulator;
  if (simulator->status != SAL_OK)
    return;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(simulator->error, sizeof simulator->error, sal_translate(format), arguments);
  va_end(arguments);
  simulator->status = SAL_FAILED;
}

/* What the first rounds and messages would otherwise allocate. */
static void allocate_ahead(SalSimulator *simulator) {
  SalEvent *events = sal_grow(simulator->events, &simulator->event_capacity,
                              (size_t)simulator->block_count + SPARE_EVENTS, sizeof *events);
  if (events)
    simulator->events = events;
  char *payloads = sal_grow(simulator->payloads, &simulator->payloads_capacity, SPARE_PAYLOAD, 1);
  if (payloads)
    simulator->payloads = payloads;
  for (int i = 0; i < sal_simulator_block_count(simulator); i++)
    sal_path(sal_simulator_block(simulator, i));
}

bool sal_pacer_begin(SalPacer *pacer) {
  const SalPacerSettings *settings = &pacer->settings;
  sal_begin_panel(pacer);
  pacer->is_begun = true;
  pacer->reached = pacer->admitted = pacer->simulator->start_time;
  /* A model that listens to the world must not run ahead of it. */
  pacer->paces_all |= pacer->watch_count > 0 || (pacer->control_count > 0 && !settings->is_offline);
  const bool is_realtime = pacer->paces_all || pacer->mark_count > 0;
  sal_settle_sources(pacer, is_realtime);
  if (!is_realtime) {
    sal_present(pacer);
    return false;
  }
  allocate_ahead(pacer->simulator);
  if (settings->ring_size > 0 && !(pacer->ring = sal_ring_new(settings->ring_size)))
    sal_pacer_fail(pacer, "cannot start the thread that writes: %s", strerror(errno));
  pacer->former_privileges = sal_take_privileges(settings->privileges, pacer->ring);
  if (pacer->strongest == SAL_PRECISE)
    sal_calibrate(pacer);
  return true;
}

void sal_pacer_end(SalPacer *pacer) {
  sal_give_up_privileges(pacer->former_privileges);
  pacer->former_privileges = NULL;
  /* Drained first, since the guard may cut that short and then come here again. */
  sal_pacer_drain(pacer);
  sal_ring_free(pacer->ring);
  pacer->ring = NULL;
}

const SalPacerReport *sal_pacer_report(const SalPacer *pacer) { return &pacer->report; }

SalPacer *sal_online_pacer(const SalBlock *block) {
  SalPacer *pacer = block->simulator->pacer;
  return pacer && !pacer->settings.is_offline ? pacer : NULL;
}

bool sal_is_offline(const SalBlock *block) { return !sal_online_pacer(block); }

bool sal_is_stopping(const SalBlock *block) {
  return block->simulator->pacer && sal_must_stop(block->simulator->pacer);
}

void *sal_enrol(SalBlock *block, const char *function, void *items, int count, int *capacity,
                size_t item_size) {
  if (block->simulator->pacer->is_begun || sal_as_added(block)) {
    sal_fail(block, "%s must first be called from init, by a block that the model starts with",
             function);
    return NULL;
  }
  items = sal_grow(items, capacity, (size_t)count + 1, item_size);
  if (!items)
    sal_fail(block, "out of memory");
  return items;
}

static SalMark *mark_of(SalPacer *pacer, SalBlock *block) {
  for (int i = 0; i < pacer->mark_count; i++)
    if (pacer->marks[i].block == block)
      return &pacer->marks[i];
  SalMark *marks = sal_enrol(block, "sal_pace", pacer->marks, pacer->mark_count,
                             &pacer->mark_capacity, sizeof *marks);
  if (!marks)
    return NULL;
  pacer->marks = marks;
  return &marks[pacer->mark_count++];
}

void sal_pace(SalBlock *block, SalPace pace) {
  SalPacer *pacer = sal_online_pacer(block);
  SalMark *mark = pacer ? mark_of(pacer, block) : NULL;
  if (!mark)
    return;
  *mark = (SalMark){block, pace};
  if (pace > pacer->strongest)
    pacer->strongest = pace;
}

void sal_count_drop(SalBlock *block) {
  if (block->simulator->pacer)
    block->simulator->pacer->report.drops++;
}
