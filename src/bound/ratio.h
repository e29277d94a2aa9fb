/* The long-step ratio test of the dual simplex method. */
#ifndef BOUND_RATIO_H
#define BOUND_RATIO_H

#include <stdbool.h>
#include <stdint.h>

/* At step length `at`, the dual objective's slope falls by `rate` if a column flips to its other
 * bound. A row, given as ~place, cannot be passed. */
typedef struct Breakpoint {
    double at, rate;
    int32_t variable;
} Breakpoint;

typedef struct Stride {
    double length;
    int32_t passed; /* this many breakpoints, now at the front, flip */
    bool enters;    /* false if the step ends at the limit */
    int32_t entering;
} Stride;

/* Walks on while the slope is positive, up to `limit`. Among breakpoints within `tolerance` of each
 * other it ends on the one with the greatest rate, which is the steadiest pivot. */
Stride ratio_test(Breakpoint *points, int32_t count, double slope, double limit, double tolerance);

#endif
