/* Keeps file output off the paced thread. */
#define _GNU_SOURCE /* for fopencookie */
#include "devs/translate.h"
#include "realtime/state.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

/* In seconds: how long to pause for room in the ring, and how near a deadline that may come. */
static const double room_pause = 200e-6, least_slack = 2e-3;

/* A run that is ahead of the clock, stopping or over has no deadline to miss. */
static bool wait_for_room(SalPacer *pacer) {
  const double slack = (pacer->simulator->now - sal_present(pacer)) / pacer->speed;
  if (slack < least_slack && !sal_must_stop(pacer) && pacer->simulator->is_running)
    return false;
  pacer->clock.sleep(pacer->clock.data, pacer->latest_reading + (int64_t)(1e9 * room_pause), NULL,
                     0);
  return true;
}

bool sal_pacer_defer(SalPacer *pacer, SalChore *chore, void *target, const void *bytes,
                     size_t size) {
  if (!pacer || !pacer->ring) {
    chore(target, bytes, size);
    return true;
  }
  while (!sal_ring_put(pacer->ring, chore, target, bytes, size)) {
    if (sal_ring_can_hold(pacer->ring, size) && wait_for_room(pacer))
      continue;
    if (pacer->report.lost_chores++ == 0)
      pacer->report.first_loss = pacer->simulator->now;
    return false;
  }
  return true;
}

void sal_pacer_drain(SalPacer *pacer) {
  if (pacer->ring)
    sal_ring_drain(pacer->ring);
}

static void print_line(void *unused, const void *text, size_t size) {
  fprintf(stderr, "%s\n", (const char *)text);
}

void sal_pacer_say(SalPacer *pacer, const char *format, ...) {
  char text[SAL_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, sal_translate(format), arguments);
  va_end(arguments);
  sal_pacer_defer(pacer, print_line, NULL, text, strlen(text) + 1);
}

typedef struct SalStream {
  SalPacer *pacer; /* NULL once that is gone: a stream that is left open is flushed at exit */
  struct SalStream *next;
  int descriptor;
  bool is_owned;
  atomic_int error;
  char buffer[BUFSIZ]; /* stdio would allocate its own at the first write */
} Stream;

/* Once the run is over there is time to wait for what was deferred. */
static bool is_deferring(const Stream *stream) {
  if (!stream->pacer || !stream->pacer->ring)
    return false;
  if (!stream->pacer->simulator->is_running)
    sal_pacer_drain(stream->pacer);
  return stream->pacer->simulator->is_running;
}

static void write_bytes(void *target, const void *bytes, size_t size) {
  Stream *stream = target;
  for (size_t done = 0; done < size && !stream->error;) {
    const ssize_t count = write(stream->descriptor, (const char *)bytes + done, size - done);
    if (count >= 0)
      done += (size_t)count;
    else if (errno != EINTR)
      stream->error = errno;
  }
}

static ssize_t write_stream(void *cookie, const char *bytes, size_t size) {
  Stream *stream = cookie;
  for (size_t done = 0; done < size; done += BUFSIZ)
    sal_pacer_defer(stream->pacer, write_bytes, stream, bytes + done,
                    size - done < BUFSIZ ? size - done : BUFSIZ);
  if (!stream->error)
    return (ssize_t)size;
  errno = stream->error;
  return 0;
}

static int seek_stream(void *cookie, off64_t *offset, int whence) {
  const Stream *stream = cookie;
  if (is_deferring(stream)) {
    errno = ESPIPE;
    return -1;
  }
  *offset = lseek64(stream->descriptor, *offset, whence);
  return *offset < 0 ? -1 : 0;
}

static int release(Stream *stream) {
  int error = stream->error;
  if (stream->is_owned && close(stream->descriptor) != 0 && !error)
    error = errno;
  free(stream);
  return error;
}

static void release_later(void *stream, const void *bytes, size_t size) { release(stream); }

static int close_stream(void *cookie) {
  Stream *stream = cookie;
  int error = stream->error;
  if (stream->pacer) {
    Stream **link = &stream->pacer->streams;
    while (*link != stream)
      link = &(*link)->next;
    *link = stream->next;
  }
  if (is_deferring(stream))
    sal_pacer_defer(stream->pacer, release_later, stream, NULL, 0);
  else
    error = release(stream);
  if (error)
    errno = error;
  return error ? EOF : 0;
}

FILE *sal_pacer_open_stream(SalPacer *pacer, int descriptor, bool is_owned) {
  const cookie_io_functions_t functions = {NULL, write_stream, seek_stream, close_stream};
  Stream *stream = malloc(sizeof *stream);
  FILE *file = stream ? fopencookie(stream, "w", functions) : NULL;
  if (!file) {
    free(stream);
    return NULL;
  }
  *stream = (Stream){pacer, pacer->streams, descriptor, is_owned, 0, {0}};
  pacer->streams = stream;
  setvbuf(file, stream->buffer, is_owned ? _IOFBF : _IOLBF, sizeof stream->buffer);
  return file;
}

void sal_detach_streams(SalPacer *pacer) {
  for (Stream *stream = pacer->streams; stream; stream = stream->next)
    stream->pacer = NULL;
}

FILE *sal_open_output(SalBlock *block, const char *path, const char *mode) {
  SalPacer *pacer = sal_online_pacer(block);
  if (!pacer)
    return fopen(path, mode);
  const int descriptor =
      open(path, O_WRONLY | O_CREAT | O_CLOEXEC | (*mode == 'a' ? O_APPEND : O_TRUNC), 0666);
  FILE *file = descriptor < 0 ? NULL : sal_pacer_open_stream(pacer, descriptor, true);
  if (!file && descriptor >= 0)
    close(descriptor);
  return file;
}
