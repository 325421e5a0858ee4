/* Text files, in whatever encoding they were saved. */
#pragma once

#include "files.h"
#include "room.h"

#include <saltus/text.h>

/* UTF-8 with \n line ends, less the zero bytes that loggers leave. To free; NULL after a failure.
 */
static inline char *read_text_file(SalBlock *block, const char *path) {
  enum { CHUNK = 4096 };
  FILE *file = open_file(block, path, "rb");
  if (!file)
    return NULL;
  char *bytes = NULL;
  size_t size = 0, length = 0;
  for (int chunks = 0, capacity = 0; size == (size_t)chunks * CHUNK; chunks++) {
    bytes = make_room(block, bytes, chunks, &capacity, CHUNK);
    if (chunks >= capacity)
      break;
    size += fread(bytes + size, 1, CHUNK, file);
  }
  char *text = feof(file) ? sal_decode_text(bytes, size, &length) : NULL;
  if (!text)
    sal_fail(block, "cannot read \"%s\": %s", path, strerror(errno));
  fclose(file);
  free(bytes);
  for (size_t from = 0, to = 0; text && from <= length; from++)
    if (text[from] || from == length)
      text[to++] = text[from];
  return text;
}
