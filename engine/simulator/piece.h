/* A stretch of a recorded signal. */
#ifndef SAL_SIMULATOR_PIECE_H
#define SAL_SIMULATOR_PIECE_H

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

static inline double sal_piece_value(const SalPiece *piece, double time) {
  const double *c = piece->segment.c;
  const double s = time - piece->start;
  return s == 0 ? c[0] : c[0] + s * (c[1] + s * (c[2] + s * (c[3] + s * c[4])));
}

#endif
