/* How fast CSV rows of full-length numbers are made, with no disk in the way. */
#include "simulator/csv.h"

#include <stdio.h>
#include <time.h>

enum { COLUMNS = 9, DISTINCT_VALUES = 100000, ROWS = 1000000 };

int main(void) {
  static double values[DISTINCT_VALUES + COLUMNS];
  for (int i = 0; i < DISTINCT_VALUES + COLUMNS; i++)
    values[i] = sin(i) * exp(20 * cos(7.0 * i));

  SalOutputFile file;
  const bool is_open = sal_file_open(&file, "/dev/null", sal_csv_longest_row(COLUMNS));
  const clock_t start = clock();
  for (int row = 0; is_open && row < ROWS; row++)
    sal_csv_write_row(&file, row / 7.0, values + row * COLUMNS % DISTINCT_VALUES, COLUMNS);
  sal_file_close(&file);
  if (file.error)
    return 1;
  const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  printf("numbers a second: %.3g\n", ROWS * (COLUMNS + 1.0) / seconds);
  return 0;
}
