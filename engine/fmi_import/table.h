/* An imported FMU's description, as the generated code of its block type holds it. */
#ifndef SAL_FMI_IMPORT_TABLE_H
#define SAL_FMI_IMPORT_TABLE_H

#include "program/definition.h"

/* Those before SAL_FMI_STRING are numbers. */
typedef enum {
  SAL_FMI_FLOAT64,
  SAL_FMI_FLOAT32,
  SAL_FMI_INT8,
  SAL_FMI_UINT8,
  SAL_FMI_INT16,
  SAL_FMI_UINT16,
  SAL_FMI_INT32,
  SAL_FMI_UINT32,
  SAL_FMI_INT64,
  SAL_FMI_UINT64,
  SAL_FMI_BOOLEAN,
  SAL_FMI_STRING,
  SAL_FMI_BINARY,
  SAL_FMI_CLOCK,
} SalFmiType;

/* By SalFmiType, as FMI 3.0 spells them. */
extern const char *const sal_fmi_type_names[SAL_FMI_CLOCK + 1];

typedef enum {
  SAL_FMI_TRIGGERED_IN,
  SAL_FMI_TRIGGERED_OUT,
  /* The rest tick by time. */
  SAL_FMI_CONSTANT_PERIOD,
  SAL_FMI_SETTABLE_PERIOD, /* fixed or tunable */
  SAL_FMI_CHANGING,
  SAL_FMI_COUNTDOWN,
} SalFmiClockKind;

typedef struct {
  uint32_t reference;
  SalFmiClockKind kind;
  double interval, shift; /* an interval of 0 has to be asked for */
} SalFmiClockRow;

enum {
  SAL_FMI_CONTINUOUS = 1,
  SAL_FMI_BAG = 2,           /* a Binary in the encoding of fmi/bag.h */
  SAL_FMI_FEEDS_THROUGH = 4, /* an input on which a continuous output may depend */
  SAL_FMI_STRUCTURAL = 8,
};

typedef struct {
  const char *name;
  uint32_t reference;
  SalFmiType type;
  int flags;
  const int *clocks; /* rows, ending with -1; NULL for an unclocked variable. A clock has itself. */
  const double *start;
  int start_count;
  const char *start_text;
} SalFmiVariableRow;

typedef struct {
  const char *name;    /* for messages */
  const char *folder;  /* where it is unpacked; a relative one is among the run's data */
  const char *library; /* within that */
  const char *token;
  int version; /* 2 or 3 */
  bool is_exchange, has_event_mode, returns_early, has_variable_step, can_save, is_unique;
  int derivative_order;
  int state_count, indicator_count;      /* in FMI 2.0 */
  double step, internal_step, tolerance; /* 0 where it gives none */
  /* Ports by their numbers, and parameters in the order in which they follow the block's own. */
  const SalFmiVariableRow *inputs, *outputs, *parameters;
  int input_count, output_count, parameter_count;
  const SalFmiClockRow *clocks;
  int clock_count;
} SalFmiTable;

enum { SAL_FMI_STEP_PARAMETER, SAL_FMI_INTERFACE_PARAMETER, SAL_FMI_OWN_PARAMETERS };

typedef struct {
  const SalFmiTable *table;
  const SalValue *values;
  const int *sizes; /* each port's count and width */
} SalFmiParams;

/* The atomic's functions. */
void sal_fmi_init(SalBlock *block, void *state, void *params);
double sal_fmi_next_time(const void *state, const void *params);
void sal_fmi_output(const void *state, const void *params, SalOutput *out);
void sal_fmi_internal(void *state, const void *params);
void sal_fmi_external(void *state, const void *params, double elapsed, const SalBag *in);
void sal_fmi_confluent(void *state, const void *params, const SalBag *in);
void sal_fmi_finish(void *state, const void *params);
void sal_fmi_derivatives(const void *state, const void *params, double *dx);
void sal_fmi_continuous_output(const void *state, const void *params, SalSignals *out);
void sal_fmi_event_conditions(const void *state, const void *params, double *g);
void sal_fmi_state_event(void *state, const void *params, double elapsed, int condition);
void sal_fmi_step_completed(void *state, const void *params);

/* Members of a SalAtomicType: those of every FMU, and those that Model Exchange adds. */
#define SAL_FMI_ATOMIC                                                                             \
  .state_size = sizeof(void *), .init = sal_fmi_init, .next_time = sal_fmi_next_time,              \
  .output = sal_fmi_output, .internal = sal_fmi_internal, .external = sal_fmi_external,            \
  .confluent = sal_fmi_confluent, .finish = sal_fmi_finish
#define SAL_FMI_HYBRID                                                                             \
  .derivatives = sal_fmi_derivatives, .continuous_output = sal_fmi_continuous_output,              \
  .event_conditions = sal_fmi_event_conditions, .state_event = sal_fmi_state_event,                \
  .step_completed = sal_fmi_step_completed

#endif
