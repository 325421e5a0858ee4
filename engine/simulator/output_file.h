/* A buffered file that is left as it was until the run is sure to start. It keeps clear of stdio,
 * whose state a crash in a user's block may leave half changed. */
#ifndef SAL_SIMULATOR_OUTPUT_FILE_H
#define SAL_SIMULATOR_OUTPUT_FILE_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const char *path; /* "-" is standard output */
  int descriptor;
  int error; /* the errno of the first failure; from then on, what is written is dropped */
  bool is_new, is_begun;
  char *buffer;
  size_t capacity, used, written;
} SalOutputFile;

/* Creates the file if need be, but does not empty it. `longest` bounds sal_file_reserve's size.
 * Close the file even if this fails. */
bool sal_file_open(SalOutputFile *file, const char *path, size_t longest);
bool sal_file_is_same(const SalOutputFile *a, const SalOutputFile *b);
/* Empties the file. One that is closed without this is left, or removed, as it was found. */
void sal_file_begin(SalOutputFile *file);
void sal_file_flush(SalOutputFile *file);
void sal_file_close(SalOutputFile *file);

void sal_file_write(SalOutputFile *file, const void *bytes, size_t size);
void sal_file_write_text(SalOutputFile *file, const char *text);

/* Room to compose a record in, which becomes part of the file only whole, on sal_file_commit. */
static inline char *sal_file_reserve(SalOutputFile *file, size_t size) {
  if (file->capacity - file->used < size)
    sal_file_flush(file);
  return file->buffer + file->used;
}

static inline void sal_file_commit(SalOutputFile *file, const char *end) {
  file->used = (size_t)(end - file->buffer);
}

#endif
