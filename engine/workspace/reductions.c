/* Functions that work along a dimension or, as in Scilab when none is given, over all elements.
 * Each is written for columns: to_columns and from_columns turn the other cases into that one. */
#include "workspace/functions.h"
#include "workspace/operators.h"

#include <stdlib.h>

typedef struct {
  SalValue columns;
  int dimension; /* 0 for all elements */
} Lanes;

static Lanes along(WsCall *call, int dimension) {
  SalValue a = sal_ws_argument(call, 0);
  if (dimension == 2)
    a = sal_ws_transpose(call->machine, a);
  return (Lanes){dimension == 0 ? sal_ws_as_column(a) : a, dimension};
}

static Lanes to_columns(WsCall *call, int dimension_at) {
  return along(call,
               call->count > dimension_at ? sal_ws_dimension_argument(call, dimension_at) : 0);
}

static SalValue from_columns(WsCall *call, Lanes lanes, SalValue result) {
  SalValue a = call->arguments[0];
  if (lanes.dimension == 0 && sal_ws_length(result) == sal_ws_length(a)) {
    result.rows = a.rows;
    result.columns = a.columns;
    return result;
  }
  bool was_turned = lanes.dimension == 2 || (lanes.dimension == 0 && a.rows == 1);
  return was_turned ? sal_ws_transpose(call->machine, result) : result;
}

static double add(double total, double x) { return total + x; }
static double multiply(double total, double x) { return total * x; }
static double also(double total, double x) { return total != 0 && x != 0; }
static double or_else(double total, double x) { return total != 0 || x != 0; }

/* Folds with the function's of_two, starting from its number. */
static SalValue fold(WsCall *call, bool keeps_steps) {
  Lanes lanes = to_columns(call, 1);
  SalValue a = lanes.columns;
  SalValue result = sal_ws_matrix(call->machine, keeps_steps ? a.rows : 1, a.columns);
  for (int j = 0; j < a.columns; j++) {
    double total = call->function->number;
    for (int i = 0; i < a.rows; i++) {
      total = call->function->of_two(total, *sal_ws_at(a, i, j));
      if (keeps_steps)
        *sal_ws_at(result, i, j) = total;
    }
    if (!keeps_steps)
      result.numbers[j] = total;
  }
  return from_columns(call, lanes, result);
}

static SalValue call_fold(WsCall *call) { return fold(call, false); }
static SalValue call_scan(WsCall *call) { return fold(call, true); }

static SalValue per_column(WsCall *call, double (*statistic)(WsMachine *, const double *, int)) {
  Lanes lanes = to_columns(call, 1);
  SalValue a = lanes.columns, result = sal_ws_matrix(call->machine, 1, a.columns);
  for (int j = 0; j < a.columns; j++)
    result.numbers[j] = a.rows ? statistic(call->machine, sal_ws_at(a, 0, j), a.rows) : NAN;
  return from_columns(call, lanes, result);
}

static double mean(WsMachine *m, const double *x, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += x[i];
  return sum / count;
}

static double variance(WsMachine *m, const double *x, int count) {
  double centre = mean(m, x, count), sum = 0;
  for (int i = 0; i < count; i++)
    sum += (x[i] - centre) * (x[i] - centre);
  return count > 1 ? sum / (count - 1) : 0;
}

typedef struct {
  double key;
  int index;
} Ranked;

/* NaN goes last, and equal keys keep their order. */
static int compare_ranked(const void *first, const void *second) {
  const Ranked *a = first, *b = second;
  if (isnan(a->key) != isnan(b->key))
    return isnan(a->key) ? 1 : -1;
  if (a->key < b->key || a->key > b->key)
    return a->key < b->key ? -1 : 1;
  return a->index - b->index;
}

/* `direction` is 1 to ascend and -1 to descend. */
static const Ranked *rank(WsMachine *m, const double *x, int count, double direction) {
  sal_ws_spend(m, 3 * count * log2(count + 1));
  Ranked *ranked = sal_ws_allocate(m, count, sizeof *ranked);
  for (int i = 0; i < count; i++)
    ranked[i] = (Ranked){direction * x[i], i};
  qsort(ranked, count, sizeof *ranked, compare_ranked);
  return ranked;
}

static double median(WsMachine *m, const double *x, int count) {
  const Ranked *ranked = rank(m, x, count, 1);
  if (isnan(ranked[count - 1].key))
    return NAN;
  return ranked[(count - 1) / 2].key / 2 + ranked[count / 2].key / 2;
}

static SalValue call_mean(WsCall *call) { return per_column(call, mean); }
static SalValue call_median(WsCall *call) { return per_column(call, median); }
static SalValue call_variance(WsCall *call) { return per_column(call, variance); }
static SalValue call_deviation(WsCall *call) {
  return sal_ws_map(call->machine, sqrt, call_variance(call));
}

/* max(a), max(a, b), max(a, [], dimension) or max(a, "r"). NaN is passed over. */
static SalValue call_extreme(WsCall *call) {
  double (*pick)(double, double) = call->function->of_two;
  bool is_pairwise = call->count == 2 ? !call->arguments[1].text
                                      : call->count > 2 && sal_ws_length(call->arguments[1]) > 0;
  if (is_pairwise) {
    SalValue result = sal_ws_argument(call, 0);
    for (int i = 1; i < call->count; i++)
      result = sal_ws_zip(call->machine, pick, result, sal_ws_argument(call, i));
    return result;
  }
  Lanes lanes = to_columns(call, call->count > 2 ? 2 : 1);
  SalValue a = lanes.columns, result = sal_ws_matrix(call->machine, a.rows > 0, a.columns);
  SalValue places = sal_ws_copy(call->machine, result);
  for (int j = 0; j < sal_ws_length(result); j++) {
    const double *x = sal_ws_at(a, 0, j);
    int best = 0;
    for (int i = 1; i < a.rows; i++)
      if (!isnan(x[i]) && pick(x[best], x[i]) != x[best])
        best = i;
    result.numbers[j] = x[best];
    places.numbers[j] = best + 1;
  }
  call->second = from_columns(call, lanes, places);
  return from_columns(call, lanes, result);
}

static SalValue sorted(WsCall *call, Lanes lanes, double direction) {
  SalValue a = lanes.columns;
  SalValue result = sal_ws_copy(call->machine, a),
           places = sal_ws_matrix(call->machine, a.rows, a.columns);
  for (int j = 0; j < a.columns && a.rows > 0; j++) {
    const Ranked *ranked = rank(call->machine, sal_ws_at(a, 0, j), a.rows, direction);
    for (int i = 0; i < a.rows; i++) {
      *sal_ws_at(result, i, j) = *sal_ws_at(a, ranked[i].index, j);
      *sal_ws_at(places, i, j) = ranked[i].index + 1;
    }
  }
  call->second = from_columns(call, lanes, places);
  return from_columns(call, lanes, result);
}

/* MATLAB's: sort(a, dimension, "descend") */
static SalValue call_sort(WsCall *call) {
  bool descends = sal_ws_has_option(call, call->count - 1, "descend");
  if (descends || sal_ws_has_option(call, call->count - 1, "ascend"))
    call->count--;
  if (call->count > 2)
    sal_ws_fail(call->machine, "argument 3 of sort must be \"ascend\" or \"descend\"");
  int dimension =
      call->count > 1 ? sal_ws_dimension_argument(call, 1) : call->arguments[0].rows != 1;
  return sorted(call, along(call, dimension), descends ? -1 : 1);
}

/* Scilab's: gsort(a, "g", "i") */
static SalValue call_gsort(WsCall *call) {
  bool ascends = sal_ws_has_option(call, 2, "i");
  if (call->count > 2 && !ascends && !sal_ws_has_option(call, 2, "d"))
    sal_ws_fail(call->machine, "argument 3 of gsort must be \"i\" or \"d\"");
  Lanes lanes = sal_ws_has_option(call, 1, "g") ? along(call, 0) : to_columns(call, 1);
  return sorted(call, lanes, ascends ? 1 : -1);
}

static SalValue call_diff(WsCall *call) {
  Lanes lanes = to_columns(call, 2);
  SalValue a = lanes.columns;
  double order = call->count > 1 ? sal_ws_whole_argument(call, 1) : 1;
  if (order < 1)
    sal_ws_fail(call->machine, "the order of diff must be at least 1");
  for (int k = 0; k < order && a.rows > 0; k++) {
    SalValue steps = sal_ws_matrix(call->machine, a.rows - 1, a.columns);
    for (int j = 0; j < steps.columns; j++)
      for (int i = 0; i < steps.rows; i++)
        *sal_ws_at(steps, i, j) = *sal_ws_at(a, i + 1, j) - *sal_ws_at(a, i, j);
    a = steps;
  }
  return from_columns(call, lanes, a);
}

const WsFunction sal_ws_reduction_functions[] = {
    {"sum", 1, 2, call_fold, .of_two = add, .number = 0},
    {"prod", 1, 2, call_fold, .of_two = multiply, .number = 1},
    {"cumsum", 1, 2, call_scan, .of_two = add, .number = 0},
    {"cumprod", 1, 2, call_scan, .of_two = multiply, .number = 1},
    {"all", 1, 2, call_fold, .of_two = also, .number = 1, .logical = true},
    {"and", 1, 1, call_fold, .of_two = also, .number = 1, .logical = true},
    {"any", 1, 2, call_fold, .of_two = or_else, .number = 0, .logical = true},
    {"or", 1, 1, call_fold, .of_two = or_else, .number = 0, .logical = true},
    {"min", 1, 3, call_extreme, .of_two = fmin},
    {"max", 1, 3, call_extreme, .of_two = fmax},
    {"mean", 1, 2, .call = call_mean},
    {"median", 1, 2, .call = call_median},
    {"var", 1, 1, .call = call_variance},
    {"variance", 1, 2, .call = call_variance},
    {"std", 1, 1, .call = call_deviation},
    {"stdev", 1, 2, .call = call_deviation},
    {"sort", 1, 3, .call = call_sort},
    {"gsort", 1, 3, .call = call_gsort},
    {"diff", 1, 3, .call = call_diff},
    {0},
};
