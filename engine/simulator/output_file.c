#include "simulator/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BUFFER_SIZE = 1 << 16 };

static bool is_standard_output(const SalOutputFile *file) { return strcmp(file->path, "-") == 0; }

static void note_error(SalOutputFile *file) {
  if (!file->error)
    file->error = errno;
}

bool sal_file_open(SalOutputFile *file, const char *path, size_t longest) {
  *file = (SalOutputFile){.path = path, .descriptor = -1, .capacity = BUFFER_SIZE + longest};
  file->buffer = malloc(file->capacity);
  if (!file->buffer) {
    file->error = ENOMEM;
    return false;
  }
  if (is_standard_output(file)) {
    file->descriptor = STDOUT_FILENO;
    return true;
  }
  const int flags = O_WRONLY | O_CREAT | O_CLOEXEC;
  file->descriptor = open(path, flags | O_EXCL, 0666);
  file->is_new = file->descriptor >= 0;
  if (!file->is_new && errno == EEXIST)
    file->descriptor = open(path, flags, 0666);
  if (file->descriptor < 0)
    note_error(file);
  return !file->error;
}

bool sal_file_is_same(const SalOutputFile *a, const SalOutputFile *b) {
  struct stat first, second;
  return a->descriptor == b->descriptor ||
         (fstat(a->descriptor, &first) == 0 && fstat(b->descriptor, &second) == 0 &&
          S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino);
}

void sal_file_begin(SalOutputFile *file) {
  struct stat status;
  file->is_begun = true;
  if (!is_standard_output(file) && fstat(file->descriptor, &status) == 0 &&
      S_ISREG(status.st_mode) && status.st_size > 0 && ftruncate(file->descriptor, 0) != 0)
    note_error(file);
}

void sal_file_flush(SalOutputFile *file) {
  while (file->written < file->used && !file->error) {
    const ssize_t count =
        write(file->descriptor, file->buffer + file->written, file->used - file->written);
    if (count >= 0)
      file->written += (size_t)count;
    else if (errno != EINTR)
      note_error(file);
  }
  file->used = file->written = 0;
}

void sal_file_close(SalOutputFile *file) {
  if (file->descriptor >= 0) {
    sal_file_flush(file);
    if (!is_standard_output(file) && close(file->descriptor) != 0)
      note_error(file);
    if (file->is_new && !file->is_begun)
      unlink(file->path);
  }
  free(file->buffer);
  file->buffer = NULL;
  file->descriptor = -1;
}

void sal_file_write(SalOutputFile *file, const void *bytes, size_t size) {
  for (size_t done = 0; done < size; done += BUFFER_SIZE) {
    const size_t part = size - done < BUFFER_SIZE ? size - done : BUFFER_SIZE;
    char *room = sal_file_reserve(file, part);
    memcpy(room, (const char *)bytes + done, part);
    sal_file_commit(file, room + part);
  }
}

void sal_file_write_text(SalOutputFile *file, const char *text) {
  sal_file_write(file, text, strlen(text));
}
