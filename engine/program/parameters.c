#include "program/parameters.h"

#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* FNV-1a */
static uint32_t mix(uint32_t hash, const void *bytes, size_t size) {
  for (size_t i = 0; i < size; i++)
    hash = (hash ^ ((const unsigned char *)bytes)[i]) * 16777619U;
  return hash;
}

uint32_t sal_fingerprint(const SalValue *value, SalPin pin) {
  if (pin == SAL_PIN_NOTHING)
    return 0;
  const int size[] = {value->rows, value->columns};
  uint32_t hash = mix(2166136261U, size, sizeof size);
  for (int i = 0; pin > SAL_PIN_SIZE && i < sal_value_length(value); i++) {
    double number = pin == SAL_PIN_ZEROS ? value->numbers[i] != 0 : value->numbers[i] + 0.0;
    hash = mix(hash, &number, sizeof number);
  }
  return hash;
}

const char *sal_find_override(const SalOverride *overrides, int count, const char *name) {
  while (count-- > 0)
    if (strcmp(overrides[count].name, name) == 0)
      return overrides[count].expression;
  return NULL;
}

static bool is_in_name(char c) { return isalnum((unsigned char)c) || c == '_'; }

bool sal_mentions(const char *text, const char *name) {
  for (const char *at = text; text && *name && (at = strstr(at, name)); at++)
    if ((at == text || !is_in_name(at[-1])) && !is_in_name(at[strlen(name)]))
      return true;
  return false;
}

SAL_PRINTF(2, 3) static bool refuse(SalWorkspaceError *error, const char *format, ...) {
  char message[sizeof error->message];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(message, sizeof message, format, arguments);
  va_end(arguments);
  memcpy(error->message, message, sizeof message);
  return false;
}

static bool define_overrides(SalScope *scope, const SalOverride *overrides, int count,
                             SalWorkspaceError *error) {
  for (const SalOverride *override = overrides; override < overrides + count; override++) {
    SalValue value = {0};
    if (sal_scope_get(scope, override->name))
      continue;
    bool defined = sal_scope_evaluate(scope, sal_find_override(overrides, count, override->name),
                                      override->name, &value, error) &&
                   sal_scope_set(scope, override->name, &value);
    sal_value_clear(&value);
    error->line = 0;
    if (!defined)
      return refuse(error, "--set %s: %s", override->name, error->message);
  }
  return true;
}

SalScope *sal_open_workspace(const char *statements, uint64_t seed, const SalOverride *overrides,
                             int override_count, SalWorkspaceError *error) {
  *error = (SalWorkspaceError){.message = "out of memory"};
  SalScope *scope = sal_scope_new_root(seed);
  if (scope &&
      sal_scope_run(scope, statements ? statements : "", overrides, override_count, error) &&
      define_overrides(scope, overrides, override_count, error))
    return scope;
  sal_scope_free(scope);
  return NULL;
}

static bool check_size(const SalRule *rule, SalValue *value, SalWorkspaceError *error) {
  int length = sal_value_length(value);
  bool is_flat = value->rows <= 1 || value->columns <= 1;
  const char *wanted = NULL;
  if (value->text)
    return refuse(error, "it must be a number, not a text");
  if (rule->takes == SAL_TAKES_REALS && (!is_flat || length == 0))
    wanted = "a number or a vector";
  else if (rule->takes == SAL_TAKES_VECTOR && !is_flat)
    wanted = "a vector";
  else if (rule->takes != SAL_TAKES_REALS && rule->takes < SAL_TAKES_VECTOR && length != 1)
    wanted = "a single number";
  if (wanted)
    return refuse(error, "it must be %s, not a %d by %d matrix", wanted, value->rows,
                  value->columns);
  if (rule->takes != SAL_TAKES_MATRIX && is_flat) {
    value->rows = length;
    value->columns = 1;
  }
  return true;
}

static bool check_number(const SalRule *rule, double *number, SalWorkspaceError *error) {
  if (isnan(*number))
    return refuse(error, "it is not a number (NaN)");
  if (rule->takes == SAL_TAKES_BOOLEAN)
    *number = *number != 0;
  if (rule->takes == SAL_TAKES_INTEGER) {
    if (!(fabs(*number - round(*number)) < 1e-9) || fabs(*number) > INT_MAX)
      return refuse(error, "it must be a whole number of at most %d, not %.15g", INT_MAX, *number);
    *number = round(*number);
  }
  if (*number < rule->min || (rule->above_min && *number == rule->min))
    return refuse(error, "it must be %s %.15g, not %.15g", rule->above_min ? "above" : "at least",
                  rule->min, *number);
  if (*number > rule->max)
    return refuse(error, "it must be at most %.15g, not %.15g", rule->max, *number);
  return true;
}

static bool evaluate(SalScope *scope, const SalRule *rule, const char *expression, const char *path,
                     SalValue *value, SalWorkspaceError *error) {
  if (rule->takes >= SAL_TAKES_TEXT) {
    value->text = strdup(expression);
    return value->text || refuse(error, "out of memory");
  }
  if (!expression[strspn(expression, " \t\n")])
    return rule->optional || refuse(error, "it needs a value");
  char stream[256];
  (void)snprintf(stream, sizeof stream, "%s:%s", rule->name, path);
  if (!sal_scope_evaluate(scope, expression, stream, value, error))
    return false;
  if (rule->takes == SAL_TAKES_ANYTHING)
    return true;
  bool fits = check_size(rule, value, error);
  for (int i = 0; fits && i < sal_value_length(value); i++)
    fits = check_number(rule, &value->numbers[i], error);
  value->logical = false;
  return fits;
}

bool sal_evaluate_parameter(SalScope *scope, const SalRule *rule, const char *expression,
                            const char *path, SalValue *value, SalWorkspaceError *error) {
  *value = (SalValue){0};
  if (evaluate(scope, rule, expression, path, value, error))
    return true;
  sal_value_clear(value);
  return refuse(error, "%s: %s", rule->name, error->message);
}

bool sal_copy_value(SalValue *copy, const SalValue *value) {
  size_t size = (size_t)sal_value_length(value) * sizeof *value->numbers;
  *copy = *value;
  copy->text = value->text ? strdup(value->text) : NULL;
  copy->numbers = malloc(size + 1);
  if (copy->numbers && size > 0)
    memcpy(copy->numbers, value->numbers, size);
  if (copy->numbers && !copy->text == !value->text)
    return true;
  sal_value_clear(copy);
  return false;
}

bool sal_define_copy(SalScope *scope, const char *name, const SalValue *value) {
  SalValue copy;
  bool defined = sal_copy_value(&copy, value) && sal_scope_set(scope, name, &copy);
  sal_value_clear(&copy);
  return defined;
}
