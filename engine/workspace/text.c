/* The one decoder of users' text, for the preprocessor and for simulators alike. */
#include <saltus/text.h>

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, DOS_END_OF_FILE = 0x1a };

typedef enum { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 } Encoding;

typedef struct {
  const unsigned char *at, *end;
} Input;

static bool is_surrogate(uint32_t c) { return c >= 0xd800 && c <= 0xdfff; }

/* Takes nothing unless a well-formed character comes next. */
static bool take_utf8(Input *in, uint32_t *character) {
  static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
  const unsigned first = *in->at;
  const int more = (first >= 0xc0) + (first >= 0xe0) + (first >= 0xf0);
  if ((first >= 0x80 && !more) || first > 0xf4 || in->end - in->at <= more)
    return false;
  uint32_t c = more ? first & (0x3fU >> more) : first;
  for (int i = 1; i <= more; i++) {
    if ((in->at[i] & 0xc0) != 0x80)
      return false;
    c = c << 6 | (in->at[i] & 0x3f);
  }
  if (c < smallest[more] || c > 0x10ffff || is_surrogate(c))
    return false;
  in->at += more + 1;
  *character = c;
  return true;
}

static uint32_t take_unit(Input *in, bool is_big) {
  const bool is_whole = in->end - in->at >= 2;
  const uint32_t unit = is_whole ? (uint32_t)in->at[!is_big] << 8 | in->at[is_big] : 0;
  in->at = is_whole ? in->at + 2 : in->end;
  return unit;
}

static uint32_t take_utf16(Input *in, bool is_big) {
  const uint32_t high = take_unit(in, is_big);
  if (!is_surrogate(high))
    return high;
  const uint32_t low = take_unit(in, is_big);
  return high < 0xdc00 && is_surrogate(low) && low >= 0xdc00
             ? 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00)
             : 0;
}

/* Windows-1252 differs from Latin-1 only where that has unused control codes. */
static uint32_t take_windows_1252(Input *in) {
  static const uint16_t from_0x80[32] = {
      0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
      0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
  const unsigned byte = *in->at++;
  return byte >= 0x80 && byte < 0xa0 ? from_0x80[byte - 0x80] : byte;
}

/* A file in UTF-8 may have had Latin-1 pasted into it. */
static uint32_t take(Input *in, Encoding encoding) {
  uint32_t c = 0;
  if (encoding == UTF16_LITTLE || encoding == UTF16_BIG)
    return take_utf16(in, encoding == UTF16_BIG);
  return encoding == UTF8 && take_utf8(in, &c) ? c : take_windows_1252(in);
}

static bool starts_with(Input in, const char *mark) {
  return (size_t)(in.end - in.at) >= strlen(mark) && memcmp(in.at, mark, strlen(mark)) == 0;
}

/* With no mark, UTF-16 shows in the zero half of its first character. */
static Encoding encoding_of(Input in) {
  const bool has_two = in.end - in.at >= 2;
  if (starts_with(in, "\xff\xfe") || (has_two && in.at[0] && !in.at[1]))
    return UTF16_LITTLE;
  if (starts_with(in, "\xfe\xff") || (has_two && !in.at[0] && in.at[1]))
    return UTF16_BIG;
  if (starts_with(in, "\xef\xbb\xbf"))
    return UTF8;
  size_t in_favour = 0, against = 0;
  for (uint32_t c = 0; in.at < in.end;) {
    const bool is_utf8 = take_utf8(&in, &c);
    in_favour += is_utf8 && c >= 0x80;
    against += !is_utf8;
    in.at += !is_utf8;
  }
  return in_favour > against ? UTF8 : WINDOWS_1252;
}

static char *put_utf8(char *out, uint32_t c) {
  static const unsigned lead[] = {0, 0xc0, 0xe0, 0xf0};
  int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
  *out++ = (char)(lead[more] | c >> 6 * more);
  while (more-- > 0)
    *out++ = (char)(0x80 | (c >> 6 * more & 0x3f));
  return out;
}

char *sal_decode_text(const char *bytes, size_t size, size_t *length) {
  Input in = {(const unsigned char *)bytes, (const unsigned char *)bytes + size};
  const Encoding encoding = encoding_of(in);
  size_t room = encoding == UTF16_LITTLE || encoding == UTF16_BIG ? size + size / 2 : size;
  for (size_t i = 0; i < size; i++)
    room += in.at[i] >= 0x80 ? 2 : 0;
  char *text = malloc(room + 1), *out = text;
  if (!text)
    return NULL;
  for (uint32_t c = 0, before = 0; in.at < in.end; before = c) {
    c = take(&in, encoding);
    const bool is_dropped = (c == '\n' && before == '\r') ||
                            (c == BYTE_ORDER_MARK && out == text) ||
                            (c == DOS_END_OF_FILE && in.at == in.end);
    if (!is_dropped)
      out = put_utf8(out, c == '\r' ? '\n' : c);
  }
  *out = '\0';
  *length = (size_t)(out - text);
  return text;
}
