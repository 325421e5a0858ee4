/* A stretch of a signal. */
#ifndef SAL_DEVS_PIECE_H
#define SAL_DEVS_PIECE_H

#include <saltus/block.h>

typedef struct {
  double start;
  SalSegment segment;
} SalPiece;

/* How many coefficients are left without the trailing zeros: 1 for a constant. */
static inline int sal_segment_terms(const SalSegment *segment) {
  int terms = SAL_SEGMENT_TERMS;
  while (terms > 1 && segment->c[terms - 1] == 0)
    terms--;
  return terms;
}

static inline double sal_segment_value(const SalSegment *segment, double elapsed) {
  const double *c = segment->c, s = elapsed;
  return s == 0 ? c[0] : c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * c[4])));
}

static inline double sal_piece_value(const SalPiece *piece, double time) {
  return sal_segment_value(&piece->segment, time - piece->start);
}

#endif
