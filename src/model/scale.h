/* Recovers the decimals that doubles were written with, so that 0.1 + 0.2 <= 0.3 holds. */
#ifndef MODEL_SCALE_H
#define MODEL_SCALE_H

#include <math.h>
#include <stdbool.h>

/* Below this, a decimal survives the trip through a double, and so does its product by a scale. */
#define MAX_SCALED 1e15
#define MAX_SCALE 1e22 /* the last power of ten that is a double */

static inline double scale_apply(double scale, double value) {
    return rint(value * scale);
}

/* Raises `scale`, a power of ten, until it makes `value` whole. False if that would take `largest`
 * past MAX_SCALED; the scale is then the finest that does not. */
static inline bool scale_to_fit(double *scale, double value, double largest) {
    while (scale_apply(*scale, value) / *scale != value) {
        if (*scale >= MAX_SCALE || largest * *scale * 10 > MAX_SCALED)
            return false;
        *scale *= 10;
    }
    return true;
}

#endif
