/* What the wires at a port lead to, through any coupled blocks, and so what it carries. */
#pragma once

#include "elaborate/system.h"

typedef enum {
  SAL_CARRIES_EVENTS,
  SAL_CARRIES_STRUCTS, /* events that are known not to be numbers */
  SAL_CARRIES_STEPS,   /* a signal that is constant between its jumps */
  SAL_CARRIES_SIGNAL,
} SalCargo;

static inline bool sal_is_signal(SalCargo cargo) { return cargo >= SAL_CARRIES_STEPS; }

typedef struct {
  SalCargo cargo;
  int width;
} SalTraffic;

/* Adds the outputs that feed a port: those of blocks that compute and of the model's own inports,
 * and those of the inports of `boundary`, which may be NULL. */
void sal_add_sources(GPtrArray *sources, const SalFlatPort *port, const SalInstance *boundary);

/* At any port of a checked model. */
SalTraffic sal_traffic_at(const SalFlatModel *model, const SalFlatPort *port);
/* Whether a recorded value may follow at once from an event that some atomic sends. */
bool sal_follows_events(const SalFlatPort *recorded);
