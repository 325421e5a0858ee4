#include "workspace/value_file.h"

#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

enum { NUMBERS, TRUTHS, TEXT };

typedef struct {
  double kind, rows, columns, name_length;
} Head;

static bool transfer(int file, void *bytes, size_t size, bool writes) {
  for (char *at = bytes; size > 0;) {
    const ssize_t done = writes ? write(file, at, size) : read(file, at, size);
    if (done <= 0)
      return false;
    at += done;
    size -= (size_t)done;
  }
  return true;
}

static bool write_text(int file, const char *text) {
  for (double bytes[128]; *text;) {
    size_t count = 0;
    while (*text && count < sizeof bytes / sizeof *bytes)
      bytes[count++] = (unsigned char)*text++;
    if (!transfer(file, bytes, count * sizeof *bytes, true))
      return false;
  }
  return true;
}

bool sal_ws_write_value(int file, const char *name, const SalValue *value) {
  Head head = {value->logical ? TRUTHS : NUMBERS, value->rows, value->columns,
               (double)strlen(name)};
  if (value->text)
    head = (Head){TEXT, 1, (double)strlen(value->text), head.name_length};
  return transfer(file, &head, sizeof head, true) && write_text(file, name) &&
         (value->text ? write_text(file, value->text)
                      : transfer(file, value->numbers,
                                 (size_t)sal_value_length(value) * sizeof(double), true));
}

static double *read_numbers(int file, double count) {
  double *numbers = count >= 0 && count < INT_MAX ? calloc((size_t)count + 1, sizeof count) : NULL;
  if (numbers && transfer(file, numbers, (size_t)count * sizeof count, false))
    return numbers;
  free(numbers);
  return NULL;
}

static char *read_text(int file, double length) {
  double *bytes = read_numbers(file, length);
  char *text = bytes ? calloc((size_t)length + 1, 1) : NULL;
  for (size_t i = 0; text && i < (size_t)length; i++)
    text[i] = (char)(int)bytes[i];
  free(bytes);
  return text;
}

bool sal_ws_read_values(int file, SalScope *into) {
  bool is_sound = true;
  for (Head head; is_sound && transfer(file, &head, sizeof head, false);) {
    char *name = read_text(file, head.name_length);
    SalValue value = {.logical = head.kind == TRUTHS};
    if (head.kind == TEXT) {
      value.text = read_text(file, head.rows * head.columns);
    } else if ((value.numbers = read_numbers(file, head.rows * head.columns))) {
      value.rows = (int)head.rows;
      value.columns = (int)head.columns;
    }
    is_sound = name && (value.text || value.numbers) && sal_scope_set(into, name, &value);
    sal_value_clear(&value);
    free(name);
  }
  return is_sound;
}
