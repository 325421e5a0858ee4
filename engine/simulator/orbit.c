#include "simulator/orbit.h"

#include <stdlib.h>
#include <string.h>

enum { FINEST_GRID = 2048, MOST_STROKES = 256 };

typedef struct {
  SalRange seen, shown;
} Axis;

struct SalOrbit {
  Axis x, y;
  SalPlotPoint *points, *spare;
  int count, capacity;
  uint64_t *strokes; /* a hash set of twice the capacity, for thinning */
};

SalOrbit *sal_orbit_new(int capacity, SalRange xrange, SalRange yrange) {
  SalOrbit *orbit = malloc(sizeof *orbit);
  if (!orbit)
    return NULL;
  const SalRange nothing = {INFINITY, -INFINITY};
  *orbit = (SalOrbit){.x = {nothing, xrange},
                      .y = {nothing, yrange},
                      .points = malloc(capacity * sizeof(SalPlotPoint)),
                      .spare = malloc(capacity * sizeof(SalPlotPoint)),
                      .capacity = capacity,
                      .strokes = malloc(2 * sizeof(uint64_t) * capacity)};
  if (orbit->points && orbit->spare && orbit->strokes)
    return orbit;
  sal_orbit_free(orbit);
  return NULL;
}

void sal_orbit_free(SalOrbit *orbit) {
  if (!orbit)
    return;
  free(orbit->points);
  free(orbit->spare);
  free(orbit->strokes);
  free(orbit);
}

static SalRange range_of(const Axis *axis) {
  return axis->shown.low < axis->shown.high ? axis->shown : axis->seen;
}

/* From 1 to `grid` within the range, and one further on either side of it. */
static uint32_t place_on(const Axis *axis, double value, int grid) {
  const SalRange range = range_of(axis);
  const double place = (value - range.low) / (range.high - range.low) * grid;
  return place >= grid ? (uint32_t)grid + 1 : place >= 0 ? (uint32_t)place + 1 : 0;
}

static uint32_t cell_of(const SalOrbit *orbit, SalPlotPoint point, int grid) {
  return place_on(&orbit->x, point.x, grid) << 16 | place_on(&orbit->y, point.y, grid);
}

/* The cells differ, so the key is never 0, which marks a free slot. */
static bool is_new_stroke(SalOrbit *orbit, uint32_t from, uint32_t to) {
  const uint64_t key = (uint64_t)from << 32 | to, slots = 2 * (uint64_t)orbit->capacity;
  uint64_t slot = (key * UINT64_C(0x9e3779b97f4a7c15) >> 32) % slots;
  for (; orbit->strokes[slot]; slot = (slot + 1) % slots)
    if (orbit->strokes[slot] == key)
      return false;
  orbit->strokes[slot] = key;
  return true;
}

/* Thins the points into `spare`, and returns their number, or -1 if half the room is too little. */
static int thin_on_grid(SalOrbit *orbit, int grid) {
  const SalPlotPoint pen_up = {NAN, NAN};
  memset(orbit->strokes, 0, 2 * sizeof(uint64_t) * orbit->capacity);
  SalPlotPoint *kept = orbit->spare, from = pen_up;
  int count = 0;
  bool is_pen_down = false;
  for (int i = 0; i < orbit->count; i++) {
    const SalPlotPoint to = orbit->points[i];
    bool draws = sal_is_drawn(from) && sal_is_drawn(to);
    if (draws && i < orbit->count - 1) { /* the last stroke stays, for the path to go on from */
      const uint32_t a = cell_of(orbit, from, grid), b = cell_of(orbit, to, grid);
      if (a == b)
        continue;
      draws = is_new_stroke(orbit, a, b);
    }
    if (draws && !is_pen_down) {
      kept[count++] = pen_up;
      kept[count++] = from;
    }
    if (draws)
      kept[count++] = to;
    if (count > orbit->capacity / 2)
      return -1;
    is_pen_down = draws;
    from = to;
  }
  if (!is_pen_down) {
    kept[count++] = pen_up;
    kept[count++] = from;
  }
  return count;
}

static void thin(SalOrbit *orbit) {
  int count = -1;
  for (int grid = FINEST_GRID; count < 0; grid = grid * 2 / 3)
    count = thin_on_grid(orbit, grid);
  SalPlotPoint *thinned = orbit->spare;
  orbit->spare = orbit->points;
  orbit->points = thinned;
  orbit->count = count;
}

static void include(SalRange *range, double value) {
  if (value < range->low)
    range->low = value;
  if (value > range->high)
    range->high = value;
}

static void add_point(SalOrbit *orbit, SalPlotPoint point) {
  if (orbit->count > 0 && point.x == orbit->points[orbit->count - 1].x &&
      point.y == orbit->points[orbit->count - 1].y)
    return;
  if (orbit->count == orbit->capacity)
    thin(orbit);
  orbit->points[orbit->count++] = point;
  if (sal_is_drawn(point)) {
    include(&orbit->x.seen, point.x);
    include(&orbit->y.seen, point.y);
  }
}

/* A chord over a time h strays from the curve by at most max|p''| h^2 / 8. */
static double strokes_for(const Axis *axis, const SalPiece *piece, double start, double end) {
  const SalSegment p = sal_segment_after(piece->segment, start - piece->start);
  const double h = end - start;
  const double stray =
      h * h * (2 * fabs(p.c[2]) + h * (6 * fabs(p.c[3]) + h * 12 * fabs(p.c[4]))) / 8;
  const SalRange range = range_of(axis);
  const double extent = fmax(range.high - range.low, fmax(stray, fabs(p.c[1]) * h / 4));
  return stray > 0 ? sqrt(stray * FINEST_GRID / extent) : 0;
}

void sal_orbit_add(SalOrbit *orbit, const SalPiece *x, const SalPiece *y, double start,
                   double end) {
  const double needed =
      fmax(strokes_for(&orbit->x, x, start, end), strokes_for(&orbit->y, y, start, end));
  const int strokes = needed < MOST_STROKES ? (int)needed + 1 : MOST_STROKES;
  for (int i = 0; i <= strokes; i++) {
    const double time = start + (end - start) * i / strokes;
    add_point(orbit, (SalPlotPoint){sal_piece_value(x, time), sal_piece_value(y, time)});
  }
}

int sal_orbit_points(const SalOrbit *orbit, const SalPlotPoint **points) {
  *points = orbit->points;
  return orbit->count;
}
