/* What each equation-defined block must give, in closed form, for 0 <= t < 4. */
#pragma once

#include "rig.h"

extern const BlockGroup continuous_cases, math_cases, discontinuous_cases, logic_cases,
    discrete_cases, source_cases, vector_cases;

/* Cases that switch at multiples of 0.1 s, to be looked at exactly there. */
extern const BlockGroup decimal_cases;
