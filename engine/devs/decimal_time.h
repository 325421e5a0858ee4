/* Keeps times that are equal in decimal equal in binary: 0.1 + 0.1 + 0.1 is 0.3. */
#ifndef SAL_DEVS_DECIMAL_TIME_H
#define SAL_DEVS_DECIMAL_TIME_H

/* The decimal of at most 14 digits and 22 places within four units in the last place of `time`,
 * or `time`. From 1e14 on, nothing is snapped. */
double sal_snap_time(double time);

/* a + b, snapped with the digits and the last place of the largest of a, b and the sum, whose
 * rounding errors it inherits: 1000.1 - 1000 is 0.1. */
double sal_snap_sum(double a, double b);

#endif
