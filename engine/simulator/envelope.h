/* Decimates a signal against time in constant memory. Each column of the time axis keeps its first,
 * lowest, highest and last point, which draw the same pixels as all of them would. */
#ifndef SAL_SIMULATOR_ENVELOPE_H
#define SAL_SIMULATOR_ENVELOPE_H

#include "devs/piece.h"
#include "simulator/figure.h"

typedef struct SalEnvelope SalEnvelope;

/* Keeps what lies from `from` to `until`. If the signal ends early, at least half of the columns
 * are spent on the part that there is. NULL when memory runs out. */
SalEnvelope *sal_envelope_new(double from, double until, int columns);
void sal_envelope_free(SalEnvelope *envelope);

/* In order of time. */
void sal_envelope_add_point(SalEnvelope *envelope, double time, double value);
/* The piece from its start to `end`: a curved one is evaluated in every column that it crosses. */
void sal_envelope_add_piece(SalEnvelope *envelope, const SalPiece *piece, double end);

/* The points so far, valid until the next call on the envelope. Returns their number. */
int sal_envelope_points(SalEnvelope *envelope, const SalPlotPoint **points);

#endif
