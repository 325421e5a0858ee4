/* Points and rectangles on a diagram. */
#pragma once

#include "document/document.h"

#include <math.h>

enum { ED_GRID = 10, ED_BLOCK_SIZE = 60, ED_MIN_BLOCK_SIZE = 20 };

typedef struct {
  int x, y, width, height;
} EdRect;

static inline int ed_snap(double value) { return (int)floor(value / ED_GRID + 0.5) * ED_GRID; }

static inline SalPoint ed_snap_point(SalPoint point) {
  return (SalPoint){ed_snap(point.x), ed_snap(point.y)};
}

static inline SalPoint ed_point_add(SalPoint a, SalPoint b) {
  return (SalPoint){a.x + b.x, a.y + b.y};
}

static inline SalPoint ed_point_subtract(SalPoint a, SalPoint b) {
  return (SalPoint){a.x - b.x, a.y - b.y};
}

static inline bool ed_point_equal(SalPoint a, SalPoint b) { return a.x == b.x && a.y == b.y; }

static inline double ed_distance(SalPoint a, SalPoint b) { return hypot(a.x - b.x, a.y - b.y); }

static inline bool ed_is_horizontal(SalFacing facing) {
  return facing == SAL_FACING_RIGHT || facing == SAL_FACING_LEFT;
}

static inline SalFacing ed_turn(SalFacing facing, int quarters_clockwise) {
  return (SalFacing)(((int)facing + quarters_clockwise + 4) % 4);
}

static inline SalPoint ed_step(SalPoint from, SalFacing facing, int length) {
  static const SalPoint units[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
  return (SalPoint){from.x + units[facing].x * length, from.y + units[facing].y * length};
}

/* The way from one point to another on the same row or column. */
static inline SalFacing ed_direction(SalPoint from, SalPoint to) {
  if (from.y == to.y)
    return to.x >= from.x ? SAL_FACING_RIGHT : SAL_FACING_LEFT;
  return to.y > from.y ? SAL_FACING_DOWN : SAL_FACING_UP;
}

static inline EdRect ed_rect_between(SalPoint a, SalPoint b) {
  return (EdRect){MIN(a.x, b.x), MIN(a.y, b.y), ABS(a.x - b.x), ABS(a.y - b.y)};
}

static inline EdRect ed_rect_grow(EdRect rect, int margin) {
  return (EdRect){rect.x - margin, rect.y - margin, rect.width + 2 * margin,
                  rect.height + 2 * margin};
}

static inline SalPoint ed_rect_start(EdRect rect) { return (SalPoint){rect.x, rect.y}; }

static inline SalPoint ed_rect_end(EdRect rect) {
  return (SalPoint){rect.x + rect.width, rect.y + rect.height};
}

static inline SalPoint ed_rect_center(EdRect rect) {
  return (SalPoint){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

/* The edges count as inside. */
static inline bool ed_rect_contains(EdRect rect, SalPoint point) {
  return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
         point.y <= rect.y + rect.height;
}

static inline bool ed_rect_meets(EdRect a, EdRect b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height &&
         b.y <= a.y + a.height;
}

static inline EdRect ed_rect_union(EdRect a, EdRect b) {
  SalPoint start = {MIN(a.x, b.x), MIN(a.y, b.y)};
  SalPoint end = {MAX(a.x + a.width, b.x + b.width), MAX(a.y + a.height, b.y + b.height)};
  return ed_rect_between(start, end);
}

static inline SalPoint ed_rect_nearest(EdRect rect, SalPoint point) {
  return (SalPoint){CLAMP(point.x, rect.x, rect.x + rect.width),
                    CLAMP(point.y, rect.y, rect.y + rect.height)};
}

/* An element of a GArray of SalPoint. */
static inline SalPoint *ed_point_at(const GArray *points, guint index) {
  return &g_array_index(points, SalPoint, index);
}

/* The segment from a point of a line to the next. */
static inline EdRect ed_segment(const GArray *points, guint index) {
  return ed_rect_between(*ed_point_at(points, index), *ed_point_at(points, index + 1));
}
