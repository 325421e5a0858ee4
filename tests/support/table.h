/* A simulator's CSV, read back. Column 0 is the time. Asking for a missing cell fails the test. */
#pragma once

#include <glib.h>

typedef struct {
  int rows, columns;
  char **names;
  double *cells; /* row by row; an empty cell is NAN */
} TestTable;

TestTable *test_table_parse(const char *csv);
void test_table_free(TestTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTable, test_table_free)

int test_column(const TestTable *table, const char *name);
double test_cell(const TestTable *table, int row, int column);
double test_last(const TestTable *table, int column);
/* The value in the last row whose time is not after `time`. */
double test_value_at(const TestTable *table, int column, double time);
