/* The functions that an FMU must have although its description does not offer them. None reads more
 * than its first arguments, so each declares only those. */
#include "fmi_export/instance.h"

static SalFmiStatus decline(void *instance, const char *function) {
  Instance *fmu = sal_fmu_enter(instance, function, ANY_MODE);
  return status_of(fmu && sal_fmu_refuse(fmu, "%s: this FMU does not offer it", function));
}

#define DECLINE(name)                                                                              \
  SalFmiEnter FMI3(name);                                                                          \
  SalFmiStatus FMI3(name)(void *instance) { return decline(instance, __func__); }

/* Asking for no variables is always allowed. */
#define DECLINE_VARIABLES(name)                                                                    \
  SalFmiStatus FMI3(name)(void *instance, const SalFmiReference *references, size_t count);        \
  SalFmiStatus FMI3(name)(void *instance, const SalFmiReference *references, size_t count) {       \
    return count == 0 ? SAL_FMI_OK : decline(instance, __func__);                                  \
  }

#define DECLINE_TYPE(type) DECLINE_VARIABLES(Get##type) DECLINE_VARIABLES(Set##type)

/* clang-format off */
DECLINE_TYPE(Float32) DECLINE_TYPE(Boolean) DECLINE_TYPE(String)
DECLINE_TYPE(Int8) DECLINE_TYPE(Int16) DECLINE_TYPE(Int32) DECLINE_TYPE(Int64)
DECLINE_TYPE(UInt8) DECLINE_TYPE(UInt16) DECLINE_TYPE(UInt32)
DECLINE_TYPE(IntervalFraction) DECLINE_TYPE(ShiftDecimal) DECLINE_TYPE(ShiftFraction)
DECLINE_VARIABLES(SetIntervalDecimal)

DECLINE(GetNumberOfVariableDependencies) DECLINE(GetVariableDependencies)
DECLINE(SerializedFMUStateSize) DECLINE(SerializeFMUState) DECLINE(DeserializeFMUState)
DECLINE(GetDirectionalDerivative) DECLINE(GetAdjointDerivative)
DECLINE(EnterConfigurationMode) DECLINE(ExitConfigurationMode)
DECLINE(EvaluateDiscreteStates) DECLINE(ActivateModelPartition)

DECLINE(EnterContinuousTimeMode) DECLINE(CompletedIntegratorStep) DECLINE(SetTime)
DECLINE(SetContinuousStates) DECLINE(GetContinuousStates) DECLINE(GetContinuousStateDerivatives)
DECLINE(GetNominalsOfContinuousStates) DECLINE(GetEventIndicators)
DECLINE(GetNumberOfContinuousStates) DECLINE(GetNumberOfEventIndicators)

SalFmiNewExchange FMI3(InstantiateModelExchange), FMI3(InstantiateScheduledExecution);
/* clang-format on */

void *FMI3(InstantiateModelExchange)(const char *name, const char *token, const char *resources,
                                     bool visible, bool logs, void *environment, SalFmiLog *log) {
  if (log)
    log(environment, SAL_FMI_ERROR, "logStatusError", "this FMU is for Co-Simulation alone");
  return NULL;
}

void *FMI3(InstantiateScheduledExecution)(const char *name, const char *token,
                                          const char *resources, bool visible, bool logs,
                                          void *environment, SalFmiLog *log) {
  return FMI3(InstantiateModelExchange)(name, token, resources, visible, logs, environment, log);
}
