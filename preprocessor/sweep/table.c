#include "sweep/table.h"

#include <stdbool.h>
#include <string.h>

SalTable sal_table_parse(const char *csv) {
  SalTable table = {g_ptr_array_new_with_free_func(g_free),
                    g_array_new(FALSE, FALSE, sizeof(double))};
  const char *c = csv;
  for (char end = ','; *c && end == ','; end = *c++) {
    GString *name = g_string_new(NULL);
    for (bool is_quoted = false; c[1] && (is_quoted || !strchr(",\n", *c)); c++)
      if (*c == '"' && !(is_quoted && c[1] == '"'))
        is_quoted = !is_quoted;
      else
        g_string_append_c(name, *c == '"' ? *c++ : *c);
    g_ptr_array_add(table.names, g_string_free(name, FALSE));
  }
  for (char *end = NULL; *c; c = end + (*end != '\0')) {
    double number = g_ascii_strtod(c, &end);
    g_array_append_val(table.numbers, number);
  }
  return table;
}

void sal_table_clear(SalTable *table) {
  g_clear_pointer(&table->names, g_ptr_array_unref);
  g_clear_pointer(&table->numbers, g_array_unref);
}
