/* Text files, in whatever encoding they were saved. */
#pragma once

#include "files.h"
#include "room.h"

#include <saltus/text.h>
#include <sys/stat.h>
#include <workspace/limits.h>

/* UTF-8 with \n line ends, less the zero bytes that loggers leave. To free; NULL after a failure.
 */
static inline char *read_text_file(SalBlock *block, const char *path) {
  enum { CHUNK = 4096 };
  FILE *file = open_file(block, path, "rb");
  if (!file)
    return NULL;
  const size_t limit = (size_t)SAL_MAX_DATA_MIB << 20;
  struct stat status;
  bool is_too_large = stat(path, &status) == 0 && (size_t)status.st_size > limit;
  char *bytes = NULL;
  size_t size = 0, length = 0;
  for (int chunks = 0, capacity = 0; !is_too_large && size == (size_t)chunks * CHUNK; chunks++) {
    bytes = make_room(block, bytes, chunks, &capacity, CHUNK);
    if (chunks >= capacity)
      break;
    size += fread(bytes + size, 1, CHUNK, file);
    is_too_large = size > limit;
  }
  char *text = feof(file) && !is_too_large ? sal_decode_text(bytes, size, &length) : NULL;
  if (is_too_large)
    sal_fail(block, "\"%s\" is larger than the limit of %d MB", path, SAL_MAX_DATA_MIB);
  else if (!text)
    sal_fail(block, "cannot read \"%s\": %s", path, strerror(errno));
  fclose(file);
  free(bytes);
  for (size_t from = 0, to = 0; text && from <= length; from++)
    if (text[from] || from == length)
      text[to++] = text[from];
  return text;
}
