/* Plays one channel of a WAV file, reading it as the run goes. */
#include <devs/translate.h>

#include "../common/files.h"
#include "../common/player.h"

enum { FORMAT_PCM = 1, FORMAT_FLOAT = 3, FORMAT_EXTENSIBLE = 0xfffe };

typedef struct {
  FILE *file;
  int format, channels, channel, sample_bytes;
  double rate, frame, frames;
  Player player;
} State;

static uint64_t little_endian(const unsigned char *bytes, int count) {
  uint64_t number = 0;
  while (count-- > 0)
    number = number << 8 | bytes[count];
  return number;
}

static double decode(const State *s, const unsigned char *bytes) {
  uint64_t bits = little_endian(bytes, s->sample_bytes);
  if (s->format == FORMAT_FLOAT) {
    union {
      uint32_t bits;
      float value;
    } narrow = {(uint32_t)bits};
    union {
      uint64_t bits;
      double value;
    } wide = {bits};
    return s->sample_bytes == 4 ? narrow.value : wide.value;
  }
  double fraction = ldexp((double)bits, 1 - 8 * s->sample_bytes);
  /* 8-bit samples are unsigned; wider ones are in two's complement. */
  return s->sample_bytes == 1 ? fraction - 1 : fraction - (fraction >= 1 ? 2 : 0);
}

/* After the last frame comes one point of silence. A file that was cut short just ends early. */
static bool next_point(void *source, Point *point) {
  State *s = source;
  if (s->frame > s->frames)
    return false;
  *point = (Point){s->frame / s->rate, 0};
  for (int channel = 1; channel <= s->channels && s->frame < s->frames; channel++) {
    unsigned char bytes[8] = {0};
    if (fread(bytes, s->sample_bytes, 1, s->file) != 1)
      s->frames = s->frame;
    else if (channel == s->channel)
      point->value = decode(s, bytes);
  }
  point->value = s->frame++ < s->frames ? point->value : 0;
  return true;
}

static void read_format(State *s, uint64_t size) {
  unsigned char bytes[26] = {0};
  if (fread(bytes, size < sizeof bytes ? size : sizeof bytes, 1, s->file) != 1)
    return;
  s->format = (int)little_endian(bytes, 2);
  if (s->format == FORMAT_EXTENSIBLE)
    s->format = (int)little_endian(bytes + 24, 2);
  s->channels = (int)little_endian(bytes + 2, 2);
  s->rate = (double)little_endian(bytes + 4, 4);
  s->sample_bytes = ((int)little_endian(bytes + 14, 2) + 7) / 8;
}

static bool is_playable(const State *s) {
  int bytes = s->sample_bytes;
  return s->channels > 0 && s->rate > 0 &&
         (s->format == FORMAT_FLOAT ? bytes == 4 || bytes == 8
                                    : s->format == FORMAT_PCM && bytes >= 1 && bytes <= 4);
}

/* Leaves the file at its first sample, or says what is wrong. */
static bool read_header(State *s, const Params *p) {
  unsigned char head[12];
  if (fread(head, 12, 1, s->file) != 1 || memcmp(head, "RIFF", 4) != 0 ||
      memcmp(head + 8, "WAVE", 4) != 0) {
    sal_fail(p->block, "\"%s\" is not a WAV file", p->file);
    return false;
  }
  while (fread(head, 8, 1, s->file) == 1) {
    uint64_t size = little_endian(head + 4, 4);
    if (memcmp(head, "data", 4) == 0) {
      if (!is_playable(s)) {
        sal_fail(p->block,
                 "\"%s\" is compressed or damaged; only PCM and floating-point samples can be read",
                 p->file);
        return false;
      }
      s->frames = floor((double)size / s->channels / s->sample_bytes);
      return true;
    }
    long next = ftell(s->file) + (long)(size + size % 2);
    if (memcmp(head, "fmt ", 4) == 0)
      read_format(s, size);
    if (fseek(s->file, next, SEEK_SET) != 0)
      break;
  }
  sal_fail(p->block, "\"%s\" holds no samples", p->file);
  return false;
}

static void init(State *s, const Params *p) {
  s->channel = p->channel;
  s->file = open_file(p->block, p->file, "rb");
  if (!s->file || !read_header(s, p))
    return;
  if (p->channel > s->channels)
    sal_fail(p->block, "parameter channel: \"%s\" has only %d", p->file, s->channels);
  else
    s->player = player_start(p->block, next_point, s, p->interpolation == INTERPOLATION_LINEAR);
}

static double time_advance(const State *s, const Params *p) {
  return player_wait(&s->player, p->block);
}

static void output(const State *s, const Params *p, SalOutput *out) {
  player_send(&s->player, out, PORT_Y);
}

static void internal(State *s, const Params *p) { player_advance(&s->player, s); }

static void finish(State *s, const Params *p) {
  if (s->file)
    fclose(s->file);
}
