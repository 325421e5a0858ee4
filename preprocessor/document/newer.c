#include "document/newer.h"

#include "document/document.h"
#include "support/text_file.h"

/* Only the root's own tag is read, since the rest may follow rules that we do not know. */
static void on_root(GMarkupParseContext *context, const char *element, const char **names,
                    const char **values, gpointer format, GError **stop) {
  bool is_ours = g_str_equal(element, "model") || g_str_equal(element, "block-type");
  int i = 0;
  while (names[i] && !g_str_equal(names[i], "format"))
    i++;
  *(char **)format = is_ours ? g_strdup(values[i]) : NULL;
  g_set_error_literal(stop, G_MARKUP_ERROR, G_MARKUP_ERROR_PARSE, "");
}

/* NULL if the file names none. */
static char *dup_format(const char *path) {
  static const GMarkupParser parser = {.start_element = on_root};
  g_autoptr(SalDiagnostics) unheard = sal_diagnostics_new();
  g_autofree char *text =
      g_file_test(path, G_FILE_TEST_IS_REGULAR) ? sal_read_text_file(path, unheard) : NULL;
  char *format = NULL;
  g_autoptr(GMarkupParseContext) context = g_markup_parse_context_new(&parser, 0, &format, NULL);
  if (text)
    g_markup_parse_context_parse(context, text, -1, NULL);
  return format;
}

bool sal_refuse_newer_file(const char *path, SalDiagnostics *diagnostics) {
  g_autofree char *format = dup_format(path);
  bool is_newer = format && g_ascii_strtod(format, NULL) > SAL_DOCUMENT_FORMAT;
  if (is_newer)
    sal_error(diagnostics, (SalPlace){.file = path},
              "the file is in format %s, from a newer Saltus, so this one leaves it as it is",
              format);
  return is_newer;
}
