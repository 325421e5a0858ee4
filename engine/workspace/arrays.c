/* Functions that make, measure and rearrange matrices. */
#include "devs/scramble.h"
#include "devs/translate.h"
#include "workspace/functions.h"
#include "workspace/linear.h"
#include "workspace/operators.h"

#include <string.h>

typedef struct {
  double rows, columns;
} Size;

/* (), (n), (rows, columns), ([rows columns]) or, as in Scilab, (a matrix of that size). */
static Size size_arguments(const WsCall *call, int first) {
  WsCall spread = *call;
  if (call->count == first)
    return (Size){1, 1};
  if (call->count == first + 1) {
    SalValue only = sal_ws_argument(&spread, first);
    if (only.rows != 1 || only.columns < 1 || only.columns > 2)
      return (Size){only.rows, only.columns};
    spread.arguments[first] = sal_ws_scalar(call->machine, only.numbers[0]);
    spread.arguments[first + 1] = sal_ws_scalar(call->machine, only.numbers[only.columns - 1]);
  }
  return (Size){fmax(0, sal_ws_whole_argument(&spread, first)),
                fmax(0, sal_ws_whole_argument(&spread, first + 1))};
}

static SalValue call_filled(WsCall *call) {
  Size size = size_arguments(call, 0);
  SalValue result = sal_ws_matrix(call->machine, size.rows, size.columns);
  for (int i = 0; i < sal_ws_length(result); i++)
    result.numbers[i] = call->function->number;
  return result;
}

static SalValue call_eye(WsCall *call) {
  Size size = size_arguments(call, 0);
  return sal_ws_identity(call->machine, size.rows, size.columns);
}

/* In (0, 1). A hash of the stream's key and position, so that only a count has to be kept. */
static double uniform(WsStream *stream) {
  return sal_fraction_of(
      sal_scramble(sal_scramble(stream->key) + ++stream->draws * SAL_GOLDEN_RATIO));
}

/* Box and Muller */
static double normal(WsStream *stream) {
  double radius = sqrt(-2 * log(uniform(stream)));
  return radius * cos(2 * acos(-1) * uniform(stream));
}

static SalValue random_matrix(WsCall *call, double (*draw)(WsStream *)) {
  SalValue result = call_filled(call);
  sal_ws_spend(call->machine, 2.0 * WS_LIBM_WORK * sal_ws_length(result));
  for (int i = 0; i < sal_ws_length(result); i++)
    result.numbers[i] = draw(&call->machine->stream);
  return result;
}

static SalValue call_rand(WsCall *call) {
  int last = call->count - 1;
  bool is_normal =
      last > 0 && (sal_ws_has_option(call, last, "normal") || sal_ws_has_option(call, last, "n"));
  if (is_normal || (last > 0 && (sal_ws_has_option(call, last, "uniform") ||
                                 sal_ws_has_option(call, last, "u"))))
    call->count--;
  if (call->count > 2)
    sal_ws_fail(call->machine, "argument 3 of rand must be \"uniform\" or \"normal\"");
  return random_matrix(call, is_normal ? normal : uniform);
}

static SalValue call_randn(WsCall *call) { return random_matrix(call, normal); }

static SalValue evenly_spaced(WsCall *call, int usual_count) {
  double from = sal_ws_number_argument(call, 0), to = sal_ws_number_argument(call, 1);
  double count = call->count > 2 ? fmax(0, sal_ws_whole_argument(call, 2)) : usual_count;
  SalValue result = sal_ws_matrix(call->machine, 1, count);
  for (int i = 0; i < result.columns; i++)
    result.numbers[i] = i + 1 == result.columns ? to : from + (to - from) * i / (count - 1);
  return result;
}

static SalValue call_linspace(WsCall *call) { return evenly_spaced(call, 100); }

static SalValue call_logspace(WsCall *call) {
  return sal_ws_zip(call->machine, pow, sal_ws_scalar(call->machine, 10), evenly_spaced(call, 50));
}

/* A text counts as a row of its bytes. */
static Size size_of_first(WsCall *call) {
  SalValue value = call->arguments[0];
  if (!value.text)
    return (Size){value.rows, value.columns};
  double length = (double)strlen(value.text);
  sal_ws_spend(call->machine, length);
  return (Size){1, length};
}

static SalValue call_numel(WsCall *call) {
  Size size = size_of_first(call);
  return sal_ws_scalar(call->machine, size.rows * size.columns);
}

static SalValue call_isempty(WsCall *call) {
  return sal_ws_truth(call->machine, call_numel(call).numbers[0] == 0);
}

static SalValue call_isscalar(WsCall *call) {
  return sal_ws_truth(call->machine, sal_ws_is_scalar(call->arguments[0]));
}

static SalValue call_size(WsCall *call) {
  WsMachine *m = call->machine;
  Size size = size_of_first(call);
  if (call->count == 2) {
    double extents[] = {size.rows * size.columns, size.rows, size.columns};
    return sal_ws_scalar(m, extents[sal_ws_dimension_argument(call, 1)]);
  }
  SalValue both[] = {sal_ws_scalar(m, size.rows), sal_ws_scalar(m, size.columns)};
  call->second = both[1];
  return call->wants_second ? both[0] : sal_ws_concatenate(m, both, 2, false);
}

/* [] in MATLAB and -1 in Scilab ask for whatever size fits. */
static void fill_in_free_size(WsCall *call, int index, int other) {
  SalValue given = sal_ws_argument(call, index);
  if (sal_ws_length(given) > 0 && given.numbers[0] != -1)
    return;
  double fitting =
      floor(sal_ws_length(call->arguments[0]) / fmax(1, sal_ws_whole_argument(call, other)));
  call->arguments[index] = sal_ws_scalar(call->machine, fitting);
}

static SalValue call_reshape(WsCall *call) {
  SalValue result = sal_ws_argument(call, 0);
  if (call->count == 3) {
    fill_in_free_size(call, 1, 2);
    fill_in_free_size(call, 2, 1);
  }
  Size size = size_arguments(call, 1);
  if (size.rows * size.columns != sal_ws_length(result))
    sal_ws_fail(call->machine, "%d elements do not make a %.15gx%.15g matrix",
                sal_ws_length(result), size.rows, size.columns);
  sal_ws_check_size(call->machine, size.rows, size.columns);
  result.rows = (int)size.rows;
  result.columns = (int)size.columns;
  return result;
}

static SalValue kronecker(WsMachine *m, SalValue a, SalValue b) {
  SalValue result = sal_ws_matrix(m, (double)a.rows * b.rows, (double)a.columns * b.columns);
  for (int j = 0; j < result.columns; j++)
    for (int i = 0; i < result.rows; i++)
      *sal_ws_at(result, i, j) =
          *sal_ws_at(a, i / b.rows, j / b.columns) * *sal_ws_at(b, i % b.rows, j % b.columns);
  return result;
}

static SalValue call_kron(WsCall *call) {
  return kronecker(call->machine, sal_ws_argument(call, 0), sal_ws_argument(call, 1));
}

static SalValue call_repmat(WsCall *call) {
  WsMachine *m = call->machine;
  Size size = size_arguments(call, 1);
  SalValue ones = sal_ws_unary(m, '~', sal_ws_matrix(m, size.rows, size.columns));
  SalValue result = kronecker(m, ones, sal_ws_argument(call, 0));
  result.logical = call->arguments[0].logical;
  return result;
}

static SalValue call_diag(WsCall *call) {
  SalValue a = sal_ws_argument(call, 0);
  double offset = call->count > 1 ? sal_ws_whole_argument(call, 1) : 0;
  double down = fmax(0, -offset), right = fmax(0, offset);
  if (sal_ws_is_vector(a) || sal_ws_length(a) == 0) {
    double order = sal_ws_length(a) + fabs(offset);
    SalValue square = sal_ws_matrix(call->machine, order, order);
    for (int i = 0; i < sal_ws_length(a); i++)
      *sal_ws_at(square, i + (int)down, i + (int)right) = a.numbers[i];
    return square;
  }
  SalValue diagonal =
      sal_ws_matrix(call->machine, fmax(0, fmin(a.rows - down, a.columns - right)), 1);
  for (int i = 0; i < diagonal.rows; i++)
    diagonal.numbers[i] = *sal_ws_at(a, i + (int)down, i + (int)right);
  return diagonal;
}

/* The function's number is 1 for the upper triangle and -1 for the lower. */
static SalValue call_triangle(WsCall *call) {
  SalValue result = sal_ws_copy(call->machine, sal_ws_argument(call, 0));
  double offset = call->count > 1 ? sal_ws_whole_argument(call, 1) : 0;
  for (int j = 0; j < result.columns; j++)
    for (int i = 0; i < result.rows; i++)
      if ((j - i - offset) * call->function->number < 0)
        *sal_ws_at(result, i, j) = 0;
  return result;
}

/* The function's number is the dimension to reverse. */
static SalValue call_flip(WsCall *call) {
  SalValue a = sal_ws_argument(call, 0), result = sal_ws_copy(call->machine, a);
  for (int j = 0; j < a.columns; j++)
    for (int i = 0; i < a.rows; i++)
      *sal_ws_at(result, i, j) = call->function->number == 1 ? *sal_ws_at(a, a.rows - 1 - i, j)
                                                             : *sal_ws_at(a, i, a.columns - 1 - j);
  return result;
}

static SalValue call_find(WsCall *call) {
  SalValue a = sal_ws_argument(call, 0), found = sal_ws_matrix(call->machine, 1, sal_ws_length(a));
  double most = call->count > 1 ? sal_ws_whole_argument(call, 1) : INFINITY;
  found.columns = 0;
  for (int i = 0; i < sal_ws_length(a) && found.columns < most; i++)
    if (a.numbers[i] != 0)
      found.numbers[found.columns++] = i + 1;
  return a.rows == 1 ? found : sal_ws_as_column(found);
}

static SalValue call_isequal(WsCall *call) {
  SalValue a = sal_ws_argument(call, 0), b = sal_ws_argument(call, 1);
  bool equal = a.rows == b.rows && a.columns == b.columns;
  for (int i = 0; equal && i < sal_ws_length(a); i++)
    equal = a.numbers[i] == b.numbers[i];
  return sal_ws_truth(call->machine, equal);
}

static SalValue call_error(WsCall *call) {
  const char *message = call->arguments[0].text;
  sal_ws_fail(call->machine, "%s",
              message ? message : sal_translate("the argument of error must be a text"));
}

/* Scilab's exists and isdef, and MATLAB's exist; a second argument changes nothing. */
static SalValue call_exists(WsCall *call) {
  if (!call->arguments[0].text)
    sal_ws_fail(call->machine, "%s needs a variable's name in quotes", call->name);
  return sal_ws_truth(call->machine, sal_scope_get(call->machine->scope, call->arguments[0].text));
}

const WsFunction sal_ws_array_functions[] = {
    {"zeros", 0, 2, call_filled, .number = 0},
    {"ones", 0, 2, call_filled, .number = 1},
    {"false", 0, 2, call_filled, .number = 0, .logical = true},
    {"true", 0, 2, call_filled, .number = 1, .logical = true},
    {"eye", 1, 2, .call = call_eye},
    {"rand", 0, 3, .call = call_rand},
    {"randn", 0, 2, .call = call_randn},
    {"linspace", 2, 3, .call = call_linspace},
    {"logspace", 2, 3, .call = call_logspace},
    {"size", 1, 2, .call = call_size},
    {"length", 1, 1, .call = call_numel},
    {"numel", 1, 1, .call = call_numel},
    {"isempty", 1, 1, .call = call_isempty},
    {"isscalar", 1, 1, .call = call_isscalar},
    {"isequal", 2, 2, .call = call_isequal},
    {"reshape", 2, 3, .call = call_reshape},
    {"matrix", 2, 3, .call = call_reshape},
    {"repmat", 2, 3, .call = call_repmat},
    {"kron", 2, 2, .call = call_kron},
    {"diag", 1, 2, .call = call_diag},
    {"triu", 1, 2, call_triangle, .number = 1},
    {"tril", 1, 2, call_triangle, .number = -1},
    {"flipud", 1, 1, call_flip, .number = 1},
    {"fliplr", 1, 1, call_flip, .number = 2},
    {"find", 1, 2, .call = call_find},
    {"exists", 1, 2, .call = call_exists},
    {"exist", 1, 2, .call = call_exists},
    {"isdef", 1, 2, .call = call_exists},
    {"error", 1, 1, .call = call_error},
    {0},
};
