/* The CSV that a simulator writes, read back. Users' own CSV files are read by the csv block. */
#pragma once

#include <glib.h>

typedef struct {
  GPtrArray *names; /* of the columns, the time too */
  GArray *numbers;  /* row by row */
} SalTable;

SalTable sal_table_parse(const char *csv);
void sal_table_clear(SalTable *table);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SalTable, sal_table_clear)
