/* Keeps times that are equal in decimal equal in binary: 0.1 + 0.1 + 0.1 is 0.3. */
#ifndef SAL_DEVS_DECIMAL_TIME_H
#define SAL_DEVS_DECIMAL_TIME_H

/* The decimal of at most 14 digits within four units in the last place of `time`, or `time`. */
double sal_snap_time(double time);

#endif
