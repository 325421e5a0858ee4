/* Reads two columns of a CSV file, as spreadsheets and instruments write it. */
#pragma once

#include "../common/files.h"
#include "../common/player.h"
#include "../common/room.h"

#include <locale.h>
#include <strings.h>

enum { CSV_CELL_SIZE = 256 };

typedef struct {
  const char *name; /* a heading, or a number from 1 */
  int index;        /* from 0; -1 until the heading is found */
  bool is_numbered;
} CsvColumn;

typedef struct {
  SalBlock *block;
  const char *path;
  CsvColumn time, value;
  char separator; /* a space stands for any run of them */
  char *line;
  int line_capacity, line_number;
  char doubtful[CSV_CELL_SIZE]; /* a bad value beside a good time: a title, unless numbers follow */
  int doubtful_line;
  Point *points;
  int count, capacity;
} CsvReader;

/* With no name, it is the one headed "time", or else the first. */
static inline CsvColumn csv_column(const char *name) {
  if (!*name)
    return (CsvColumn){"time", 0, false};
  char *end = NULL;
  long number = strtol(name, &end, 10);
  bool is_numbered = *end == '\0' && number >= 1 && number <= INT_MAX;
  return (CsvColumn){name, is_numbered ? (int)number - 1 : -1, is_numbered};
}

/* Takes any line end. Zero bytes are dropped, which also reads the ASCII in UTF-16. */
static inline bool csv_read_line(CsvReader *r, FILE *file) {
  int c = getc(file);
  while (c == 0)
    c = getc(file);
  if (c == EOF)
    return false;
  for (int length = 0;; c = getc(file)) {
    r->line = make_room(r->block, r->line, length, &r->line_capacity, 1);
    if (length >= r->line_capacity)
      return false;
    r->line[length] = (char)(c == EOF || c == '\n' || c == '\r' ? 0 : c);
    length += r->line[length] != '\0';
    if (c == EOF || c == '\n' || c == '\r')
      break;
  }
  if (c == '\r') {
    do
      c = getc(file);
    while (c == 0);
    if (c != '\n')
      ungetc(c, file);
  }
  r->line_number++;
  return true;
}

/* Commas come after semicolons and tabs, since beside those they are decimal marks. */
static inline char csv_guess_separator(const char *line) {
  for (const char *candidate = ";\t,"; *candidate; candidate++) {
    bool quoted = false;
    for (const char *at = line; *at; at++) {
      quoted ^= *at == '"';
      if (!quoted && *at == *candidate)
        return *candidate;
    }
  }
  return ' ';
}

/* Copies a cell without its quotes and outer spaces. Returns the next, or NULL after the last. */
static inline const char *csv_read_cell(const char *at, char separator, char cell[CSV_CELL_SIZE]) {
  int length = 0;
  bool quoted = false;
  for (at += strspn(at, " "); *at && (quoted || *at != separator); at++) {
    quoted ^= *at == '"';
    if (*at != '"' && length + 1 < CSV_CELL_SIZE)
      cell[length++] = *at;
  }
  while (length > 0 && cell[length - 1] == ' ')
    length--;
  cell[length] = '\0';
  return *at ? at + 1 : NULL;
}

/* An absent cell is empty. */
static inline void csv_find_cell(const CsvReader *r, const char *line, int index,
                                 char cell[CSV_CELL_SIZE]) {
  for (int i = 0; i < index && line; i++)
    line = csv_read_cell(line, r->separator, cell);
  csv_read_cell(line && index >= 0 ? line : "", r->separator, cell);
}

static inline bool csv_parse_number(const char *cell, double *number) {
  char local[CSV_CELL_SIZE], *end = NULL;
  bool has_minus_sign = strncmp(cell, "−", strlen("−")) == 0;
  cell += has_minus_sign ? strlen("−") : 0;
  size_t length = strlen(cell);
  for (size_t i = 0; i <= length; i++)
    local[i] = *(cell[i] == ',' || cell[i] == '.' ? localeconv()->decimal_point : &cell[i]);
  *number = strtod(local, &end) * (has_minus_sign ? -1 : 1);
  return length > 0 && *end == '\0' && isfinite(*number);
}

/* The case of the letters only decides between headings that are otherwise the same. */
static inline bool csv_look_for_heading(const CsvReader *r, const char *line, CsvColumn *column) {
  char cell[CSV_CELL_SIZE];
  bool is_found = false;
  line += strspn(line, "# ");
  for (int index = 0; line && !column->is_numbered; index++) {
    line = csv_read_cell(line, r->separator, cell);
    bool is_exact = strcmp(cell, column->name) == 0;
    if (is_exact || (!is_found && strcasecmp(cell, column->name) == 0)) {
      column->index = index;
      is_found = true;
    }
    if (is_exact)
      break;
  }
  return is_found;
}

static inline bool csv_refuse(const CsvReader *r, int line_number, const char *cell) {
  sal_fail(r->block, "%s:%d: \"%s\" is not a number", r->path, line_number, cell);
  return false;
}

static inline bool csv_add_point(CsvReader *r, Point point) {
  if (r->count > 0 && point.time < r->points[r->count - 1].time) {
    sal_fail(r->block, "%s:%d: the time goes back from %.15g to %.15g", r->path, r->line_number,
             r->points[r->count - 1].time, point.time);
    return false;
  }
  r->points = make_room(r->block, r->points, r->count, &r->capacity, sizeof(Point));
  if (r->count >= r->capacity)
    return false;
  r->points[r->count++] = point;
  return true;
}

/* Whatever precedes the first row of numbers is titles and headings. */
static inline bool csv_take_line(CsvReader *r, const char *line) {
  if (r->count == 0)
    r->separator = csv_guess_separator(line);
  char time[CSV_CELL_SIZE] = "", value[CSV_CELL_SIZE] = "";
  csv_find_cell(r, line, r->time.index, time);
  csv_find_cell(r, line, r->value.index, value);
  Point point = {0};
  bool has_time = csv_parse_number(time, &point.time);
  if (*line != '#' && has_time && csv_parse_number(value, &point.value))
    return *r->doubtful ? csv_refuse(r, r->doubtful_line, r->doubtful) : csv_add_point(r, point);
  if (r->count > 0)
    return *line == '#' || (!*value && (!*time || has_time)) ||
           csv_refuse(r, r->line_number, has_time ? value : time);
  csv_look_for_heading(r, line, &r->time);
  bool is_heading = csv_look_for_heading(r, line, &r->value);
  snprintf(r->doubtful, sizeof r->doubtful, "%s", has_time && !is_heading ? value : "");
  r->doubtful_line = r->line_number;
  return true;
}

/* Fills r->points, which the caller frees even after a failure. */
static inline bool csv_read(CsvReader *r) {
  FILE *file = open_file(r->block, r->path, "rb");
  if (!file)
    return false;
  bool is_good = true;
  while (is_good && csv_read_line(r, file)) {
    const char *line = r->line;
    if (r->line_number == 1 && (*line == '\xef' || *line == '\xff' || *line == '\xfe'))
      line += strspn(line, "\xef\xbb\xbf\xff\xfe"); /* a byte order mark */
    is_good = csv_take_line(r, line);
  }
  if (ferror(file))
    sal_fail(r->block, "cannot read \"%s\": %s", r->path, strerror(errno));
  else if (r->time.index < 0 || r->value.index < 0)
    sal_fail(r->block, "%s: no column is headed \"%s\"", r->path,
             r->time.index < 0 ? r->time.name : r->value.name);
  else if (is_good && r->count == 0)
    sal_fail(r->block, "%s: no row has numbers in columns %s and %s", r->path, r->time.name,
             r->value.name);
  fclose(file);
  free(r->line);
  return is_good && r->count > 0;
}
