/* What the generated code of an exported FMU defines, beside its program. */
#ifndef SAL_FMI_EXPORT_DEFINITION_H
#define SAL_FMI_EXPORT_DEFINITION_H

#include "program/program.h"

typedef enum {
  /* Float64 */
  SAL_FMU_TIME,
  SAL_FMU_PARAMETER,
  SAL_FMU_SIGNAL_IN,
  SAL_FMU_SIGNAL_OUT,
  SAL_FMU_VALUE_OUT, /* the latest number at an event output */
  /* Clock */
  SAL_FMU_TIME_ADVANCE,
  SAL_FMU_CLOCK_IN,
  SAL_FMU_CLOCK_OUT,
  /* Binary */
  SAL_FMU_BAG_IN,
  SAL_FMU_BAG_OUT,
  /* UInt64 */
  SAL_FMU_SEED,
} SalFmuRole;

/* Its place in the table is its value reference. A port's bag follows its clock, and an output's
 * value, if it has one, follows its bag. */
typedef struct {
  const char *name;
  SalFmuRole role;
  int first, rows, columns; /* its numbers among the model's, row by row */
  const char *block;        /* of an input signal or a port's clock: the path of its stand-in */
} SalFmuVariable;

typedef struct {
  const char *token;
  const SalFmuVariable *variables;
  int variable_count;
  const double *starts; /* the recorded signals' come first */
  int number_count;
  uint64_t seed;
  bool has_event_ports;
  bool can_save, can_reset;
} SalFmuDefinition;

extern const SalProgram *const sal_fmu_program;
extern const SalFmuDefinition sal_fmu_definition;

#endif
