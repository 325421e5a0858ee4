/* Getting and setting values. */
#include "fmi_export/instance.h"
#include "program/run_state.h"

SalFmiGet FMI3(GetFloat64), FMI3(GetUInt64);
SalFmiSet FMI3(SetFloat64), FMI3(SetUInt64);
SalFmiGetBinary FMI3(GetBinary);
SalFmiSetBinary FMI3(SetBinary);
SalFmiGetDerivatives FMI3(GetOutputDerivatives);

enum { BEFORE_START = INSTANTIATED | INITIALISING, RUNNING = EVENT_MODE | STEP_MODE };

typedef struct {
  const char *function;
  int modes;
  SalFmuRole first, last; /* what its variables may be */
} Access;

/* NULL unless the references suit the function, and have `value_count` values in all. */
static Instance *begin(void *instance, Access access, const SalFmiReference *references,
                       size_t count, size_t value_count) {
  Instance *fmu = sal_fmu_enter(instance, access.function, access.modes);
  size_t total = 0;
  for (size_t i = 0; fmu && i < count; i++) {
    if (references[i] >= (size_t)sal_fmu_definition.variable_count ||
        variable_at(references[i])->role < access.first ||
        variable_at(references[i])->role > access.last) {
      sal_fmu_refuse(fmu, "%s does not apply to value reference %u", access.function,
                     references[i]);
      return NULL;
    }
    total += (size_t)length_of(variable_at(references[i]));
  }
  return fmu && (total == value_count || sal_fmu_refuse(fmu, "%s: there are %zu values, not %zu",
                                                        access.function, total, value_count))
             ? fmu
             : NULL;
}

/* The workspace knows what a parameter that was not set has come to. */
static void get_numbers(const Model *model, const SalFmuVariable *variable, double *values) {
  memcpy(values,
         variable->role == SAL_FMU_TIME ? &model->their_time : model->numbers + variable->first,
         (size_t)length_of(variable) * sizeof *values);
  const SalValue *value = variable->role == SAL_FMU_PARAMETER && model->run
                              ? sal_scope_get(model->run->blocks[0].scope, variable->name)
                              : NULL;
  if (value && value->rows == variable->rows && value->columns == variable->columns)
    for (int i = 0; i < length_of(variable); i++)
      values[i] = value->numbers[i % value->columns * value->rows + i / value->columns];
}

SalFmiStatus FMI3(GetFloat64)(void *instance, const SalFmiReference *references, size_t count,
                              void *values, size_t value_count) {
  Instance *fmu = begin(instance, (Access){__func__, ANY_MODE, SAL_FMU_TIME, SAL_FMU_VALUE_OUT},
                        references, count, value_count);
  double *next = values;
  for (size_t i = 0; fmu && i < count; i++) {
    const SalFmuVariable *variable = variable_at(references[i]);
    if (fmu->model->mode == INITIALISING && variable->role >= SAL_FMU_SIGNAL_OUT &&
        !sal_fmu_start(fmu))
      return SAL_FMI_ERROR;
    get_numbers(fmu->model, variable, next);
    next += length_of(variable);
  }
  return status_of(fmu);
}

/* An importer with Event Mode says by the mode whether an input jumps; with none, any change may.
 */
static bool set_numbers(Instance *fmu, SalFmiReference reference, const double *values) {
  Model *model = fmu->model;
  const SalFmuVariable *variable = variable_at(reference);
  const size_t size = (size_t)length_of(variable) * sizeof *values;
  if (variable->role == SAL_FMU_PARAMETER && model->mode & RUNNING)
    return sal_fmu_refuse(fmu, "the parameter %s is fixed once the model runs", variable->name);
  if (memcmp(model->numbers + variable->first, values, size) == 0)
    return true;
  memcpy(model->numbers + variable->first, values, size);
  if (model->mode & BEFORE_START) {
    sal_fmu_discard_run(model);
  } else {
    model->slots[reference].is_new = true;
    model->slots[reference].jumps |= model->mode == EVENT_MODE || !fmu->uses_event_mode;
  }
  return true;
}

SalFmiStatus FMI3(SetFloat64)(void *instance, const SalFmiReference *references, size_t count,
                              const void *values, size_t value_count) {
  Instance *fmu = begin(
      instance, (Access){__func__, BEFORE_START | RUNNING, SAL_FMU_PARAMETER, SAL_FMU_SIGNAL_IN},
      references, count, value_count);
  const double *next = values;
  for (size_t i = 0; fmu && i < count; i++) {
    if (!set_numbers(fmu, references[i], next))
      return SAL_FMI_ERROR;
    next += length_of(variable_at(references[i]));
  }
  return status_of(fmu);
}

SalFmiStatus FMI3(GetUInt64)(void *instance, const SalFmiReference *references, size_t count,
                             void *values, size_t value_count) {
  Instance *fmu = begin(instance, (Access){__func__, ANY_MODE, SAL_FMU_SEED, SAL_FMU_SEED},
                        references, count, value_count);
  for (size_t i = 0; fmu && i < count; i++)
    ((uint64_t *)values)[i] = fmu->model->seed;
  return status_of(fmu);
}

SalFmiStatus FMI3(SetUInt64)(void *instance, const SalFmiReference *references, size_t count,
                             const void *values, size_t value_count) {
  Instance *fmu = begin(instance, (Access){__func__, BEFORE_START, SAL_FMU_SEED, SAL_FMU_SEED},
                        references, count, value_count);
  for (size_t i = 0; fmu && i < count; i++) {
    fmu->model->seed = ((const uint64_t *)values)[i];
    sal_fmu_discard_run(fmu->model);
  }
  return status_of(fmu);
}

SalFmiStatus FMI3(GetBinary)(void *instance, const SalFmiReference *references, size_t count,
                             size_t *sizes, const uint8_t **values, size_t value_count) {
  Instance *fmu = begin(instance, (Access){__func__, ANY_MODE, SAL_FMU_BAG_IN, SAL_FMU_BAG_OUT},
                        references, count, value_count);
  for (size_t i = 0; fmu && i < count; i++) {
    const SalBytes *bag = &fmu->model->slots[references[i]].bag;
    sizes[i] = (size_t)bag->size;
    values[i] = bag->size > 0 ? bag->data : (const uint8_t *)"";
  }
  return status_of(fmu);
}

SalFmiStatus FMI3(SetBinary)(void *instance, const SalFmiReference *references, size_t count,
                             const size_t *sizes, const uint8_t *const *values,
                             size_t value_count) {
  Instance *fmu =
      begin(instance, (Access){__func__, BEFORE_START | EVENT_MODE, SAL_FMU_BAG_IN, SAL_FMU_BAG_IN},
            references, count, value_count);
  for (size_t i = 0; fmu && i < count; i++) {
    SalBytes *bag = &fmu->model->slots[references[i]].bag;
    bag->size = 0;
    if (!sal_bytes_append(bag, values[i], sizes[i]))
      return status_of(sal_fmu_refuse(fmu, "out of memory"));
  }
  return status_of(fmu);
}

SalFmiStatus FMI3(GetOutputDerivatives)(void *instance, const SalFmiReference *references,
                                        size_t count, const int32_t *orders, double *values,
                                        size_t value_count) {
  static const double factorials[SAL_SEGMENT_TERMS] = {1, 1, 2, 6, 24};
  Instance *fmu = begin(
      instance, (Access){__func__, STEP_MODE | TERMINATED, SAL_FMU_SIGNAL_OUT, SAL_FMU_SIGNAL_OUT},
      references, count, value_count);
  for (size_t i = 0; fmu && i < count; i++) {
    const SalFmuVariable *variable = variable_at(references[i]);
    if (orders[i] < 1 || orders[i] >= SAL_SEGMENT_TERMS)
      return status_of(sal_fmu_refuse(fmu, "%s: there is no order %d", __func__, orders[i]));
    for (int element = 0; element < length_of(variable); element++) {
      const SalPiece *course = &fmu->model->courses[variable->first + element];
      *values++ = factorials[orders[i]] *
                  sal_segment_after(course->segment, fmu->model->now - course->start).c[orders[i]];
    }
  }
  return status_of(fmu);
}
