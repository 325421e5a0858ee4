/* Calling an FMU's shared library, of either version. After the first failure, which ends the run,
 * every call does nothing. */
#ifndef SAL_FMI_IMPORT_LIBRARY_H
#define SAL_FMI_IMPORT_LIBRARY_H

#include "fmi/bag.h"
#include "fmi/interface.h"
#include "fmi_import/table.h"

/* Where FMI 2.0 differs. Its booleans are ints. */
typedef struct {
  void (*log)(void *environment, const char *name, SalFmiStatus status, const char *category,
              const char *format, ...);
  void *(*allocate)(size_t count, size_t size);
  void (*release)(void *memory);
  void (*step_finished)(void);
  void *environment;
} SalFmi2Callbacks;

typedef struct {
  int needs_more, stops, nominals_changed, states_changed, has_next_time;
  double next_time;
} SalFmi2EventInfo;

typedef void *SalFmi2New(const char *name, int is_cosimulation, const char *guid,
                         const char *resources, const SalFmi2Callbacks *callbacks, int visible,
                         int logs);
typedef SalFmiStatus SalFmi2Setup(void *instance, int has_tolerance, double tolerance, double start,
                                  int has_stop, double stop);
typedef SalFmiStatus SalFmi2DoStep(void *instance, double from, double step, int never_back);
typedef SalFmiStatus SalFmi2GetFlag(void *instance, int which, int *value);
typedef SalFmiStatus SalFmi2Update(void *instance, SalFmi2EventInfo *info);
typedef SalFmiStatus SalFmi2CompleteStep(void *instance, int never_back, int *has_event,
                                         int *stops);

/* A member, its type, and its name in FMI 3.0 and in 2.0 after the prefix. */
#define SAL_FMI_FUNCTIONS(F)                                                                       \
  F(new_exchange, SalFmiNewExchange, "InstantiateModelExchange", "")                               \
  F(new_cosimulation, SalFmiNewCoSimulation, "InstantiateCoSimulation", "")                        \
  F(new_2, SalFmi2New, "", "Instantiate")                                                          \
  F(free, SalFmiFree, "FreeInstance", "FreeInstance")                                              \
  F(enter_configuration, SalFmiEnter, "EnterConfigurationMode", "")                                \
  F(exit_configuration, SalFmiEnter, "ExitConfigurationMode", "")                                  \
  F(initialise, SalFmiInitialise, "EnterInitializationMode", "")                                   \
  F(setup_2, SalFmi2Setup, "", "SetupExperiment")                                                  \
  F(initialise_2, SalFmiEnter, "", "EnterInitializationMode")                                      \
  F(exit_initialisation, SalFmiEnter, "ExitInitializationMode", "ExitInitializationMode")          \
  F(terminate, SalFmiEnter, "Terminate", "Terminate")                                              \
  F(enter_event_mode, SalFmiEnter, "EnterEventMode", "EnterEventMode")                             \
  F(update, SalFmiUpdate, "UpdateDiscreteStates", "")                                              \
  F(update_2, SalFmi2Update, "", "NewDiscreteStates")                                              \
  F(get_interval, SalFmiGetInterval, "GetIntervalDecimal", "")                                     \
  F(set_interval, SalFmiSetEach, "SetIntervalDecimal", "")                                         \
  F(get_shift, SalFmiGetEach, "GetShiftDecimal", "")                                               \
  F(enter_step_mode, SalFmiEnter, "EnterStepMode", "")                                             \
  F(do_step, SalFmiDoStep, "DoStep", "")                                                           \
  F(do_step_2, SalFmi2DoStep, "", "DoStep")                                                        \
  F(get_flag_2, SalFmi2GetFlag, "", "GetBooleanStatus")                                            \
  F(get_slopes, SalFmiGetDerivatives, "GetOutputDerivatives", "")                                  \
  F(get_state, SalFmiKeepState, "GetFMUState", "")                                                 \
  F(set_state, SalFmiSetState, "SetFMUState", "")                                                  \
  F(free_state, SalFmiKeepState, "FreeFMUState", "")                                               \
  F(enter_continuous_mode, SalFmiEnter, "EnterContinuousTimeMode", "EnterContinuousTimeMode")      \
  F(count_states, SalFmiGetCount, "GetNumberOfContinuousStates", "")                               \
  F(count_indicators, SalFmiGetCount, "GetNumberOfEventIndicators", "")                            \
  F(set_time, SalFmiSetTime, "SetTime", "SetTime")                                                 \
  F(get_x, SalFmiGetVector, "GetContinuousStates", "GetContinuousStates")                          \
  F(set_x, SalFmiSetVector, "SetContinuousStates", "SetContinuousStates")                          \
  F(get_dx, SalFmiGetVector, "GetContinuousStateDerivatives", "GetDerivatives")                    \
  F(get_indicators, SalFmiGetVector, "GetEventIndicators", "GetEventIndicators")                   \
  F(complete_step, SalFmiCompleteStep, "CompletedIntegratorStep", "")                              \
  F(complete_step_2, SalFmi2CompleteStep, "", "CompletedIntegratorStep")

typedef void SalFmiAnyFunction(void);
enum { SAL_FMI_NAME_SIZE = 48, SAL_FMI_MESSAGE_SIZE = 768 };

typedef struct {
  SalBlock *block;
  const SalFmiTable *table;
  char *resources;
  void *handle, *instance;
  SalFmi2Callbacks callbacks;
  bool has_failed, is_lost; /* after a fatal error, not even the instance is freed */
  char complaint[SAL_FMI_MESSAGE_SIZE];

#define SAL_FMI_MEMBER(member, type, name_3, name_2)                                               \
  struct {                                                                                         \
    type *call;                                                                                    \
    const char *name;                                                                              \
  } member; /* NOLINT(bugprone-macro-parentheses) */
  SAL_FMI_FUNCTIONS(SAL_FMI_MEMBER)
#undef SAL_FMI_MEMBER
  SalFmiAnyFunction *accessors[2][SAL_FMI_CLOCK + 1]; /* getters, then setters */
  SalBytes scratch;                                   /* numbers in the FMU's own type */
} SalFmiLibrary;

/* library.c */
bool sal_fmi_open(SalFmiLibrary *library, SalBlock *block, const SalFmiTable *table);
void sal_fmi_close(SalFmiLibrary *library);
/* In place of any earlier instance. */
bool sal_fmi_instantiate(SalFmiLibrary *library);
/* Fails the run, naming the FMU. Returns false. */
bool sal_fmi_fail(SalFmiLibrary *library, const char *format, ...) SAL_PRINTF(2, 3);
bool sal_fmi_can_call(SalFmiLibrary *library, bool exists, const char *name);
bool sal_fmi_check(SalFmiLibrary *library, SalFmiStatus status, const char *name);

/* The arguments after `member` start with the instance. True if all went well. */
#define SAL_FMI_CALL(library, member, ...)                                                         \
  (sal_fmi_can_call(library, (library)->member.call != NULL, (library)->member.name) &&            \
   sal_fmi_check(library, (library)->member.call(__VA_ARGS__), (library)->member.name))

/* values.c */
const char *sal_fmi_accessor_name(int version, bool sets, SalFmiType type,
                                  char name[SAL_FMI_NAME_SIZE]);
bool sal_fmi_get_numbers(SalFmiLibrary *library, const SalFmiVariableRow *variable, double *values,
                         int count);
bool sal_fmi_set_numbers(SalFmiLibrary *library, const SalFmiVariableRow *variable,
                         const double *values, int count);
/* Of a String, without its terminator, or a Binary. What is got lasts until the next call. */
bool sal_fmi_get_bytes(SalFmiLibrary *library, const SalFmiVariableRow *variable,
                       const uint8_t **bytes, size_t *size);
bool sal_fmi_set_bytes(SalFmiLibrary *library, const SalFmiVariableRow *variable,
                       const uint8_t *bytes, size_t size);
bool sal_fmi_is_clock_active(SalFmiLibrary *library, uint32_t reference);
bool sal_fmi_activate_clock(SalFmiLibrary *library, uint32_t reference);

#endif
