#include "workspace/operators.h"

#include "devs/translate.h"
#include "workspace/lexer.h"
#include "workspace/linear.h"

#include <float.h>
#include <string.h>

static double negative(double a) { return -a; }
static double is_zero(double a) { return a == 0; }
static double plus(double a, double b) { return a + b; }
static double minus(double a, double b) { return a - b; }
static double times(double a, double b) { return a * b; }
static double over(double a, double b) { return a / b; }
static double less(double a, double b) { return a < b; }
static double at_most(double a, double b) { return a <= b; }
static double equal(double a, double b) { return a == b; }
static double unequal(double a, double b) { return a != b; }
static double both(double a, double b) { return a != 0 && b != 0; }
static double either(double a, double b) { return a != 0 || b != 0; }

SalValue sal_ws_map(WsMachine *m, double (*function)(double), SalValue operand) {
  SalValue result = sal_ws_copy(m, sal_ws_numeric(m, operand));
  result.logical = false;
  sal_ws_spend(m, (double)WS_LIBM_WORK * sal_ws_length(result));
  for (int i = 0; i < sal_ws_length(result); i++)
    result.numbers[i] = function(result.numbers[i]);
  return result;
}

/* A value with no numbers, of the size that both operands stretch to. */
static SalValue common_shape(WsMachine *m, SalValue a, SalValue b) {
  sal_ws_numeric(m, a);
  sal_ws_numeric(m, b);
  if ((a.rows != b.rows && a.rows != 1 && b.rows != 1) ||
      (a.columns != b.columns && a.columns != 1 && b.columns != 1))
    sal_ws_fail(m, "the sizes %dx%d and %dx%d do not match", a.rows, a.columns, b.rows, b.columns);
  return (SalValue){.rows = a.rows == 1 ? b.rows : a.rows,
                    .columns = a.columns == 1 ? b.columns : a.columns};
}

static double stretched(SalValue value, int row, int column) {
  return *sal_ws_at(value, value.rows == 1 ? 0 : row, value.columns == 1 ? 0 : column);
}

SalValue sal_ws_zip(WsMachine *m, double (*function)(double, double), SalValue left,
                    SalValue right) {
  SalValue shape = common_shape(m, left, right);
  SalValue result = sal_ws_matrix(m, shape.rows, shape.columns);
  sal_ws_spend(m, (double)WS_LIBM_WORK * sal_ws_length(result));
  for (int column = 0; column < result.columns; column++)
    for (int row = 0; row < result.rows; row++)
      *sal_ws_at(result, row, column) =
          function(stretched(left, row, column), stretched(right, row, column));
  return result;
}

SalValue sal_ws_choose(WsMachine *m, SalValue condition, SalValue yes, SalValue no) {
  SalValue shape = common_shape(m, condition, common_shape(m, yes, no));
  SalValue result = sal_ws_matrix(m, shape.rows, shape.columns);
  result.logical = yes.logical && no.logical;
  for (int column = 0; column < result.columns; column++)
    for (int row = 0; row < result.rows; row++)
      *sal_ws_at(result, row, column) =
          stretched(stretched(condition, row, column) != 0 ? yes : no, row, column);
  return result;
}

static SalValue as_logical(SalValue value) {
  value.logical = true;
  return value;
}

SalValue sal_ws_transpose(WsMachine *m, SalValue matrix) {
  SalValue result = matrix;
  result.rows = matrix.columns;
  result.columns = matrix.rows;
  if (sal_ws_is_vector(matrix) || sal_ws_length(matrix) == 0)
    return result;
  result.numbers = sal_ws_matrix(m, result.rows, result.columns).numbers;
  for (int j = 0; j < matrix.columns; j++)
    for (int i = 0; i < matrix.rows; i++)
      *sal_ws_at(result, j, i) = *sal_ws_at(matrix, i, j);
  return result;
}

SalValue sal_ws_unary(WsMachine *m, int token, SalValue operand) {
  switch (token) {
  case '-': return sal_ws_map(m, negative, operand);
  case '~': return as_logical(sal_ws_map(m, is_zero, operand));
  case '\'': return sal_ws_transpose(m, operand);
  default: return sal_ws_numeric(m, operand);
  }
}

static SalValue join_texts(WsMachine *m, const SalValue *parts, int count) {
  size_t length = 0;
  for (int i = 0; i < count; i++) {
    if (!parts[i].text)
      sal_ws_fail(m, "a matrix cannot mix texts and numbers");
    length += strlen(parts[i].text);
    sal_ws_check_size(m, 1, (double)length);
  }
  SalValue result = {.text = sal_ws_allocate(m, length + 1, 1)};
  char *end = result.text;
  for (int i = 0; i < count; i++)
    end = stpcpy(end, parts[i].text);
  return result;
}

static SalValue combine_texts(WsMachine *m, int token, SalValue left, SalValue right) {
  if (token == '+')
    return join_texts(m, (SalValue[]){left, right}, 2);
  if (token != WS_EQUAL && token != WS_UNEQUAL)
    sal_ws_fail(m, "texts can only be joined with + and compared with == or ~=");
  sal_ws_spend(m, (double)strlen(left.text));
  return sal_ws_truth(m, (strcmp(left.text, right.text) == 0) == (token == WS_EQUAL));
}

static SalValue divide(WsMachine *m, SalValue left, SalValue right) {
  if (sal_ws_is_scalar(right))
    return sal_ws_zip(m, over, left, right);
  if (left.columns != right.columns)
    sal_ws_fail(m, "cannot divide %dx%d by %dx%d; ./ divides element by element", left.rows,
                left.columns, right.rows, right.columns);
  return sal_ws_transpose(m,
                          sal_ws_solve(m, sal_ws_transpose(m, right), sal_ws_transpose(m, left)));
}

static SalValue power(WsMachine *m, SalValue base, SalValue exponent) {
  if ((sal_ws_is_vector(base) && sal_ws_is_scalar(exponent)) ||
      (sal_ws_is_scalar(base) && sal_ws_is_vector(exponent)))
    return sal_ws_zip(m, pow, base, exponent);
  if (base.rows != base.columns || !sal_ws_is_scalar(exponent) || fmod(exponent.numbers[0], 1) != 0)
    sal_ws_fail(m, "^ needs a square matrix and a whole power; .^ works element by element");
  return sal_ws_matrix_power(m, base, exponent.numbers[0]);
}

SalValue sal_ws_binary(WsMachine *m, int token, SalValue left, SalValue right) {
  if (left.text && right.text)
    return combine_texts(m, token, left, right);
  SalValue a = sal_ws_numeric(m, left), b = sal_ws_numeric(m, right);
  switch (token) {
  case '+': return sal_ws_zip(m, plus, a, b);
  case '-': return sal_ws_zip(m, minus, a, b);
  case '*':
    return sal_ws_is_scalar(a) || sal_ws_is_scalar(b) ? sal_ws_zip(m, times, a, b)
                                                      : sal_ws_product(m, a, b);
  case '/': return divide(m, a, b);
  case '\\': return sal_ws_is_scalar(a) ? sal_ws_zip(m, over, b, a) : sal_ws_solve(m, a, b);
  case '^': return power(m, a, b);
  case WS_DOT_TIMES: return sal_ws_zip(m, times, a, b);
  case WS_DOT_DIVIDE: return sal_ws_zip(m, over, a, b);
  case WS_DOT_LEFT_DIVIDE: return sal_ws_zip(m, over, b, a);
  case WS_DOT_POWER: return sal_ws_zip(m, pow, a, b);
  case '<': return as_logical(sal_ws_zip(m, less, a, b));
  case '>': return as_logical(sal_ws_zip(m, less, b, a));
  case WS_AT_MOST: return as_logical(sal_ws_zip(m, at_most, a, b));
  case WS_AT_LEAST: return as_logical(sal_ws_zip(m, at_most, b, a));
  case WS_EQUAL: return as_logical(sal_ws_zip(m, equal, a, b));
  case WS_UNEQUAL: return as_logical(sal_ws_zip(m, unequal, a, b));
  case '&': return as_logical(sal_ws_zip(m, both, a, b));
  default: return as_logical(sal_ws_zip(m, either, a, b));
  }
}

SalValue sal_ws_range(WsMachine *m, double from, double step, double to) {
  if (!isfinite(from) || !isfinite(step) || !isfinite(to))
    sal_ws_fail(m, "a range needs finite bounds and a finite step");
  if (step == 0)
    return sal_ws_matrix(m, 1, 0);
  /* 0:0.1:0.3 must reach 0.3, although 0.3 / 0.1 falls just short of 3. */
  double slack = fmin(2 * DBL_EPSILON * fmax(fabs(from), fabs(to)), fabs(step) / 4);
  double steps = round((to - from) / step);
  double overshoot = (from + steps * step - to) * copysign(1, step);
  SalValue range = sal_ws_matrix(m, 1, fmax(0, overshoot > slack ? steps : steps + 1));
  for (int i = 0; i < range.columns; i++)
    range.numbers[i] = from + i * step;
  if (range.columns > 1 && fabs(overshoot) <= slack)
    range.numbers[range.columns - 1] = to;
  return range;
}

static SalValue new_concatenation(WsMachine *m, const SalValue *parts, int count, bool stacked) {
  int across = 0;
  double along = 0;
  bool logical = true;
  for (int i = 0; i < count; i++) {
    if (sal_ws_length(sal_ws_numeric(m, parts[i])) == 0)
      continue;
    int breadth = stacked ? parts[i].columns : parts[i].rows;
    if (across && breadth != across)
      sal_ws_fail(
          m,
          stacked
              ? SAL_TEXT("row %d of this matrix has a length of %d, not %d like those before it")
              : SAL_TEXT("part %d of this row has a height of %d, not %d like those before it"),
          i + 1, breadth, across);
    across = breadth;
    along += stacked ? parts[i].rows : parts[i].columns;
    logical = logical && parts[i].logical;
  }
  SalValue result = stacked ? sal_ws_matrix(m, along, across) : sal_ws_matrix(m, across, along);
  result.logical = logical && across;
  return result;
}

SalValue sal_ws_concatenate(WsMachine *m, const SalValue *parts, int count, bool stacked) {
  if (count == 1)
    return parts[0];
  if (count > 0 && parts[0].text && !stacked)
    return join_texts(m, parts, count);
  SalValue result = new_concatenation(m, parts, count, stacked);
  double *corner = result.numbers;
  for (const SalValue *part = parts; part < parts + count; part++) {
    if (sal_ws_length(*part) == 0)
      continue;
    for (int column = 0; column < part->columns; column++)
      for (int row = 0; row < part->rows; row++)
        corner[column * result.rows + row] = *sal_ws_at(*part, row, column);
    corner += stacked ? part->rows : sal_ws_length(*part);
  }
  return result;
}
