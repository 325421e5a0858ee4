#include "workspace/indexing.h"

#include "devs/translate.h"

#include <limits.h>
#include <stdlib.h>

static int larger(int a, int b) { return a > b ? a : b; }

static int place(WsIndex index, int i) { return index.places ? index.places[i] : i; }

WsIndex sal_ws_index_all(int extent) {
  return (WsIndex){.count = extent, .reach = extent, .rows = extent, .columns = 1};
}

WsIndex sal_ws_index_from(WsMachine *m, SalValue value) {
  int length = sal_ws_length(sal_ws_numeric(m, value));
  int *places = sal_ws_allocate(m, length, sizeof *places);
  WsIndex index = {.places = places, .rows = value.rows, .columns = value.columns};
  for (int i = 0; i < length; i++) {
    if (value.logical && value.numbers[i] == 0)
      continue;
    double position = value.logical ? i + 1 : value.numbers[i];
    if (!(position >= 1 && position <= INT_MAX) || position != floor(position))
      sal_ws_fail(m, "%.17g is not an index: indices are whole numbers from 1", position);
    places[index.count++] = (int)position - 1;
    index.reach = larger(index.reach, (int)position);
  }
  if (value.logical) {
    index.rows = value.rows == 1 ? 1 : index.count;
    index.columns = value.rows == 1 ? index.count : 1;
  }
  return index;
}

static void check_reach(WsMachine *m, SalValue matrix, WsSubscripts s) {
  static const char *const formats[] = {SAL_TEXT("there is no element %d in a %dx%d matrix"),
                                        SAL_TEXT("there is no row %d in a %dx%d matrix"),
                                        SAL_TEXT("there is no column %d in a %dx%d matrix")};
  int extents[] = {sal_ws_length(matrix), matrix.rows, matrix.columns};
  for (int i = 0; i < s.count; i++)
    if (s.index[i].reach > extents[s.count - 1 + i])
      sal_ws_fail(m, formats[s.count - 1 + i], s.index[i].reach, matrix.rows, matrix.columns);
}

/* With one subscript, a matrix acts as a single column. */
static WsIndex column_index(WsSubscripts s) {
  return s.count == 2 ? s.index[1] : sal_ws_index_all(1);
}

static SalValue new_selection(WsMachine *m, SalValue matrix, WsSubscripts s) {
  WsIndex index = s.index[0];
  if (s.count == 2)
    return sal_ws_matrix(m, index.count, s.index[1].count);
  /* Part of a vector lies the way that the vector does. */
  if (index.places && sal_ws_is_vector(matrix) && !sal_ws_is_scalar(matrix) &&
      (index.rows == 1 || index.columns == 1))
    return matrix.rows == 1 ? sal_ws_matrix(m, 1, index.count) : sal_ws_matrix(m, index.count, 1);
  return sal_ws_matrix(m, index.rows, index.columns);
}

SalValue sal_ws_select(WsMachine *m, SalValue matrix, WsSubscripts subscripts) {
  check_reach(m, matrix, subscripts);
  SalValue result = new_selection(m, matrix, subscripts);
  result.logical = matrix.logical;
  WsIndex rows = subscripts.index[0], columns = column_index(subscripts);
  double *out = result.numbers;
  for (int j = 0; j < columns.count; j++)
    for (int i = 0; i < rows.count; i++)
      *out++ = *sal_ws_at(matrix, place(rows, i), place(columns, j));
  return result;
}

static WsIndex complement(WsMachine *m, WsIndex index, int extent) {
  SalValue kept = sal_ws_matrix(m, 1, extent);
  kept.logical = true;
  for (int i = 0; i < extent; i++)
    kept.numbers[i] = 1;
  for (int i = 0; i < index.count; i++)
    kept.numbers[place(index, i)] = 0;
  return sal_ws_index_from(m, kept);
}

SalValue sal_ws_delete(WsMachine *m, SalValue matrix, WsSubscripts subscripts) {
  check_reach(m, matrix, subscripts);
  WsIndex *index = subscripts.index;
  if (index[0].count == 0 || column_index(subscripts).count == 0)
    return matrix;
  if (subscripts.count == 1)
    index[0] = complement(m, index[0], sal_ws_length(matrix));
  else if (!index[1].places)
    index[0] = complement(m, index[0], matrix.rows);
  else if (!index[0].places)
    index[1] = complement(m, index[1], matrix.columns);
  else
    sal_ws_fail(m, "only whole rows or columns can be deleted, as in A(2, :) = []");
  return sal_ws_select(m, matrix, subscripts);
}

static void reserve(WsMachine *m, WsVariable *variable, int length) {
  if (length <= variable->capacity)
    return;
  int capacity = larger(length, variable->capacity + variable->capacity / 2);
  sal_ws_hold(m, (double)(capacity - variable->capacity) * sizeof(double));
  double *numbers = realloc(variable->value.numbers, (size_t)capacity * sizeof(double));
  if (!numbers)
    sal_ws_fail(m, "out of memory");
  variable->value.numbers = numbers;
  variable->capacity = capacity;
}

static void grow(WsMachine *m, WsVariable *variable, int rows, int columns) {
  sal_ws_check_size(m, rows, columns);
  reserve(m, variable, rows * columns);
  SalValue old = variable->value;
  sal_ws_spend(m, rows * columns - sal_ws_length(old));
  variable->value.rows = rows;
  variable->value.columns = columns;
  for (int i = sal_ws_length(old); i < rows * columns; i++)
    old.numbers[i] = 0;
  if (rows == old.rows || old.columns <= 1 || old.rows == 0)
    return;
  sal_ws_spend(m, sal_ws_length(old));
  for (int j = old.columns - 1; j > 0; j--) {
    for (int i = old.rows - 1; i >= 0; i--) {
      *sal_ws_at(variable->value, i, j) = *sal_ws_at(old, i, j);
      *sal_ws_at(old, i, j) = 0;
    }
  }
}

static void grow_to_reach(WsMachine *m, WsVariable *variable, WsSubscripts s) {
  SalValue old = variable->value;
  int reach = s.index[0].reach;
  if (s.count == 2)
    grow(m, variable, larger(old.rows, reach), larger(old.columns, s.index[1].reach));
  else if (reach <= sal_ws_length(old))
    return;
  else if (old.rows == 1 && old.columns != 1)
    grow(m, variable, 1, reach);
  else if (old.columns == 1 || sal_ws_length(old) == 0)
    grow(m, variable, reach, 1);
  else
    check_reach(m, old, s);
}

/* In A(:, 1) = v with no A yet, the value decides how far `:` goes. */
static void stretch_colons(WsSubscripts *s, SalValue value) {
  for (int i = 0; i < 2; i++) {
    WsIndex other = s->index[1 - i];
    int extent = i == 0 ? value.rows : value.columns;
    if (!s->index[i].places)
      s->index[i] =
          sal_ws_index_all(other.places && other.count == 1 ? sal_ws_length(value) : extent);
  }
}

static void check_fit(WsMachine *m, WsSubscripts s, SalValue value) {
  int rows = s.index[0].count, columns = column_index(s).count;
  bool any_shape = s.count == 1 || ((rows == 1 || columns == 1) && sal_ws_is_vector(value));
  if (sal_ws_is_scalar(value) || (value.rows == rows && value.columns == columns) ||
      (any_shape && (double)rows * columns == sal_ws_length(value)))
    return;
  if (s.count == 1)
    sal_ws_fail(m, "cannot put %d values in %d places", sal_ws_length(value), rows);
  sal_ws_fail(m, "cannot put a %dx%d matrix in a %dx%d part", value.rows, value.columns, rows,
              columns);
}

void sal_ws_store(WsMachine *m, WsVariable *variable, WsSubscripts subscripts, SalValue value) {
  SalValue *matrix = &variable->value;
  if (sal_ws_numeric(m, value).numbers == matrix->numbers)
    value = sal_ws_copy(m, value);
  if (subscripts.count == 2 && matrix->rows == 0 && matrix->columns == 0)
    stretch_colons(&subscripts, value);
  check_fit(m, subscripts, value);
  WsIndex rows = subscripts.index[0], columns = column_index(subscripts);
  sal_ws_spend(m, (rows.count + 1.0) * columns.count);
  bool logical = value.logical && (matrix->logical || sal_ws_length(*matrix) == 0);
  grow_to_reach(m, variable, subscripts);
  matrix->logical = logical;
  const double *in = value.numbers;
  for (int j = 0; j < columns.count; j++)
    for (int i = 0; i < rows.count; i++)
      *sal_ws_at(*matrix, place(rows, i), place(columns, j)) =
          sal_ws_is_scalar(value) ? *in : *in++;
}
