/* A plan's kernels as C: their shapes' functions, and the tables of kernel/tables.h. */
#pragma once

#include "emit/shapes.h"

/* Writes PREFIX_kernels and PREFIX_links, and collects the shapes that they use. */
void sal_write_kernels(GString *out, const SalPlan *plan, const char *prefix, SalShapes *shapes);
/* Writes the functions and the array PREFIX_shapes_ORDER. */
void sal_write_shapes(GString *out, const SalShapes *shapes, const char *prefix, int order);
/* Writes PREFIX_plan. Bit n of `orders` says that the shapes of order n are written somewhere. */
void sal_write_plan(GString *out, const SalPlan *plan, const char *prefix, unsigned orders);
