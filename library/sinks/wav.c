/* Samples its input into a PCM WAV file. It needs no event for each sample: whenever the input
 * changes, it writes those that have passed from the segments that it held. */
#include "../common/files.h"

#include <devs/translate.h>
#include <stdlib.h>

enum { HEADER_BYTES = 44, SAMPLE_BYTES = 2, FULL_SCALE = 32768 };

typedef struct {
  SalSegment segment;
  double since;
} Channel;

typedef struct {
  FILE *file;
  Channel *channels;
  uint32_t frames;
  double clipped;
} State;

static void put(FILE *file, uint32_t number, int bytes) {
  for (int i = 0; i < bytes; i++)
    putc((int)(number >> 8 * i & 0xff), file);
}

static uint32_t frame_bytes(const Params *p) { return SAMPLE_BYTES * p->u_width; }

static void write_header(const State *s, const Params *p) {
  uint32_t data_bytes = s->frames * frame_bytes(p);
  fputs("RIFF", s->file);
  put(s->file, HEADER_BYTES - 8 + data_bytes, 4);
  fputs("WAVEfmt ", s->file);
  put(s->file, 16, 4); /* the size of what follows */
  put(s->file, 1, 2);  /* PCM */
  put(s->file, p->u_width, 2);
  put(s->file, p->rate, 4);
  put(s->file, p->rate * frame_bytes(p), 4);
  put(s->file, frame_bytes(p), 2);
  put(s->file, 8 * SAMPLE_BYTES, 2);
  fputs("data", s->file);
  put(s->file, data_bytes, 4);
}

/* A frame at the present instant waits, since more events may come at it. */
static void write_past_frames(State *s, const Params *p) {
  double start = sal_start_time(p->block);
  double past = ceil((sal_time(p->block) - start) * p->rate - 1e-6);
  if (past * frame_bytes(p) > UINT32_MAX - HEADER_BYTES) {
    sal_fail(p->block, "\"%s\" would pass the 4 GB that a WAV file can hold", p->file);
    return;
  }
  for (; s->frames < past; s->frames++) {
    double time = start + (double)s->frames / p->rate;
    for (const Channel *c = s->channels; c < s->channels + p->u_width; c++) {
      double level = sal_segment_after(c->segment, time - c->since).c[0] / p->full_scale;
      s->clipped += !(fabs(level) <= 1);
      double sample = fmax(-FULL_SCALE, fmin(FULL_SCALE - 1, round(level * FULL_SCALE)));
      put(s->file, (uint32_t)(int32_t)sample, SAMPLE_BYTES);
    }
  }
}

static void init(State *s, const Params *p) {
  enum { MAX_CHANNELS = 256 };
  if (p->u_width > MAX_CHANNELS) {
    sal_fail(p->block, "its input has %d elements, but at most %d channels fit", p->u_width,
             MAX_CHANNELS);
    return;
  }
  s->channels = calloc(p->u_width, sizeof *s->channels);
  if (!s->channels)
    sal_fail(p->block, "out of memory");
  else
    s->file = open_file(p->block, p->file, "wb");
  if (s->file)
    write_header(s, p);
}

static double time_advance(const State *s, const Params *p) {
  double left = sal_final_time(p->block) - sal_time(p->block);
  return left > 0 ? left : INFINITY;
}

static void internal(State *s, const Params *p) { write_past_frames(s, p); }

static void external(State *s, const Params *p, double elapsed, const SalBag *in) {
  write_past_frames(s, p);
  for (int i = 0; i < sal_count(in); i++)
    if (sal_element(in, i) < p->u_width)
      s->channels[sal_element(in, i)] = (Channel){sal_segment(in, i), sal_time(p->block)};
}

static void finish(State *s, const Params *p) {
  if (s->file) {
    write_past_frames(s, p);
    if (fseek(s->file, 0, SEEK_SET) == 0)
      write_header(s, p);
    close_written_file(p->block, s->file, p->file);
  }
  if (s->clipped > 0)
    sal_log(p->block, sal_translate("%.0f samples were clipped; raise full_scale"), s->clipped);
  free(s->channels);
}
