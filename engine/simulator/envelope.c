#include "simulator/envelope.h"

#include <stdlib.h>

enum { POINTS_A_COLUMN = 4, MOST_WIDENINGS = 24, STROKES_A_TURN = 32 };

struct SalEnvelope {
  double from, until;
  int columns;
  double width; /* of a column; it doubles until the columns reach `until` */
  int widenings_left;

  /* The column that is being filled. */
  int column; /* or -1 */
  SalPlotPoint first, low, high, last;
  bool high_is_later;

  int count; /* of the points of earlier columns */
  SalPlotPoint points[];
};

SalEnvelope *sal_envelope_new(double from, double until, int columns) {
  SalEnvelope *envelope =
      malloc(sizeof *envelope + (size_t)columns * POINTS_A_COLUMN * sizeof(SalPlotPoint));
  if (envelope)
    *envelope = (SalEnvelope){.from = from,
                              .until = until,
                              .columns = columns,
                              .width = ldexp((until - from) / columns, -MOST_WIDENINGS),
                              .widenings_left = MOST_WIDENINGS,
                              .column = -1};
  return envelope;
}

void sal_envelope_free(SalEnvelope *envelope) { free(envelope); }

/* Writes the open column after the earlier ones, and returns the number of points in all. */
static int write_column(SalEnvelope *envelope) {
  if (envelope->column < 0)
    return envelope->count;
  const bool rises = envelope->high_is_later;
  const SalPlotPoint later[] = {rises ? envelope->low : envelope->high,
                                rises ? envelope->high : envelope->low, envelope->last};
  SalPlotPoint *latest = &envelope->points[envelope->count];
  *latest = envelope->first;
  for (int i = 0; i < POINTS_A_COLUMN - 1; i++)
    if (later[i].x != latest->x || later[i].y != latest->y)
      *++latest = later[i];
  return (int)(latest - envelope->points) + 1;
}

static int column_at(const SalEnvelope *envelope, double time) {
  const double place = (time - envelope->from) / envelope->width;
  return place < envelope->columns ? (int)place : envelope->columns - 1;
}

static void keep(SalEnvelope *envelope, SalPlotPoint point) {
  const int column = column_at(envelope, point.x);
  if (column > envelope->column) {
    envelope->count = write_column(envelope);
    envelope->column = column;
    envelope->first = envelope->low = envelope->high = point;
  } else if (point.y < envelope->low.y || isnan(envelope->low.y)) {
    envelope->low = point;
    envelope->high_is_later = false;
  }
  if (point.y > envelope->high.y || isnan(envelope->high.y)) {
    envelope->high = point;
    envelope->high_is_later = true;
  }
  envelope->last = point;
}

/* Decimating again works in place, since it never writes more points than it has read. */
static void widen_to(SalEnvelope *envelope, double time) {
  const int before = envelope->widenings_left;
  for (;
       envelope->widenings_left > 0 && time - envelope->from > envelope->width * envelope->columns;
       envelope->widenings_left--)
    envelope->width *= 2;
  if (envelope->widenings_left == before)
    return;
  const int count = write_column(envelope);
  envelope->count = 0;
  envelope->column = -1;
  for (int i = 0; i < count; i++)
    keep(envelope, envelope->points[i]);
}

void sal_envelope_add_point(SalEnvelope *envelope, double time, double value) {
  if (!(time >= envelope->from && time <= envelope->until))
    return;
  widen_to(envelope, time);
  keep(envelope, (SalPlotPoint){time, value});
}

static void keep_value_at(SalEnvelope *envelope, const SalPiece *piece, double time) {
  keep(envelope, (SalPlotPoint){time, sal_piece_value(piece, time)});
}

/* One a column for a curve, and enough to find its peak if it may turn, however narrow it is. */
static int strokes_for(const SalEnvelope *envelope, const SalPiece *piece, double start,
                       double end) {
  if (sal_segment_terms(&piece->segment) <= 2 || start == end)
    return 1;
  const double *c = piece->segment.c;
  const double h = end - piece->start;
  const bool may_turn =
      fabs(c[1]) < h * (2 * fabs(c[2]) + h * (3 * fabs(c[3]) + h * 4 * fabs(c[4])));
  const int crossed = column_at(envelope, end) - envelope->column + 1;
  return may_turn && crossed < STROKES_A_TURN ? STROKES_A_TURN : crossed;
}

void sal_envelope_add_piece(SalEnvelope *envelope, const SalPiece *piece, double end) {
  const double start = piece->start > envelope->from ? piece->start : envelope->from;
  if (end > envelope->until)
    end = envelope->until;
  if (!(start <= end))
    return;
  widen_to(envelope, end);
  keep_value_at(envelope, piece, start);
  const int strokes = strokes_for(envelope, piece, start, end);
  for (int i = 1; i < strokes; i++)
    keep_value_at(envelope, piece, start + (end - start) * i / strokes);
  keep_value_at(envelope, piece, end);
}

int sal_envelope_points(SalEnvelope *envelope, const SalPlotPoint **points) {
  *points = envelope->points;
  return write_column(envelope);
}
