#include "simulator/csv.h"

#include "simulator/number.h"

#include <string.h>

size_t sal_csv_longest_row(int signal_count) {
  return ((size_t)signal_count + 1) * SAL_NUMBER_SIZE;
}

static bool starts_formula(const char *text) {
  text += strspn(text, " \"");
  return *text && strchr("=+-@", *text);
}

/* An apostrophe keeps a name from being a formula in a spreadsheet, whichever separator that
 * expects. */
static void write_field(SalOutputFile *file, const char *text) {
  const char *quote = text[strcspn(text, "\",\r\n")] ? "\"" : "";
  sal_file_write_text(file, quote);
  for (const char *c = text; *c; c++) {
    if ((c == text || strchr(";\t\r\n", c[-1])) && starts_formula(c))
      sal_file_write_text(file, "'");
    sal_file_write(file, *c == '"' ? "\"\"" : c, *c == '"' ? 2 : 1);
  }
  sal_file_write_text(file, quote);
}

void sal_csv_write_header(SalOutputFile *file, const SalSignal *signals, int count) {
  sal_file_write_text(file, "time");
  for (int i = 0; i < count; i++) {
    sal_file_write_text(file, ",");
    write_field(file, signals[i].name);
  }
  sal_file_write_text(file, "\n");
}

void sal_csv_write_row(SalOutputFile *file, double time, const double *values, int count) {
  char *end = sal_put_number(sal_file_reserve(file, sal_csv_longest_row(count)), time);
  for (int i = 0; i < count; i++) {
    *end++ = ',';
    end = sal_put_number(end, values[i]);
  }
  *end++ = '\n';
  sal_file_commit(file, end);
}
