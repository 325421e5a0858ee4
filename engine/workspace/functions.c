#include "workspace/functions.h"

#include "devs/translate.h"

#include <string.h>

static const WsFunction *const tables[] = {sal_ws_elementary_functions, sal_ws_array_functions,
                                           sal_ws_reduction_functions, sal_ws_linear_functions,
                                           NULL};

const WsFunction *sal_ws_find_function(const char *name) {
  for (const WsFunction *const *table = tables; *table; table++)
    for (const WsFunction *function = *table; function->name; function++)
      if (strcmp(function->name, name) == 0)
        return function;
  return NULL;
}

const char *sal_ws_closer_function(const char *name, int *best) {
  const char *closest = NULL;
  for (const WsFunction *const *table = tables; *table; table++)
    for (const WsFunction *function = *table; function->name; function++)
      if (sal_is_closer_name(name, function->name, best))
        closest = function->name;
  return closest;
}

SalValue sal_ws_call(WsCall *call) {
  const WsFunction *function = call->function;
  WsMachine *m = call->machine;
  if (call->count < function->fewest || call->count > function->most) {
    if (function->fewest == function->most)
      sal_ws_fail(m,
                  sal_translate_plural("%s takes %d argument, not %d",
                                       "%s takes %d arguments, not %d", function->most),
                  call->name, function->most, call->count);
    sal_ws_fail(m, "%s takes %d to %d arguments, not %d", call->name, function->fewest,
                function->most, call->count);
  }
  SalValue result = function->call(call);
  if (call->wants_second && !call->second.numbers)
    sal_ws_fail(m, "%s gives only one result here", call->name);
  result.logical = result.logical || function->logical;
  return result;
}

SalValue sal_ws_argument(WsCall *call, int index) {
  SalValue value = call->arguments[index];
  if (value.text)
    sal_ws_fail(call->machine, "%s does not take the text \"%.40s\" as argument %d", call->name,
                value.text, index + 1);
  sal_ws_spend(call->machine, (double)sal_ws_length(value) + value.rows + value.columns);
  return value;
}

static _Noreturn void fail_argument(WsCall *call, int index, const char *format) {
  sal_ws_fail(call->machine, format, index + 1, call->name);
}

SalValue sal_ws_vector_argument(WsCall *call, int index) {
  SalValue value = sal_ws_argument(call, index);
  if (!sal_ws_is_vector(value) && sal_ws_length(value) > 0)
    fail_argument(call, index, SAL_TEXT("argument %d of %s must be a vector"));
  return value;
}

double sal_ws_number_argument(WsCall *call, int index) {
  SalValue value = sal_ws_argument(call, index);
  if (!sal_ws_is_scalar(value))
    fail_argument(call, index, SAL_TEXT("argument %d of %s must be a single number"));
  return value.numbers[0];
}

double sal_ws_whole_argument(WsCall *call, int index) {
  double number = sal_ws_number_argument(call, index);
  /* A count such as 0.3 / 0.1 is meant to be whole. */
  if (!(fabs(number - round(number)) <= 1e-14 * fabs(number)))
    fail_argument(call, index, SAL_TEXT("argument %d of %s must be a whole number"));
  return round(number);
}

int sal_ws_dimension_argument(WsCall *call, int index) {
  if (sal_ws_has_option(call, index, "*") || sal_ws_has_option(call, index, "all"))
    return 0;
  if (sal_ws_has_option(call, index, "r"))
    return 1;
  if (sal_ws_has_option(call, index, "c"))
    return 2;
  double dimension = sal_ws_number_argument(call, index);
  if (dimension != 1 && dimension != 2)
    fail_argument(call, index, SAL_TEXT("argument %d of %s must be a dimension: 1 or 2"));
  return (int)dimension;
}

bool sal_ws_has_option(const WsCall *call, int index, const char *option) {
  return index < call->count && call->arguments[index].text &&
         strcmp(call->arguments[index].text, option) == 0;
}
