#include "support/text_file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_MEGABYTES = 256 };

static GString *read_bytes(SalPlace place, SalDiagnostics *diagnostics) {
  FILE *stream = fopen(place.file, "rb");
  if (!stream) {
    sal_error(diagnostics, place, "cannot read the file: %s", g_strerror(errno));
    return NULL;
  }
  const size_t limit = (size_t)MAX_MEGABYTES << 20;
  g_autoptr(GString) bytes = g_string_new(NULL);
  char chunk[16384];
  size_t count;
  while (bytes->len <= limit && (count = fread(chunk, 1, sizeof chunk, stream)) > 0)
    g_string_append_len(bytes, chunk, (gssize)count);
  int failure = ferror(stream) ? errno : 0;
  (void)fclose(stream);
  if (failure)
    sal_error(diagnostics, place, "cannot read the file: %s", g_strerror(failure));
  else if (bytes->len > limit)
    sal_error(diagnostics, place, "the file is larger than the limit of %d MB", MAX_MEGABYTES);
  else
    return g_steal_pointer(&bytes);
  return NULL;
}

/* With no byte-order mark, UTF-16 shows in the zero half of its first character. */
static const char *utf16_encoding(const GString *bytes) {
  if (bytes->len < 2)
    return NULL;
  if (g_str_has_prefix(bytes->str, "\xff\xfe") || (bytes->str[0] && !bytes->str[1]))
    return "UTF-16LE";
  if (g_str_has_prefix(bytes->str, "\xfe\xff") || (!bytes->str[0] && bytes->str[1]))
    return "UTF-16BE";
  return NULL;
}

/* NULL for what is not text. */
static char *decode(const GString *bytes) {
  const char *encoding = utf16_encoding(bytes);
  gssize size = (gssize)bytes->len;
  if (!encoding && g_utf8_validate(bytes->str, size, NULL))
    return g_strndup(bytes->str, bytes->len);
  /* Files called Latin-1 are mostly Windows-1252, which differs only in unused control codes. */
  gsize length = 0;
  g_autofree char *text =
      g_convert(bytes->str, size, "UTF-8", encoding ? encoding : "CP1252", NULL, &length, NULL);
  if (!text && !encoding)
    text = g_convert(bytes->str, size, "UTF-8", "ISO-8859-1", NULL, &length, NULL);
  return text && strlen(text) == length ? g_steal_pointer(&text) : NULL;
}

static void drop_mark_and_returns(char *text) {
  static const char mark[] = "\xef\xbb\xbf";
  char *to = text;
  for (const char *from = text + (g_str_has_prefix(text, mark) ? strlen(mark) : 0); *from; from++) {
    if (*from != '\r')
      *to++ = *from;
    else if (from[1] != '\n')
      *to++ = '\n';
  }
  *to = '\0';
}

char *sal_read_text_file(const char *path, SalDiagnostics *diagnostics) {
  SalPlace place = {.file = path};
  g_autoptr(GString) bytes = read_bytes(place, diagnostics);
  if (!bytes)
    return NULL;
  char *text = decode(bytes);
  if (text)
    drop_mark_and_returns(text);
  else
    sal_error(diagnostics, place, "this is not a text file in UTF-8, UTF-16 or Latin-1");
  return text;
}

/* Returns 0 or an errno. */
static int write_in_place(const char *path, const char *text) {
  FILE *stream = fopen(path, "wb");
  if (!stream)
    return errno;
  int failure = fputs(text, stream) < 0 ? errno : 0;
  return fclose(stream) != 0 ? errno : failure;
}

/* NULL when it worked. */
static char *write_or_say_why(const char *path, const char *text) {
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (exists && !S_ISREG(old.st_mode)) { /* a device or a pipe must not become a file */
    int failure = write_in_place(path, text);
    return failure ? g_strdup(g_strerror(failure)) : NULL;
  }
  if (exists && access(path, W_OK) != 0)
    return g_strdup(g_strerror(errno));
  g_autofree char *target = realpath(path, NULL); /* so that a link stays a link */
  g_autoptr(GError) error = NULL;
  g_file_set_contents_full(target ? target : path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT,
                           exists ? (int)(old.st_mode & 0777) : 0666, &error);
  return error ? g_strdup(error->message) : NULL;
}

bool sal_write_text_file(const char *path, const char *text, SalDiagnostics *diagnostics) {
  g_autofree char *why = write_or_say_why(path, text);
  if (why)
    sal_error(diagnostics, (SalPlace){.file = path}, "cannot write the file: %s", why);
  return !why;
}
