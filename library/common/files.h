/* Files whose errors fail the run. */
#pragma once

#include <devs/translate.h>
#include <errno.h>
#include <locale.h>
#include <saltus/realtime.h>
#include <stdio.h>
#include <string.h>

/* NULL after a failure. */
static inline FILE *open_file(SalBlock *block, const char *path, const char *mode) {
  FILE *file = !*path         ? NULL
               : *mode == 'r' ? sal_open_input(block, path)
                              : sal_open_output(block, path, mode);
  if (!*path)
    sal_fail(block, "parameter file: no file is chosen");
  else if (!file)
    sal_fail(block,
             *mode == 'r' ? SAL_TEXT("cannot read \"%s\": %s")
                          : SAL_TEXT("cannot write \"%s\": %s"),
             path, strerror(errno));
  return file;
}

static inline void close_written_file(SalBlock *block, FILE *file, const char *path) {
  bool had_error = ferror(file) != 0;
  if (fclose(file) != 0 || had_error)
    sal_fail(block, "cannot write \"%s\": %s", path, strerror(errno));
}

/* With a decimal point, even in an FMU whose host has set another locale. */
static inline void write_number(FILE *file, double number, char after) {
  char text[48];
  snprintf(text, sizeof text, "%.15g", number);
  const char *mark = localeconv()->decimal_point, *at = strstr(text, mark);
  if (at)
    fprintf(file, "%.*s.%s%c", (int)(at - text), text, at + strlen(mark), after);
  else
    fprintf(file, "%s%c", text, after);
}

/* A result of the whole run: in the file if one is chosen, and otherwise among the messages. */
static inline void report_number(SalBlock *block, const char *path, double number,
                                 const char *unit) {
  FILE *file = *path ? open_file(block, path, "w") : NULL;
  if (!file) {
    sal_log(block, "%.15g %s", number, unit);
    return;
  }
  write_number(file, number, '\n');
  close_written_file(block, file, path);
}
