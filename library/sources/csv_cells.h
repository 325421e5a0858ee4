/* Cuts the text of a CSV file into rows and cells, in place. */
#pragma once

#include "../common/room.h"

#include <string.h>

typedef struct {
  char **cells;
  int count, capacity;
} CsvRow;

/* The quote that closes the one at `open`, or NULL if that is only an inch mark or the like. */
static inline char *csv_closing_quote(char *open) {
  char *close = strchr(open + 1, '"');
  while (close && close[1] == '"')
    close = strchr(close + 2, '"');
  return close && strchr(",;\t| \n", close[1]) ? close : NULL;
}

/* Ends the row that starts at *text and moves on to the next. A line break within a quoted cell
 * becomes a space. Returns how many lines the row has. */
static inline int csv_cut_row(char **text) {
  char *start = *text, *at = start;
  int lines = 1;
  for (; *at && *at != '\n'; at++) {
    bool opens = *at == '"' && *start != '#' && (at == start || strchr(",;\t| ", at[-1]));
    for (const char *close = opens ? csv_closing_quote(at) : NULL; close && at < close; at++)
      if (*at == '\n') {
        *at = ' ';
        lines++;
      }
  }
  *text = at + (*at != '\0');
  *at = '\0';
  return lines;
}

/* Commas come after semicolons and tabs, since beside those they are decimal marks. So they are in
 * "0,5 1,5". A space stands for any run of them. */
static inline char csv_guess_separator(const char *line) {
  for (const char *candidate = ";\t,|"; *candidate; candidate++) {
    bool is_quoted = false, is_found = false, has_gap = false;
    for (const char *at = line; *at; at++) {
      is_quoted ^= *at == '"';
      is_found |= !is_quoted && *at == *candidate;
      has_gap |= *at == ' ' && at > line && at[-1] != ' ' && at[strspn(at, " ")];
    }
    bool are_decimal = *candidate == ',' && has_gap && !strstr(line, ", ") && !strstr(line, " ,") &&
                       !line[strspn(line, "0123456789,+-eE ")];
    if (is_found && !are_decimal)
      return *candidate;
  }
  return ' ';
}

/* The length of the space, tab or no-break space that `at` starts with. */
static inline int csv_blank(const char *at, char separator) {
  if (*at == ' ' || (*at == '\t' && separator != '\t'))
    return 1;
  return at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

/* Takes off a cell's quotes and outer blanks. Returns the next cell, or NULL after the last. */
static inline char *csv_cut_cell(char *cell, char separator) {
  char *at = cell, *out = cell, *end = cell;
  while (csv_blank(at, separator))
    at += csv_blank(at, separator);
  const char *close = *at == '"' ? csv_closing_quote(at) : NULL;
  at += close != NULL;
  for (; *at && (*at != separator || (close && at < close)); at++) {
    const int blank = csv_blank(at, 0);
    if (blank) {
      at += blank - 1;
      *out = ' ';
      out += out > cell;
    } else if (at != close) {
      at += *at == '"' && close && at < close;
      *out++ = *at;
      end = out;
    }
  }
  char *next = *at ? at + 1 : NULL;
  *end = '\0';
  return next;
}

/* False if there is no memory. */
static inline bool csv_cut_cells(SalBlock *block, char *line, char separator, CsvRow *row) {
  for (row->count = 0; line; line = csv_cut_cell(line, separator)) {
    row->cells = make_room(block, row->cells, row->count, &row->capacity, sizeof *row->cells);
    if (row->count >= row->capacity)
      return false;
    row->cells[row->count++] = line;
  }
  return true;
}

/* An absent cell is empty. */
static inline const char *csv_cell(const CsvRow *row, int index) {
  return index >= 0 && index < row->count ? row->cells[index] : "";
}
