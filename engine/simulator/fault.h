/* Why a run cannot be recorded, plotted or measured. */
#ifndef SAL_SIMULATOR_FAULT_H
#define SAL_SIMULATOR_FAULT_H

#include <saltus/block.h>

typedef struct {
  const char *path; /* of the block at fault, or NULL */
  char message[512];
} SalFault;

/* Returns false. */
bool sal_fault(SalFault *fault, const char *path, const char *format, ...) SAL_PRINTF(3, 4);

#endif
