#include "support/text_file.h"

#include "support/replace.h"

#include "workspace/limits.h"

#include <errno.h>
#include <saltus/text.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static GString *read_bytes(SalPlace place, SalDiagnostics *diagnostics) {
  FILE *stream = fopen(place.file, "rb");
  if (!stream) {
    sal_error(diagnostics, place, "cannot read the file: %s", g_strerror(errno));
    return NULL;
  }
  const size_t limit = (size_t)SAL_MAX_FILE_MIB << 20;
  g_autoptr(GString) bytes = g_string_new(NULL);
  char chunk[16384];
  size_t count;
  struct stat status;
  const bool is_too_large = fstat(fileno(stream), &status) == 0 && (size_t)status.st_size > limit;
  while (!is_too_large && bytes->len <= limit &&
         (count = fread(chunk, 1, sizeof chunk, stream)) > 0)
    g_string_append_len(bytes, chunk, (gssize)count);
  int failure = ferror(stream) ? errno : 0;
  (void)fclose(stream);
  if (failure)
    sal_error(diagnostics, place, "cannot read the file: %s", g_strerror(failure));
  else if (is_too_large || bytes->len > limit)
    sal_error(diagnostics, place, "the file is larger than the limit of %d MB", SAL_MAX_FILE_MIB);
  else
    return g_steal_pointer(&bytes);
  return NULL;
}

/* An XML file may name a code page of its own. Editors that save it again as UTF-8 or UTF-16 leave
 * that name as it was, so it counts only for bytes that are neither. */
static void convert_as_declared(GString *bytes) {
  if (!g_str_has_prefix(bytes->str, "<?xml") || g_utf8_validate_len(bytes->str, bytes->len, NULL))
    return;
  g_autoptr(GRegex) declaration =
      g_regex_new("^[^>]{1,80}encoding *= *[\"']([-\\w]+)", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autofree char *name =
      g_regex_match(declaration, bytes->str, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
  if (!name || g_regex_match_simple("^(utf|ucs|iso-?8859-1$|latin-?1$)", name, G_REGEX_CASELESS, 0))
    return;
  gsize size = 0;
  g_autofree char *text =
      g_convert(bytes->str, (gssize)bytes->len, "UTF-8", name, NULL, &size, NULL);
  if (text)
    g_string_append_len(g_string_truncate(bytes, 0), text, (gssize)size);
}

char *sal_read_text_file(const char *path, SalDiagnostics *diagnostics) {
  SalPlace place = {.file = path};
  g_autoptr(GString) bytes = read_bytes(place, diagnostics);
  if (!bytes)
    return NULL;
  convert_as_declared(bytes);
  size_t length = 0;
  g_autofree char *text = sal_decode_text(bytes->str, bytes->len, &length);
  if (text && strlen(text) == length)
    return g_steal_pointer(&text);
  place.line = text != NULL;
  for (const char *c = text; c && *c; c++)
    place.line += *c == '\n';
  if (text)
    sal_error(diagnostics, place, "this is not a text file in UTF-8, UTF-16 or Latin-1");
  else
    sal_error(diagnostics, place, "cannot read the file: %s", g_strerror(ENOMEM));
  return NULL;
}

bool sal_write_text_file(const char *path, const char *text, SalDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  if (!sal_replace_file(path, text, strlen(text), &error))
    sal_error(diagnostics, (SalPlace){.file = path}, "cannot write the file: %s", error->message);
  return !error;
}
