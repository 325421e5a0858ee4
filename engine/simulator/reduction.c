#include "simulator/reduction.h"

enum { TERMS = SAL_SEGMENT_TERMS, HALVINGS = 40 };

/* The slope is monotonic between its own turning points, so each such part holds one root at most.
 * The value hardly changes near a turning point, so a few digits of its time would do. */
int sal_turning_points(const SalSegment *segment, double length, double times[TERMS - 2]) {
  if (sal_segment_terms(segment) < 3)
    return 0;
  SalSegment slope = {{0}};
  for (int k = 1; k < TERMS; k++)
    slope.c[k - 1] = k * segment->c[k];
  double ends[TERMS - 1];
  int count = 0, parts = sal_turning_points(&slope, length, ends);
  ends[parts++] = length;
  for (int part = 0; part < parts; part++) {
    double low = part > 0 ? ends[part - 1] : 0, high = ends[part];
    const double first = sal_segment_value(&slope, low), last = sal_segment_value(&slope, high);
    if (!((first < 0 && last > 0) || (first > 0 && last < 0)))
      continue;
    for (int i = 0; i < HALVINGS; i++) {
      const double middle = (low + high) / 2;
      *((sal_segment_value(&slope, middle) < 0) == (first < 0) ? &low : &high) = middle;
    }
    times[count++] = (low + high) / 2;
  }
  return count;
}

static void add_point(SalReduction *r, double value) {
  if (!r->has_value || isnan(value) || (r->kind == SAL_MIN ? value < r->value : value > r->value))
    r->value = value;
  r->has_value = true;
}

static void add_extremes(SalReduction *r, const SalSegment *segment, double length) {
  double times[TERMS - 2];
  add_point(r, segment->c[0]);
  add_point(r, sal_segment_value(segment, length));
  for (int i = sal_turning_points(segment, length, times); i-- > 0;)
    add_point(r, sal_segment_value(segment, times[i]));
}

/* Merges the piece's own mean and spread into the total, so that a small ripple on a large level
 * loses no digits. */
static void add_moments(SalReduction *r, const SalSegment *segment, double length) {
  double a[TERMS] = {0}, rise = 0, spread = 0, power = 1;
  for (int k = 1; k < TERMS; k++) {
    power *= length;
    a[k] = segment->c[k] * power;
    rise += a[k] / (k + 1);
  }
  for (int j = 1; r->kind != SAL_MEAN && j < TERMS; j++)
    for (int k = 1; k < TERMS; k++)
      spread += a[j] * a[k] * j * k / ((j + k + 1) * (j + 1) * (k + 1));
  const double mean = segment->c[0] + rise, earlier = r->duration;
  r->duration += length;
  r->spread += spread * length;
  if (earlier == 0) {
    r->value = mean;
    return;
  }
  const double step = mean - r->value, share = length / r->duration;
  r->spread += step * step * earlier * share;
  r->value += step * share;
}

void sal_reduction_add(SalReduction *r, const SalPiece *piece, double end, bool is_last) {
  /* The value of an instant is the one after its events. */
  if (piece->start > r->until || (!is_last && (end <= r->from || end <= piece->start)))
    return;
  const double start = fmax(piece->start, r->from), length = fmin(end, r->until) - start;
  if (r->kind == SAL_FINAL) {
    r->value = sal_piece_value(piece, start + length);
    return;
  }
  const SalSegment segment = start > piece->start
                                 ? sal_segment_after(piece->segment, start - piece->start)
                                 : piece->segment;
  if (r->kind == SAL_MIN || r->kind == SAL_MAX)
    add_extremes(r, &segment, length);
  else if (length > 0 || r->duration == 0)
    add_moments(r, &segment, length);
}

double sal_reduction_result(const SalReduction *r) {
  const double deviation = r->duration > 0 && !(r->spread < 0) ? sqrt(r->spread / r->duration) : 0;
  return r->kind == SAL_STD   ? deviation
         : r->kind == SAL_RMS ? hypot(r->value, deviation)
                              : r->value;
}
