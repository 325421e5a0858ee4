#include "workspace/linear.h"

#include "workspace/functions.h"
#include "workspace/operators.h"

#include <float.h>

SalValue sal_ws_identity(WsMachine *m, double rows, double columns) {
  SalValue identity = sal_ws_matrix(m, rows, columns);
  for (int i = 0; i < identity.rows && i < identity.columns; i++)
    *sal_ws_at(identity, i, i) = 1;
  return identity;
}

SalValue sal_ws_product(WsMachine *m, SalValue a, SalValue b) {
  if (a.columns != b.rows)
    sal_ws_fail(m, "cannot multiply %dx%d by %dx%d; .* multiplies element by element", a.rows,
                a.columns, b.rows, b.columns);
  sal_ws_spend(m, (a.rows + 1.0) * a.columns * b.columns / 3);
  SalValue product = sal_ws_matrix(m, a.rows, b.columns);
  for (int j = 0; j < b.columns; j++)
    for (int k = 0; k < a.columns; k++)
      for (int i = 0; i < a.rows; i++)
        *sal_ws_at(product, i, j) += *sal_ws_at(a, i, k) * *sal_ws_at(b, k, j);
  return product;
}

static double dot(const double *a, const double *b, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++)
    sum += a[i] * b[i];
  return sum;
}

static double euclidean_length(const double *x, int count) {
  double squares = dot(x, x, count), length = 0;
  if (isnormal(squares))
    return sqrt(squares);
  for (int i = 0; i < count; i++)
    length = hypot(length, x[i]); /* slower, but cannot overflow */
  return length;
}

/* What is left when two nearly equal numbers cancel is rounding error. Making it 0 reveals a
 * singular matrix however its rows and columns are scaled. */
static double subtract(double a, double b) {
  return fabs(a - b) < 16 * DBL_EPSILON * fabs(a) ? 0 : a - b;
}

static void swap_rows(SalValue a, int first, int second) {
  for (int j = 0; j < a.columns; j++) {
    double kept = *sal_ws_at(a, first, j);
    *sal_ws_at(a, first, j) = *sal_ws_at(a, second, j);
    *sal_ws_at(a, second, j) = kept;
  }
}

/* Gaussian elimination with partial pivoting: makes the leading square of `a` upper triangular,
 * ignoring what is left below the diagonal. Returns the sign of the permutation, or 0 if singular.
 */
static int eliminate(SalValue a) {
  int sign = 1;
  for (int k = 0; k < a.rows; k++) {
    int pivot = k;
    for (int i = k + 1; i < a.rows; i++)
      if (fabs(*sal_ws_at(a, i, k)) > fabs(*sal_ws_at(a, pivot, k)))
        pivot = i;
    if (*sal_ws_at(a, pivot, k) == 0)
      return 0;
    swap_rows(a, k, pivot);
    sign = pivot == k ? sign : -sign;
    for (int i = k + 1; i < a.rows; i++)
      *sal_ws_at(a, i, k) /= *sal_ws_at(a, k, k);
    for (int j = k + 1; j < a.columns; j++)
      for (int i = k + 1; i < a.rows; i++)
        *sal_ws_at(a, i, j) =
            subtract(*sal_ws_at(a, i, j), *sal_ws_at(a, i, k) * *sal_ws_at(a, k, j));
  }
  return sign;
}

/* The same for the leading columns of a tall matrix, by Householder reflections, which keep the
 * least-squares solution. Returns false if those columns are dependent. */
static bool reflect(SalValue a, int columns) {
  for (int k = 0; k < columns; k++) {
    double *v = sal_ws_at(a, k, k);
    int count = a.rows - k;
    double diagonal = -copysign(euclidean_length(v, count), v[0]);
    if (fabs(diagonal) <= 4 * a.rows * DBL_EPSILON * euclidean_length(sal_ws_at(a, 0, k), a.rows))
      return false;
    v[0] -= diagonal;
    for (int j = k + 1; j < a.columns; j++) {
      double *column = sal_ws_at(a, k, j), factor = dot(v, column, count) / (diagonal * v[0]);
      for (int i = 0; i < count; i++)
        column[i] += factor * v[i];
    }
    v[0] = diagonal;
  }
  return true;
}

SalValue sal_ws_solve(WsMachine *m, SalValue a, SalValue b) {
  if (a.rows != b.rows)
    sal_ws_fail(m, "cannot solve: the matrix has %d rows and the right-hand side %d", a.rows,
                b.rows);
  if (a.rows < a.columns)
    sal_ws_fail(m, "cannot solve %d equations for %d unknowns", a.rows, a.columns);
  int n = a.columns;
  SalValue x = sal_ws_matrix(m, n, b.columns);
  if (sal_ws_length(x) == 0)
    return x;
  sal_ws_spend(m, (double)a.rows * n * (n + b.columns) / 2);
  SalValue both = sal_ws_concatenate(m, (SalValue[]){a, b}, 2, false);
  if (a.rows == n ? !eliminate(both) : !reflect(both, n))
    sal_ws_fail(m, "the matrix is singular");
  for (int j = 0; j < x.columns; j++) {
    double *rest = sal_ws_at(both, 0, n + j);
    for (int k = n - 1; k >= 0; k--) {
      double solved = *sal_ws_at(x, k, j) = rest[k] / *sal_ws_at(both, k, k);
      for (int i = 0; i < k; i++)
        rest[i] -= *sal_ws_at(both, i, k) * solved;
    }
  }
  return x;
}

SalValue sal_ws_matrix_power(WsMachine *m, SalValue square, double whole_power) {
  SalValue result = sal_ws_identity(m, square.rows, square.rows);
  SalValue factor = whole_power < 0 ? sal_ws_solve(m, square, result) : square;
  double left = fabs(whole_power);
  while (left > 0) {
    if (fmod(left, 2) == 1)
      result = sal_ws_product(m, result, factor);
    left = floor(left / 2);
    if (left > 0)
      factor = sal_ws_product(m, factor, factor);
  }
  return result;
}

static SalValue square_argument(WsCall *call) {
  SalValue a = sal_ws_argument(call, 0);
  if (a.rows != a.columns)
    sal_ws_fail(call->machine, "%s needs a square matrix, not %dx%d", call->name, a.rows,
                a.columns);
  return a;
}

static SalValue call_inv(WsCall *call) {
  SalValue a = square_argument(call);
  return sal_ws_solve(call->machine, a, sal_ws_identity(call->machine, a.rows, a.rows));
}

static SalValue call_det(WsCall *call) {
  SalValue a = sal_ws_copy(call->machine, square_argument(call));
  sal_ws_spend(call->machine, pow(a.rows, 3) / 2);
  double determinant = eliminate(a);
  for (int i = 0; i < a.rows; i++)
    determinant *= *sal_ws_at(a, i, i);
  return sal_ws_scalar(call->machine, determinant);
}

static SalValue call_trace(WsCall *call) {
  SalValue a = square_argument(call);
  double sum = 0;
  for (int i = 0; i < a.rows; i++)
    sum += *sal_ws_at(a, i, i);
  return sal_ws_scalar(call->machine, sum);
}

static double largest_column_sum(SalValue a) {
  double largest = 0;
  for (int j = 0; j < a.columns; j++) {
    double sum = 0;
    for (int i = 0; i < a.rows; i++)
      sum += fabs(*sal_ws_at(a, i, j));
    largest = sum > largest || isnan(sum) ? sum : largest;
  }
  return largest;
}

/* Taylor's series of a / 2^s, whose norm is at most 1/2, squared s times. */
static SalValue call_expm(WsCall *call) {
  enum { TERMS = 16 };
  WsMachine *m = call->machine;
  SalValue a = square_argument(call), identity = sal_ws_identity(m, a.rows, a.rows), sum = identity;
  double scale = exp2(fmax(0, ceil(log2(largest_column_sum(a))) + 1));
  if (!isfinite(scale))
    sal_ws_fail(m, "expm needs finite numbers");
  for (int k = TERMS; k >= 1; k--) {
    SalValue tail = sal_ws_binary(m, '/', sal_ws_product(m, a, sum), sal_ws_scalar(m, scale * k));
    sum = sal_ws_binary(m, '+', identity, tail);
  }
  return sal_ws_matrix_power(m, sum, scale);
}

/* Turns two columns until they are orthogonal. Returns false if they already were. */
static bool rotate_columns(double *x, double *y, int count) {
  double xx = dot(x, x, count), yy = dot(y, y, count), xy = dot(x, y, count);
  if (!(fabs(xy) > DBL_EPSILON * (xx + yy)))
    return false;
  double angle = atan2(2 * xy, xx - yy) / 2, c = cos(angle), s = sin(angle);
  for (int i = 0; i < count; i++) {
    double turned = c * x[i] + s * y[i];
    y[i] = c * y[i] - s * x[i];
    x[i] = turned;
  }
  return true;
}

/* One-sided Jacobi: once the columns are orthogonal, their lengths are the singular values. */
static double largest_singular_value(WsMachine *m, SalValue matrix) {
  enum { MAX_SWEEPS = 60 };
  SalValue a = sal_ws_copy(m, matrix);
  bool turned = true;
  for (int sweep = 0; turned && sweep < MAX_SWEEPS; sweep++) {
    sal_ws_spend(m, (a.rows + 10.0) * a.columns * a.columns);
    turned = false;
    for (int j = 0; j < a.columns; j++)
      for (int k = j + 1; k < a.columns; k++)
        turned |= rotate_columns(sal_ws_at(a, 0, j), sal_ws_at(a, 0, k), a.rows);
  }
  SalValue lengths = sal_ws_matrix(m, 1, a.columns);
  for (int j = 0; j < a.columns; j++)
    lengths.numbers[j] = euclidean_length(sal_ws_at(a, 0, j), a.rows);
  return largest_column_sum(lengths);
}

static SalValue call_norm(WsCall *call) {
  WsMachine *m = call->machine;
  SalValue a = sal_ws_argument(call, 0);
  bool frobenius = sal_ws_has_option(call, 1, "fro");
  double p = sal_ws_has_option(call, 1, "inf") ? INFINITY : 2;
  if (call->count > 1 && !frobenius && p == 2)
    p = sal_ws_number_argument(call, 1);
  if (frobenius || sal_ws_is_vector(a))
    a = sal_ws_as_column(a);
  if (p == 1 || p == INFINITY)
    return sal_ws_scalar(m, largest_column_sum(p == 1 ? a : sal_ws_transpose(m, a)));
  if (p == 2)
    return sal_ws_scalar(m, largest_singular_value(m, a));
  if (a.columns != 1 || !(p > 0))
    sal_ws_fail(m, "norm takes 1, 2, inf or \"fro\", or for a vector any positive number");
  SalValue powers = sal_ws_zip(m, pow, sal_ws_map(m, fabs, a), sal_ws_scalar(m, p));
  return sal_ws_scalar(m, pow(largest_column_sum(powers), 1 / p));
}

static SalValue call_dot(WsCall *call) {
  SalValue a = sal_ws_vector_argument(call, 0), b = sal_ws_vector_argument(call, 1);
  if (sal_ws_length(a) != sal_ws_length(b))
    sal_ws_fail(call->machine, "dot needs vectors of one length, not %d and %d", sal_ws_length(a),
                sal_ws_length(b));
  return sal_ws_scalar(call->machine, dot(a.numbers, b.numbers, sal_ws_length(a)));
}

static SalValue call_conv(WsCall *call) {
  SalValue a = sal_ws_vector_argument(call, 0), b = sal_ws_vector_argument(call, 1);
  int a_length = sal_ws_length(a), b_length = sal_ws_length(b);
  sal_ws_spend(call->machine, (double)a_length * b_length / 3);
  SalValue c = sal_ws_matrix(call->machine, 1, a_length && b_length ? a_length + b_length - 1 : 0);
  for (int i = 0; i < a_length; i++)
    for (int j = 0; j < b_length; j++)
      c.numbers[i + j] += a.numbers[i] * b.numbers[j];
  return (a_length > b_length ? a : b).rows > 1 ? sal_ws_as_column(c) : c;
}

static SalValue call_polyval(WsCall *call) {
  SalValue p = sal_ws_vector_argument(call, 0), x = sal_ws_argument(call, 1);
  sal_ws_spend(call->machine, (double)sal_ws_length(p) * sal_ws_length(x));
  SalValue y = sal_ws_matrix(call->machine, x.rows, x.columns);
  for (int k = 0; k < sal_ws_length(p); k++)
    for (int i = 0; i < sal_ws_length(x); i++)
      y.numbers[i] = k ? y.numbers[i] * x.numbers[i] + p.numbers[k] : p.numbers[k];
  return y;
}

const WsFunction sal_ws_linear_functions[] = {
    {"inv", 1, 1, .call = call_inv},         {"det", 1, 1, .call = call_det},
    {"trace", 1, 1, .call = call_trace},     {"expm", 1, 1, .call = call_expm},
    {"norm", 1, 2, .call = call_norm},       {"dot", 2, 2, .call = call_dot},
    {"conv", 2, 2, .call = call_conv},       {"convol", 2, 2, .call = call_conv},
    {"polyval", 2, 2, .call = call_polyval}, {0},
};
