#include "support/table.h"

#include "support/scratch.h"

#include <check.h>
#include <math.h>

/* Returns where the first row starts. */
static const char *parse_header(TestTable *table, const char *at) {
  GPtrArray *names = g_ptr_array_new();
  do {
    GString *name = g_string_new(NULL);
    for (bool quoted = false; *at && (quoted || (*at != ',' && *at != '\n')); at++) {
      if (*at != '"')
        g_string_append_c(name, *at);
      else if (quoted && at[1] == '"')
        g_string_append_c(name, *at++);
      else
        quoted = !quoted;
    }
    g_ptr_array_add(names, g_string_free(name, FALSE));
    ck_assert_msg(*at != '\0', "the CSV has no header line");
  } while (*at++ == ',');
  table->columns = (int)names->len;
  g_ptr_array_add(names, NULL);
  table->names = (char **)g_ptr_array_free(names, FALSE);
  return at;
}

TestTable *test_table_parse(const char *csv) {
  TestTable *table = g_new0(TestTable, 1);
  GArray *cells = g_array_new(FALSE, FALSE, sizeof(double));
  for (const char *at = parse_header(table, csv); *at; table->rows++) {
    for (int column = 0; column < table->columns; column++) {
      char *end = (char *)at;
      double cell = *at == ',' || *at == '\n' ? NAN : g_ascii_strtod(at, &end);
      /* Not ck_assert, which writes to a file each time that it passes. */
      if (*end != (column + 1 < table->columns ? ',' : '\n'))
        ck_abort_msg("CSV row %d, column %d is malformed: %.60s", table->rows, column, at);
      g_array_append_val(cells, cell);
      at = end + 1;
    }
  }
  table->cells = (double *)g_array_free(cells, FALSE);
  return table;
}

TestTable *test_table_read(const char *folder, const char *name) {
  g_autofree char *csv = test_read_file(folder, name);
  return test_table_parse(csv);
}

void test_table_free(TestTable *table) {
  g_strfreev(table->names);
  g_free(table->cells);
  g_free(table);
}

int test_column(const TestTable *table, const char *name) {
  for (int column = 0; column < table->columns; column++)
    if (g_str_equal(table->names[column], name))
      return column;
  g_autofree char *header = g_strjoinv(",", table->names);
  ck_abort_msg("no column \"%s\" among %s", name, header);
  return -1;
}

double test_cell(const TestTable *table, int row, int column) {
  if (row < 0 || row >= table->rows || column < 0 || column >= table->columns)
    ck_abort_msg("no row %d, column %d in a table of %d by %d", row, column, table->rows,
                 table->columns);
  return table->cells[(size_t)row * table->columns + column];
}

double test_last(const TestTable *table, int column) {
  return test_cell(table, table->rows - 1, column);
}

double test_value_at(const TestTable *table, int column, double time) {
  int row = 0;
  while (row < table->rows && test_cell(table, row, 0) <= time)
    row++;
  return test_cell(table, row - 1, column);
}

double test_worst_error(const TestTable *table, int column, double (*exact)(double time)) {
  ck_assert_int_gt(table->rows, 1);
  double worst = 0;
  for (int row = 0; row < table->rows; row++) {
    double time = test_cell(table, row, 0),
           error = fabs(test_cell(table, row, column) - exact(time));
    if (isnan(error))
      ck_abort_msg("%s has no error to measure at t = %g", table->names[column], time);
    worst = fmax(worst, error);
  }
  return worst;
}

void assert_same_table(const TestTable *got, const TestTable *expected, double tolerance) {
  ck_assert_int_eq(got->columns, expected->columns);
  ck_assert_int_eq(got->rows, expected->rows);
  for (int column = 0; column < got->columns; column++) {
    ck_assert_str_eq(got->names[column], expected->names[column]);
    for (int row = 0; row < got->rows; row++) {
      const int cell = row * got->columns + column;
      const double value = got->cells[cell], wanted = expected->cells[cell];
      if (!(fabs(value - wanted) <= tolerance))
        ck_abort_msg("%s is %.17g at t = %g, not %.17g", got->names[column], value,
                     test_cell(got, row, 0), wanted);
    }
  }
}
