/* Keeps file input off the paced thread: a run in real time has its files in memory. */
#define _GNU_SOURCE /* for fopencookie */
#include "realtime/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct SalSource {
  SalPacer *pacer; /* NULL once the run has begun */
  struct SalSource *next;
  SalBlock *block;
  int descriptor;
  off64_t size, position;
  char *bytes; /* or NULL */
  char buffer[BUFSIZ];
} Source;

static ssize_t read_source(void *cookie, char *bytes, size_t size) {
  Source *source = cookie;
  const off64_t left = source->size - source->position;
  ssize_t count = left < (off64_t)size ? (ssize_t)left : (ssize_t)size;
  if (count <= 0)
    return 0;
  if (source->bytes)
    memcpy(bytes, source->bytes + source->position, count);
  else
    count = pread64(source->descriptor, bytes, count, source->position);
  source->position += count > 0 ? count : 0;
  return count;
}

static int seek_source(void *cookie, off64_t *offset, int whence) {
  Source *source = cookie;
  *offset += whence == SEEK_CUR ? source->position : whence == SEEK_END ? source->size : 0;
  if (*offset < 0) {
    errno = EINVAL;
    return -1;
  }
  source->position = *offset;
  return 0;
}

static int close_source(void *cookie) {
  Source *source = cookie;
  if (source->pacer) {
    Source **link = &source->pacer->sources;
    while (*link != source)
      link = &(*link)->next;
    *link = source->next;
  }
  close(source->descriptor);
  free(source->bytes);
  free(source);
  return 0;
}

FILE *sal_open_input(SalBlock *block, const char *path) {
  const cookie_io_functions_t functions = {read_source, NULL, seek_source, close_source};
  SalPacer *pacer = sal_online_pacer(block);
  struct stat64 status;
  if (!pacer || pacer->is_begun || stat64(path, &status) != 0 || !S_ISREG(status.st_mode) ||
      status.st_size == 0)
    return fopen(path, "rb");
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    return NULL;
  Source *source = malloc(sizeof *source);
  FILE *file = source ? fopencookie(source, "r", functions) : NULL;
  if (!file) {
    close(descriptor);
    free(source);
    return NULL;
  }
  *source = (Source){pacer, pacer->sources, block, descriptor, .size = status.st_size};
  pacer->sources = source;
  setvbuf(file, source->buffer, _IOFBF, sizeof source->buffer);
  return file;
}

static void load(Source *source) {
  char *bytes = malloc(source->size);
  off64_t done = 0;
  for (ssize_t count = 1; bytes && done < source->size && count > 0; done += count > 0 ? count : 0)
    count = pread64(source->descriptor, bytes + done, source->size - done, done);
  if (done == source->size) {
    source->bytes = bytes;
  } else {
    free(bytes);
    sal_fail(source->block, "its file cannot be read into memory, as real time needs");
  }
}

void sal_settle_sources(SalPacer *pacer, bool loads) {
  for (Source *source = pacer->sources; source; source = source->next) {
    source->pacer = NULL;
    if (loads)
      load(source);
  }
  pacer->sources = NULL;
}
