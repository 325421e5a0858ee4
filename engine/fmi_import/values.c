/* Getting and setting a variable, whatever its type and the FMU's version. */
#include "devs/grow.h"
#include "fmi_import/library.h"

#include <stdio.h>

const char *const sal_fmi_type_names[SAL_FMI_CLOCK + 1] = {
    "Float64", "Float32", "Int8",   "UInt8",   "Int16",  "UInt16", "Int32",
    "UInt32",  "Int64",   "UInt64", "Boolean", "String", "Binary", "Clock"};

const char *sal_fmi_accessor_name(int version, bool sets, SalFmiType type,
                                  char name[SAL_FMI_NAME_SIZE]) {
  const char *word = version == 2 && type == SAL_FMI_FLOAT64 ? "Real"
                     : version == 2 && type == SAL_FMI_INT32 ? "Integer"
                                                             : sal_fmi_type_names[type];
  snprintf(name, SAL_FMI_NAME_SIZE, "%s%s", sets ? "Set" : "Get", word);
  return name;
}

/* `sizes` is for a Binary. */
static bool transfer(SalFmiLibrary *library, bool sets, SalFmiType type, uint32_t reference,
                     void *values, size_t count, size_t *sizes) {
  SalFmiAnyFunction *function = library->accessors[sets][type];
  void *instance = library->instance;
  SalFmiStatus status = SAL_FMI_ERROR;
  if (library->has_failed)
    return false;
  if (function && type == SAL_FMI_BINARY)
    status = sets ? ((SalFmiSetBinary *)function)(instance, &reference, 1, sizes, values, count)
                  : ((SalFmiGetBinary *)function)(instance, &reference, 1, sizes, values, count);
  else if (function && (type == SAL_FMI_CLOCK || library->table->version == 2))
    status = sets ? ((SalFmiSetEach *)function)(instance, &reference, 1, values)
                  : ((SalFmiGetEach *)function)(instance, &reference, 1, values);
  else if (function)
    status = sets ? ((SalFmiSet *)function)(instance, &reference, 1, values, count)
                  : ((SalFmiGet *)function)(instance, &reference, 1, values, count);
  if (status == SAL_FMI_OK && !*library->complaint)
    return true;
  char name[SAL_FMI_NAME_SIZE];
  sal_fmi_accessor_name(library->table->version, sets, type, name);
  return sal_fmi_can_call(library, function != NULL, name) && sal_fmi_check(library, status, name);
}

/* Each whole type, and the limits of what it holds: from the first, and below the second. */
#define WHOLE_TYPES(F)                                                                             \
  F(SAL_FMI_INT8, int8_t, -0x1p7, 0x1p7)                                                           \
  F(SAL_FMI_UINT8, uint8_t, 0, 0x1p8)                                                              \
  F(SAL_FMI_INT16, int16_t, -0x1p15, 0x1p15)                                                       \
  F(SAL_FMI_UINT16, uint16_t, 0, 0x1p16)                                                           \
  F(SAL_FMI_INT32, int32_t, -0x1p31, 0x1p31)                                                       \
  F(SAL_FMI_UINT32, uint32_t, 0, 0x1p32)                                                           \
  F(SAL_FMI_INT64, int64_t, -0x1p63, 0x1p63)                                                       \
  F(SAL_FMI_UINT64, uint64_t, 0, 0x1p64)

static double load(SalFmiType type, const void *array, int i) {
#define LOAD(name, c_type, least, beyond)                                                          \
  case name: return (double)((const c_type *)array)[i];
  switch (type) {
    WHOLE_TYPES(LOAD)
  case SAL_FMI_FLOAT32: return ((const float *)array)[i];
  default: return ((const uint8_t *)array)[i] != 0;
  }
}

/* False if it does not fit. */
static bool store(SalFmiType type, void *array, int i, double value) {
#define STORE(name, c_type, least, beyond)                                                         \
  case name:                                                                                       \
    if (!(round(value) >= (least) && round(value) < (beyond)))                                     \
      return false;                                                                                \
    ((c_type *)array)[i] = (c_type)round(value);                                                   \
    break;
  switch (type) {
    WHOLE_TYPES(STORE)
  case SAL_FMI_FLOAT32: ((float *)array)[i] = (float)value; break;
  default: ((bool *)array)[i] = value != 0;
  }
  return true;
}

static bool is_int_boolean(const SalFmiLibrary *library, const SalFmiVariableRow *variable) {
  return library->table->version == 2 && variable->type == SAL_FMI_BOOLEAN;
}

static void *room_for(SalFmiLibrary *library, int count) {
  SalBytes *scratch = &library->scratch;
  uint8_t *room = sal_grow(scratch->data, &scratch->capacity, (count + 1U) * sizeof(double), 1);
  if (room)
    scratch->data = room;
  else
    sal_fmi_fail(library, "out of memory");
  return room;
}

bool sal_fmi_get_numbers(SalFmiLibrary *library, const SalFmiVariableRow *variable, double *values,
                         int count) {
  void *raw = variable->type == SAL_FMI_FLOAT64 ? values : room_for(library, count);
  if (!raw ||
      !transfer(library, false, variable->type, variable->reference, raw, (size_t)count, NULL))
    return false;
  for (int i = 0; raw != values && i < count; i++)
    values[i] = is_int_boolean(library, variable) ? load(SAL_FMI_INT32, raw, i) != 0
                                                  : load(variable->type, raw, i);
  return true;
}

bool sal_fmi_set_numbers(SalFmiLibrary *library, const SalFmiVariableRow *variable,
                         const double *values, int count) {
  void *raw = variable->type == SAL_FMI_FLOAT64 ? (void *)values : room_for(library, count);
  for (int i = 0; raw && raw != values && i < count; i++)
    if (!(is_int_boolean(library, variable) ? store(SAL_FMI_INT32, raw, i, values[i] != 0)
                                            : store(variable->type, raw, i, values[i])))
      return sal_fmi_fail(library, "%s is of type %s, which cannot hold %.17g", variable->name,
                          sal_fmi_type_names[variable->type], values[i]);
  return raw &&
         transfer(library, true, variable->type, variable->reference, raw, (size_t)count, NULL);
}

bool sal_fmi_get_bytes(SalFmiLibrary *library, const SalFmiVariableRow *variable,
                       const uint8_t **bytes, size_t *size) {
  *bytes = NULL;
  *size = 0;
  if (!transfer(library, false, variable->type, variable->reference, (void *)bytes, 1, size))
    return false;
  if (!*bytes)
    *size = 0;
  else if (variable->type == SAL_FMI_STRING)
    *size = strlen((const char *)*bytes);
  return true;
}

bool sal_fmi_set_bytes(SalFmiLibrary *library, const SalFmiVariableRow *variable,
                       const uint8_t *bytes, size_t size) {
  bytes = size > 0 ? bytes : (const uint8_t *)"";
  return transfer(library, true, variable->type, variable->reference, (void *)&bytes, 1, &size);
}

bool sal_fmi_is_clock_active(SalFmiLibrary *library, uint32_t reference) {
  bool is_active = false;
  return transfer(library, false, SAL_FMI_CLOCK, reference, &is_active, 1, NULL) && is_active;
}

bool sal_fmi_activate_clock(SalFmiLibrary *library, uint32_t reference) {
  return transfer(library, true, SAL_FMI_CLOCK, reference, &(bool){true}, 1, NULL);
}
