#include "emit/c_text.h"

#include <math.h>
#include <string.h>

void sal_write_c_string(GString *out, const char *text) {
  if (!text) {
    g_string_append(out, "NULL");
    return;
  }
  g_string_append_c(out, '"');
  for (const char *c = text; *c; c++) {
    if (*c == '\n')
      g_string_append(out, c[1] ? "\\n\"\n      \"" : "\\n");
    else if (*c == '"' || *c == '\\' || *c == '?')
      g_string_append_printf(out, "\\%c", *c);
    else if (g_ascii_isprint(*c))
      g_string_append_c(out, *c);
    else
      g_string_append_printf(out, "\\%03o", (unsigned char)*c);
  }
  g_string_append_c(out, '"');
}

void sal_write_c_number(GString *out, double number) {
  if (!isfinite(number)) {
    g_string_append(out, isnan(number) ? "NAN" : number > 0 ? "INFINITY" : "(-INFINITY)");
    return;
  }
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(text, sizeof text, "%.15g", number);
  if (g_ascii_strtod(text, NULL) != number)
    g_ascii_dtostr(text, sizeof text, number);
  g_string_append_printf(out, signbit(number) ? "(%s%s)" : "%s%s", text,
                         strpbrk(text, ".e") ? "" : ".0");
}

void sal_write_c_comment(GString *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  for (char *c = text; *c; c++)
    if (*c == '*' || g_ascii_iscntrl(*c))
      *c = *c == '*' ? 'x' : ' ';
  g_string_append_printf(out, "/* %s */", text);
}

char *sal_dup_c_name(const char *text) {
  return g_strcanon(g_strdup(text), G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS, '_');
}
