/* A simulator's CSV, read back. Column 0 is the time. Asking for a missing cell fails the test. */
#pragma once

#include <glib.h>

typedef struct {
  int rows, columns;
  char **names;
  double *cells; /* row by row; an empty cell is NAN */
} TestTable;

TestTable *test_table_parse(const char *csv);
TestTable *test_table_read(const char *folder, const char *name);
void test_table_free(TestTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestTable, test_table_free)

int test_column(const TestTable *table, const char *name);
double test_cell(const TestTable *table, int row, int column);
double test_last(const TestTable *table, int column);
/* The value in the last row whose time is not after `time`. */
double test_value_at(const TestTable *table, int column, double time);

/* The largest distance of a column from a function of time. */
double test_worst_error(const TestTable *table, int column, double (*exact)(double time));
#define assert_follows(table, name, exact, tolerance)                                              \
  do {                                                                                             \
    ck_assert_int_gt((table)->rows, 5);                                                            \
    ck_assert_double_le(test_worst_error(table, test_column(table, name), exact), tolerance);      \
  } while (0)

/* The same columns and rows, with cells that differ by no more than `tolerance`. */
void assert_same_table(const TestTable *got, const TestTable *expected, double tolerance);
