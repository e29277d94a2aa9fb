/* What a price proves about every number of centers at once. */
#ifndef MODEL_LINE_H
#define MODEL_LINE_H

#include "base/numbers.h"

/* No j centers cover more than (base + price * j) / scale. Price and scale are positive. */
typedef struct Line {
    int64_t price, scale, base;
} Line;

static inline int64_t line_at(Line line, int32_t centers) {
    Wide bound = (line.base + (Wide)line.price * centers) / line.scale;
    return (int64_t)MIN(bound, INT64_MAX / 4);
}

/* Fewer centers than this do not cover the target. */
static inline int64_t line_reaches(Line line, int64_t target) {
    Wide missing = (Wide)target * line.scale - line.base;
    return missing > 0 ? (int64_t)MIN((missing + line.price - 1) / line.price, INT32_MAX) : 0;
}

#endif
