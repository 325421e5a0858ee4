/* What the generated file around a block's C code defines. */
#ifndef SAL_PROGRAM_DEFINITION_H
#define SAL_PROGRAM_DEFINITION_H

#include "workspace/workspace.h"

#include <saltus/devs.h>

/* A block type in C. `bind` fills its Params from the values of its parameters, in order, and from
 * the counts and widths of its ports. */
typedef struct {
  SalAtomicType type;
  size_t params_size;
  void (*bind)(void *params, const SalValue *values, const int *sizes);
} SalAtomicDefinition;

static inline SalArray sal_array_of(const SalValue *value) {
  SalArray array = {value->numbers, sal_value_length(value), value->rows, value->columns};
  return array;
}

#endif
