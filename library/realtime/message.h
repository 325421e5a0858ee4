/* A message is a line of text or a row of little-endian numbers, as the block's `format` says. */
#pragma once

#include <devs/translate.h>
#include <float.h>
#include <stdio.h>
#include <stdlib.h>

typedef union {
  double wide;
  float narrow;
  uint64_t wide_bits;
  uint32_t narrow_bits;
} Word;

/* 0 for text. */
static inline size_t value_size(int format) {
  static const size_t sizes[] = {
      [FORMAT_DOUBLE] = 8, [FORMAT_FLOAT] = 4, [FORMAT_INT16] = 2, [FORMAT_BYTE] = 1};
  return sizes[format];
}

static inline uint64_t bits_of(int format, double value) {
  if (format == FORMAT_DOUBLE)
    return (Word){.wide = value}.wide_bits;
  /* Clipping would make it the largest value, which may drive an actuator. */
  if (isnan(value))
    return format == FORMAT_FLOAT ? (Word){.narrow = NAN}.narrow_bits : 0;
  if (format == FORMAT_FLOAT)
    return (Word){.narrow = (float)fmax(-FLT_MAX, fmin(value, FLT_MAX))}.narrow_bits;
  if (format == FORMAT_INT16)
    return (uint64_t)lround(fmax(INT16_MIN, fmin(value, INT16_MAX)));
  return (uint64_t)lround(fmax(0, fmin(value, UINT8_MAX)));
}

static inline double value_of(int format, uint64_t bits) {
  if (format == FORMAT_DOUBLE)
    return (Word){.wide_bits = bits}.wide;
  if (format == FORMAT_FLOAT)
    return (Word){.narrow_bits = (uint32_t)bits}.narrow;
  return format == FORMAT_INT16 ? (double)(int16_t)bits : (double)bits;
}

/* With as few digits as read back exactly. */
static inline size_t print_value(char *text, double value) {
  enum { LONGEST = 25 };
  int length = 0;
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
    length = snprintf(text, LONGEST, "%.*g", digits, value);
    if (strtod(text, NULL) == value)
      break;
  }
  return (size_t)length;
}

static inline size_t encode_message(int format, const double *values, int count, char *bytes) {
  size_t length = 0;
  for (int i = 0; i < count; i++) {
    if (format == FORMAT_TEXT) {
      length += print_value(bytes + length, values[i]);
      bytes[length++] = i + 1 < count ? ',' : '\n';
    }
    for (size_t k = 0; k < value_size(format); k++)
      bytes[length++] = (char)(bits_of(format, values[i]) >> 8 * k);
  }
  return length;
}

static inline const char *decode_text(char *text, size_t length, double *values, int count) {
  static const char separators[] = " \t,;\r\n";
  const char *const end = text + length;
  const char after = *end;
  int found = 0;
  text[length] = '\0';
  char *next = text + strspn(text, separators);
  for (char *rest = NULL; found < count; next = rest + strspn(rest, separators)) {
    values[found] = strtod(next, &rest);
    if (rest == next || !strchr(separators, *rest))
      break;
    found++;
  }
  text[length] = after;
  if (next == end && found == count)
    return NULL;
  return next == end      ? SAL_TEXT("it has too few numbers")
         : found == count ? SAL_TEXT("something follows its last number")
                          : SAL_TEXT("it holds something that is not a number");
}

/* NULL, or what is wrong with it. `bytes` has room for one more. */
static inline const char *decode_message(int format, char *bytes, size_t length, double *values,
                                         int count) {
  const size_t size = value_size(format);
  const char *fault = size == 0 ? decode_text(bytes, length, values, count)
                      : length != size * count
                          ? SAL_TEXT("its size does not match the format and width")
                          : NULL;
  for (int i = 0; i < count && !fault; i++) {
    uint64_t bits = 0;
    for (size_t k = 0; k < size; k++)
      bits |= (uint64_t)(unsigned char)bytes[i * size + k] << 8 * k;
    if (size > 0)
      values[i] = value_of(format, bits);
    if (!isfinite(values[i]))
      fault = SAL_TEXT("it holds a number that is not finite");
  }
  return fault;
}
