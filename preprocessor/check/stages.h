/* The checks on a system of equations, in the order in which they run. */
#pragma once

#include "elaborate/system.h"

/* atomics.c: needs no equations, and goes on after other errors. */
void sal_check_atomics(const SalFlatModel *model);

/* variability.c: which variables are continuous, and which discrete ones must be kept. */
void sal_find_variability(SalSystem *system);

/* rules.c */
void sal_check_overrides(const SalFlatModel *model);
void sal_check_statements(const SalSystem *system);
void sal_check_ports(const SalSystem *system);

/* loops.c */
void sal_check_loops(SalSystem *system);

/* parts.c: fills in the system's parts. */
void sal_check_parts(SalSystem *system);
