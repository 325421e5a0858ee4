/* Reads two columns of a CSV file, as spreadsheets and instruments write it. */
#pragma once

#include "../common/player.h"
#include "../common/text.h"
#include "csv_cells.h"
#include "csv_number.h"

/* A cell that a later message may quote. */
typedef struct {
  const char *text;
  int line;
} CsvPlace;

typedef struct {
  const char *name; /* a heading, or a number from 1 */
  int index;        /* from 0; -1 until the heading is found */
  bool is_numbered;
  /* For the point and the comma: is it a decimal mark beyond doubt, and where is it in doubt? */
  bool is_decimal[2];
  CsvPlace doubtful[2];
} CsvColumn;

typedef struct {
  SalBlock *block;
  const char *path;
  CsvColumn time, value;
  char decimal; /* '.' or ',', or 0 to tell from the numbers */
  char separator;
  bool has_headings;
  CsvRow row;
  int line;
  CsvPlace bad_value;         /* beside a good time: a title, unless numbers follow */
  CsvPlace bad_time, skipped; /* beside a good value: the first, and one just above the numbers */
  int width, width_line, too_wide_line; /* of the header, or else of the first numbers */
  int fall, fall_line;                  /* the point at which the time first goes back */
  Point *points;
  int count, capacity;
} CsvReader;

/* With no name, it is the one headed "time", or else the first. */
static inline CsvColumn csv_column(const char *name) {
  if (!*name)
    return (CsvColumn){.name = "time"};
  char *end = NULL;
  long number = strtol(name, &end, 10);
  bool is_numbered = *end == '\0' && number >= 1 && number <= INT_MAX;
  return (CsvColumn){
      .name = name, .index = is_numbered ? (int)number - 1 : -1, .is_numbered = is_numbered};
}

/* For the letters of ASCII and Latin-1, whose cases differ in one bit. */
static inline bool csv_equal_but_for_case(const char *a, const char *b) {
  for (char before = 0; *a && *b; before = *a++, b++) {
    const bool is_letter = before == '\xc3' || ((*a | 0x20) >= 'a' && (*a | 0x20) <= 'z');
    if (*a != *b && !(is_letter && (*a ^ *b) == 0x20))
      return false;
  }
  return *a == *b;
}

/* The case of the letters only decides between headings that are otherwise the same. An apostrophe
 * keeps a spreadsheet from taking a heading for a formula. */
static inline bool csv_look_for_heading(const CsvRow *row, CsvColumn *column) {
  bool is_found = false;
  for (int index = 0; index < row->count && !column->is_numbered; index++) {
    const char *cell = row->cells[index];
    bool is_exact =
        strcmp(cell, column->name) == 0 || (*cell == '\'' && strcmp(cell + 1, column->name) == 0);
    if (is_exact || (!is_found && csv_equal_but_for_case(cell, column->name))) {
      column->index = index;
      is_found = true;
    }
    if (is_exact)
      break;
  }
  return is_found;
}

static inline bool csv_refuse(const CsvReader *r, CsvPlace cell) {
  CsvNumber number;
  sal_fail(r->block, "%s:%d: \"%.80s\" is not a number%s", r->path, cell.line, cell.text,
           csv_parse_number(cell.text, 0, &number)
               ? " with the decimal mark that the block is set to"
           : strpbrk(cell.text, ":/") ? "; give times in seconds, not as dates"
                                      : "");
  return false;
}

static inline void csv_note_mark(const CsvReader *r, CsvColumn *column, CsvNumber number) {
  const int is_comma = number.mark == ',';
  if (number.mark && !number.is_doubtful)
    column->is_decimal[is_comma] = true;
  else if (number.mark && !column->doubtful[is_comma].text)
    column->doubtful[is_comma] = (CsvPlace){csv_cell(&r->row, column->index), r->line};
}

static inline bool csv_add_point(CsvReader *r, CsvNumber time, CsvNumber value) {
  csv_note_mark(r, &r->time, time);
  csv_note_mark(r, &r->value, value);
  if (!r->width) {
    r->width = r->row.count;
    r->width_line = r->line;
  }
  if (!r->too_wide_line && *csv_cell(&r->row, r->width))
    r->too_wide_line = r->line;
  if (r->count > 0 && time.value < r->points[r->count - 1].time && !r->fall_line) {
    r->fall_line = r->line;
    r->fall = r->count;
  }
  r->points = make_room(r->block, r->points, r->count, &r->capacity, sizeof(Point));
  if (r->count >= r->capacity)
    return false;
  r->points[r->count++] = (Point){time.value, value.value};
  return true;
}

/* Then a semicolon or tab in it is only some text's. */
static inline bool csv_follows_header(const CsvReader *r, const char *line) {
  int cells = 1;
  for (; *line; line++)
    cells += *line == ',';
  return r->has_headings && r->separator == ',' && cells == r->width;
}

/* Whatever precedes the first row of numbers is titles and headings. */
static inline bool csv_take_line(CsvReader *r, char *line) {
  const bool is_comment = *line == '#';
  if ((is_comment && r->count > 0) || !line[strspn(line, ",;\t| ")])
    return true;
  if (r->count == 0 && !csv_follows_header(r, line))
    r->separator = csv_guess_separator(line);
  if (!csv_cut_cells(r->block, line + (is_comment ? strspn(line, "# ") : 0), r->separator, &r->row))
    return false;
  const CsvPlace time = {csv_cell(&r->row, r->time.index), r->line},
                 value = {csv_cell(&r->row, r->value.index), r->line};
  CsvNumber t, y;
  const bool has_time = !is_comment && csv_parse_number(time.text, 0, &t);
  const bool has_value = !is_comment && csv_parse_number(value.text, 0, &y);
  if (has_time && has_value) {
    if (r->decimal && !csv_parse_number(time.text, r->decimal, &t))
      return csv_refuse(r, time);
    if (r->decimal && !csv_parse_number(value.text, r->decimal, &y))
      return csv_refuse(r, value);
    return r->bad_value.text ? csv_refuse(r, r->bad_value) : csv_add_point(r, t, y);
  }
  if (r->count > 0)
    return (!*value.text && (!*time.text || has_time)) || csv_refuse(r, has_time ? value : time);
  if (has_time && !*value.text && r->value.index >= 0)
    return true;
  const bool heads_time = csv_look_for_heading(&r->row, &r->time);
  const bool is_heading = csv_look_for_heading(&r->row, &r->value);
  r->bad_value = has_time && *value.text && !is_heading ? value : (CsvPlace){0};
  r->has_headings |= heads_time || is_heading;
  r->skipped = has_value && !heads_time && !is_heading ? time : (CsvPlace){0};
  if (!r->bad_time.text)
    r->bad_time = r->skipped;
  if (!is_comment) {
    r->width = r->row.count > 1 ? r->row.count : 0;
    r->width_line = r->line;
  }
  return true;
}

/* Is 1,234 one and a bit, or over a thousand? The column's other numbers tell, or else the other
 * column's, or else the custom that goes with the separator. */
static inline bool csv_check_marks(const CsvReader *r, const CsvColumn *column,
                                   const CsvColumn *other) {
  for (int is_comma = 0; is_comma <= 1; is_comma++) {
    const CsvPlace cell = column->doubtful[is_comma];
    if (!cell.text || column->is_decimal[is_comma])
      continue;
    const bool is_denied = column->is_decimal[!is_comma];
    if (!is_denied && other->is_decimal[is_comma])
      continue;
    const bool is_refused =
        is_denied || other->is_decimal[!is_comma] || (is_comma && r->separator == ',');
    if (is_refused || is_comma != (r->separator == ';'))
      (is_refused ? sal_fail : sal_log)(
          r->block,
          "%s:%d: the %s in \"%s\" %s may set off thousands; set the parameter decimal to point or "
          "comma",
          r->path, cell.line, is_comma ? "comma" : "point", cell.text,
          is_refused ? "may be a decimal mark or" : "is taken as a decimal mark, but");
    if (is_refused)
      return false;
  }
  return true;
}

static inline bool csv_shows_marks(const CsvColumn *c) {
  return c->is_decimal[0] || c->is_decimal[1] || c->doubtful[0].text || c->doubtful[1].text;
}

static inline bool csv_check_whole(const CsvReader *r) {
  if (r->time.index < 0 || r->value.index < 0)
    sal_fail(r->block, "%s: no column is headed \"%s\"", r->path,
             r->time.index < 0 ? r->time.name : r->value.name);
  else if (r->count == 0 && (r->bad_value.text || (r->bad_time.text && *r->bad_time.text)))
    csv_refuse(r, r->bad_value.text ? r->bad_value : r->bad_time);
  else if (r->count == 0)
    sal_fail(r->block, "%s: no row has numbers in columns %s and %s", r->path, r->time.name,
             r->value.name);
  else if (r->too_wide_line && r->separator == ',' && r->decimal != '.' &&
           !csv_shows_marks(&r->time) && !csv_shows_marks(&r->value))
    sal_fail(r->block,
             "%s:%d: this row has more cells than line %d, so its commas may be decimal marks; "
             "split the cells with semicolons, or set the parameter decimal to point",
             r->path, r->too_wide_line, r->width_line);
  else if (!csv_check_marks(r, &r->time, &r->value) || !csv_check_marks(r, &r->value, &r->time))
    return false;
  else if (r->fall_line)
    sal_fail(r->block, "%s:%d: the time goes back from %.15g to %.15g", r->path, r->fall_line,
             r->points[r->fall - 1].time, r->points[r->fall].time);
  else
    return true;
  return false;
}

/* Fills r->points, which the caller frees even after a failure. */
static inline bool csv_read(CsvReader *r) {
  char *text = read_text_file(r->block, r->path);
  bool is_good = text != NULL;
  if (text && (strncmp(text, "PK\3\4", 4) == 0 || strncmp(text, "ÐÏ\21à", 7) == 0)) {
    sal_fail(r->block, "%s: this is a spreadsheet's own format; save it as CSV", r->path);
    is_good = false;
  }
  r->line = 1;
  for (char *rest = text; is_good && *rest;) {
    char *line = rest;
    const int lines = csv_cut_row(&rest);
    is_good = csv_take_line(r, line);
    r->line += lines;
  }
  is_good = is_good && csv_check_whole(r);
  if (is_good && r->skipped.text)
    sal_log(r->block, "%s:%d: this row is skipped as a title, since \"%.80s\" is not a number",
            r->path, r->skipped.line, r->skipped.text);
  if (is_good && r->time.index == r->value.index && r->value.is_numbered && !r->time.is_numbered)
    sal_log(r->block, "%s: column %s is the time itself; name another in the parameter column",
            r->path, r->value.name);
  free(r->row.cells);
  free(text);
  return is_good;
}
