#pragma once

#include "support/command.h"
#include "support/suite.h"

#define DECAY(gain_type, k, wires)                                                                 \
  "<model format='1'>\n"                                                                           \
  "<workspace>tau = 2; n = 1</workspace><experiment until='2'/>\n"                                 \
  "<block name='x' type='continuous/integrator'><param name='x0'>ones(n, 1)</param></block>\n"     \
  "<block name='back' type='" gain_type "'><param name='k'>" k "</param></block>\n"                \
  "<block name='plot' type='sinks/plot'/><wire from='x.y' to='plot.u1'/>\n" wires "\n</model>\n"
#define LOOP "<wire from='x.y' to='back.u'/><wire from='back.y' to='x.u'/>"
#define GAIN "continuous/gain"

/* The last cell of what a run printed, which must have succeeded. */
double last_of(const TestRun *run);

void add_build_tests(Suite *suite);
