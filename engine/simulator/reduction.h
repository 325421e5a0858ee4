/* Statistics of a signal over a stretch of time, exact for its polynomial pieces. */
#ifndef SAL_SIMULATOR_REDUCTION_H
#define SAL_SIMULATOR_REDUCTION_H

#include "devs/piece.h"

typedef enum { SAL_FINAL, SAL_MIN, SAL_MAX, SAL_MEAN, SAL_RMS, SAL_STD } SalReductionKind;

/* Set the first three and leave the rest zero. Both ends belong to the stretch. */
typedef struct {
  SalReductionKind kind;
  double from, until;
  bool has_value;
  double value;            /* the last, the extreme, or the mean */
  double duration, spread; /* the spread is the integral of the squared distance from the mean */
} SalReduction;

/* A piece that was replaced at `end`, or with `is_last` the one that holds at the run's end. */
void sal_reduction_add(SalReduction *reduction, const SalPiece *piece, double end, bool is_last);
double sal_reduction_result(const SalReduction *reduction);

/* The times in (0, length) at which the polynomial turns, in order. Returns their number. */
int sal_turning_points(const SalSegment *segment, double length,
                       double times[SAL_SEGMENT_TERMS - 2]);

#endif
