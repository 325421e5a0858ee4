/* Numbers as spreadsheets spell them in any country: 1234.5, 1,234.5, 1.234,5 or 1 234,5. */
#pragma once

#include <locale.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum { CSV_LONGEST_NUMBER = 400 };

typedef struct {
  double value;
  char mark;        /* its decimal mark, or 0 if it shows none */
  bool is_doubtful; /* as in 1,234: the mark is taken as decimal, but may set off thousands */
} CsvNumber;

static inline size_t csv_digits(const char *at) { return strspn(at, "0123456789"); }

/* The length of a mark at `at` that three digits follow, or 0. */
static inline size_t csv_group_mark(const char *at) {
  static const char *const marks[] = {",", ".", " ", "'", "\u2019", "\u202f"};
  for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
    const size_t length = strlen(marks[i]);
    if (strncmp(at, marks[i], length) == 0 && csv_digits(at + length) == 3)
      return length;
  }
  return 0;
}

/* Where the whole part ends if it has groups of thousands, or else `digits`. */
static inline const char *csv_skip_thousands(const char *digits, char decimal) {
  const size_t leading = csv_digits(digits);
  const char *first = digits + leading, *at = first;
  if (leading < 1 || leading > 3 || *digits == '0' || *first == decimal)
    return digits;
  while (*at == *first && csv_group_mark(at))
    at += csv_group_mark(at) + 3;
  return at == first || *at == *first || (*at && *at != '.' && *at != ',') ? digits : at;
}

/* `decimal` is '.' or ',', or 0 if the cell must tell. */
static inline bool csv_parse_number(const char *cell, char decimal, CsvNumber *number) {
  const bool has_minus_sign = strncmp(cell, "\u2212", 3) == 0;
  const char *digits = cell + (has_minus_sign ? 3 : *cell == '-' || *cell == '+');
  const char *whole_end = csv_skip_thousands(digits, decimal);
  const char group = whole_end > digits ? digits[csv_digits(digits)] : '\0';
  const char implied = group == '.' ? ',' : group == ',' ? '.' : '\0';
  *number = (CsvNumber){.is_doubtful = !decimal && implied && strlen(digits) <= 7 && !*whole_end};
  if (number->is_doubtful)
    whole_end = digits;
  else
    number->mark = implied;
  char plain[CSV_LONGEST_NUMBER + 1], *out = plain, *end = NULL;
  if (strlen(digits) > CSV_LONGEST_NUMBER || !*digits || *digits == '-' || *digits == '+')
    return false;
  for (const char *at = digits; *at; at++) {
    const bool is_mark = at >= whole_end && (*at == '.' || *at == ',');
    if (is_mark)
      number->mark = *at;
    if (at >= whole_end || (*at >= '0' && *at <= '9'))
      *out++ = *(is_mark ? localeconv()->decimal_point : at);
  }
  *out = '\0';
  number->value = strtod(plain, &end) * (has_minus_sign || *cell == '-' ? -1 : 1);
  return !*end && isfinite(number->value) && (!decimal || !number->mark || number->mark == decimal);
}
