#include "program/parameters.h"
#include "devs/translate.h"
#include "kernel/roots.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* FNV-1a */
static uint32_t mix(uint32_t hash, uint64_t bits) {
  for (int i = 0; i < 64; i += 8)
    hash = (hash ^ (uint8_t)(bits >> i)) * 16777619U;
  return hash;
}

uint32_t sal_fingerprint(const SalValue *value, SalPin pin) {
  if (pin == SAL_PIN_NOTHING)
    return 0;
  uint32_t hash = mix(mix(2166136261U, (uint64_t)value->rows), (uint64_t)value->columns);
  for (int i = 0; pin > SAL_PIN_SIZE && i < sal_value_length(value); i++) {
    double number = pin == SAL_PIN_ZEROS ? value->numbers[i] != 0 : value->numbers[i] + 0.0;
    hash = mix(hash, sal_bits_of(number));
  }
  return hash;
}

static bool check_size(const SalRule *rule, SalValue *value, SalWorkspaceError *error) {
  int length = sal_value_length(value);
  bool is_flat = value->rows <= 1 || value->columns <= 1;
  const char *refusal = NULL;
  if (value->text)
    return sal_workspace_refuse(error, "it must be a number, not a text");
  if (rule->takes == SAL_TAKES_REALS && (!is_flat || length == 0))
    refusal = SAL_TEXT("it must be a number or a vector, not a %d by %d matrix");
  else if (rule->takes == SAL_TAKES_VECTOR && !is_flat)
    refusal = SAL_TEXT("it must be a vector, not a %d by %d matrix");
  else if (rule->takes != SAL_TAKES_REALS && rule->takes < SAL_TAKES_VECTOR && length != 1)
    refusal = SAL_TEXT("it must be a single number, not a %d by %d matrix");
  if (refusal)
    return sal_workspace_refuse(error, refusal, value->rows, value->columns);
  if (rule->takes != SAL_TAKES_MATRIX && is_flat) {
    value->rows = length;
    value->columns = 1;
  }
  return true;
}

static bool check_number(const SalRule *rule, double *number, SalWorkspaceError *error) {
  if (isnan(*number))
    return sal_workspace_refuse(error, "it is not a number (NaN)");
  if (rule->takes == SAL_TAKES_BOOLEAN)
    *number = *number != 0;
  if (rule->takes == SAL_TAKES_INTEGER) {
    if (!(fabs(*number - round(*number)) < 1e-9) || fabs(*number) > INT_MAX)
      return sal_workspace_refuse(error, "it must be a whole number of at most %d, not %.15g",
                                  INT_MAX, *number);
    *number = round(*number);
  }
  if (*number < rule->min || (rule->above_min && *number == rule->min))
    return sal_workspace_refuse(error,
                                rule->above_min ? SAL_TEXT("it must be above %.15g, not %.15g")
                                                : SAL_TEXT("it must be at least %.15g, not %.15g"),
                                rule->min, *number);
  if (*number > rule->max)
    return sal_workspace_refuse(error, "it must be at most %.15g, not %.15g", rule->max, *number);
  return true;
}

static bool evaluate(SalScope *scope, const SalRule *rule, const char *expression, const char *path,
                     SalValue *value, SalWorkspaceError *error) {
  if (rule->takes >= SAL_TAKES_TEXT) {
    value->text = strdup(expression);
    return value->text || sal_workspace_refuse(error, "out of memory");
  }
  if (!expression[strspn(expression, " \t\n")])
    return rule->optional || sal_workspace_refuse(error, "it needs a value");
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
  return sal_workspace_refuse(error, "%s: %s", rule->name, error->message);
}
