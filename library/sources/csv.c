/* Plays a column of a CSV file. The file is read at the start, so that its faults show at once. */
#include "csv_reader.h"

typedef struct {
  Point *points;
  int count, played;
  Player player;
} State;

static bool next_point(void *source, Point *point) {
  State *s = source;
  if (s->played == s->count)
    return false;
  *point = s->points[s->played++];
  return true;
}

static void init(State *s, const Params *p) {
  CsvReader reader = {.block = p->block,
                      .path = p->file,
                      .time = csv_column(p->time_column),
                      .value = csv_column(p->column),
                      .decimal = p->decimal == DECIMAL_POINT   ? '.'
                                 : p->decimal == DECIMAL_COMMA ? ','
                                                               : 0};
  bool is_read = csv_read(&reader);
  s->points = reader.points;
  s->count = reader.count;
  if (is_read)
    s->player = player_start(p->block, next_point, s, p->interpolation == INTERPOLATION_LINEAR);
}

static double time_advance(const State *s, const Params *p) {
  return player_wait(&s->player, p->block);
}

static void output(const State *s, const Params *p, SalOutput *out) {
  player_send(&s->player, out, PORT_Y);
}

static void internal(State *s, const Params *p) { player_advance(&s->player, s); }

static void finish(State *s, const Params *p) { free(s->points); }
