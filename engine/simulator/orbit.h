/* Decimates one signal against another in constant memory. When the room is used up, it lays a grid
 * over the path and drops the strokes that stay in a cell or that repeat an earlier one. */
#ifndef SAL_SIMULATOR_ORBIT_H
#define SAL_SIMULATOR_ORBIT_H

#include "devs/piece.h"
#include "simulator/figure.h"

typedef struct SalOrbit SalOrbit;

/* `capacity` is in points, and at least 1,024. A range that is given is where detail is kept. NULL
 * when memory runs out. */
SalOrbit *sal_orbit_new(int capacity, SalRange xrange, SalRange yrange);
void sal_orbit_free(SalOrbit *orbit);

/* The path from `start` to `end`, in as many strokes as its curvature needs. */
void sal_orbit_add(SalOrbit *orbit, const SalPiece *x, const SalPiece *y, double start, double end);

/* The points so far, valid until the next call on the orbit. Returns their number. */
int sal_orbit_points(const SalOrbit *orbit, const SalPlotPoint **points);

#endif
