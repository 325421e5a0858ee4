#include "workspace/variables_file.h"

#include "simulator/number.h"

#include <errno.h>
#include <saltus/text.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_LINE "'Variables saved by Saltus';"

SalLiteral sal_literal_of(double number) {
  SalLiteral literal;
  snprintf(literal.text, sizeof literal.text, "%s",
           isfinite(number) ? sal_number_text(number).text
           : isnan(number)  ? "0/0"
           : number > 0     ? "1/0"
                            : "-1/0");
  return literal;
}

bool sal_load_variables(SalScope *into, const char *path, SalWorkspaceError *error) {
  FILE *file = fopen(path, "r");
  if (!file)
    return errno == ENOENT ||
           sal_workspace_refuse(error, "cannot read %s: %s", path, strerror(errno));
  struct stat status = {0};
  char *bytes = fstat(fileno(file), &status) == 0 ? malloc((size_t)status.st_size + 1) : NULL;
  size_t size = bytes ? fread(bytes, 1, (size_t)status.st_size, file) : 0;
  char *text = bytes && !ferror(file) ? sal_decode_text(bytes, size, &size) : NULL;
  const int problem = errno;
  const bool is_empty = size == 0;
  fclose(file);
  free(bytes);
  if (!text)
    return sal_workspace_refuse(error, "cannot read %s: %s", path, strerror(problem));
  bool done = true;
  /* The file will be overwritten, so it must not be a script of the user's. */
  if (!is_empty && strncmp(text, FIRST_LINE, strlen(FIRST_LINE)) != 0)
    done = sal_workspace_refuse(
        error, "%s does not hold variables that Saltus saved; choose another file", path);
  else if (!is_empty && !sal_scope_run(into, text + strlen(FIRST_LINE), NULL, 0, error))
    done = sal_workspace_refuse(error, "%s:%d: %s", path, error->line, error->message);
  free(text);
  return done;
}

static void write_value(FILE *file, const SalValue *value) {
  if (value->text) {
    fputc('\'', file);
    for (const char *at = value->text; *at; at++)
      fprintf(file, *at == '\'' ? "%c'" : "%c", *at == '\n' ? ' ' : *at);
    fputc('\'', file);
    return;
  }
  const bool has_brackets = sal_value_length(value) != 1;
  fputs(has_brackets ? "[" : "", file);
  for (int i = 0; i < sal_value_length(value); i++) {
    const int row = i / value->columns, column = i % value->columns;
    fprintf(file, "%s%s",
            i == 0   ? ""
            : column ? ", "
                     : "; ",
            sal_literal_of(value->numbers[column * value->rows + row]).text);
  }
  fprintf(file, "%s%s", has_brackets ? "]" : "", value->logical ? " ~= 0" : "");
}

bool sal_save_variables(const SalScope *scope, const char *path, SalWorkspaceError *error) {
  char draft[4096];
  snprintf(draft, sizeof draft, "%s.%ld.new", path, (long)getpid());
  FILE *file = fopen(draft, "w");
  if (!file)
    return sal_workspace_refuse(error, "cannot write %s: %s", path, strerror(errno));
  fputs(FIRST_LINE "\n", file);
  for (int i = 0; i < sal_scope_count(scope); i++) {
    const char *name = sal_scope_name(scope, i);
    if (!sal_is_variable_name(name))
      continue;
    fprintf(file, "%s = ", name);
    write_value(file, sal_scope_get(scope, name));
    fputs(";\n", file);
  }
  const bool is_written = fflush(file) == 0 && !ferror(file) && fsync(fileno(file)) == 0;
  if (fclose(file) == 0 && is_written && rename(draft, path) == 0)
    return true;
  sal_workspace_refuse(error, "cannot write %s: %s", path, strerror(errno));
  unlink(draft);
  return false;
}
