#include "model/result.h"

#include <stdlib.h>

#include "base/numbers.h"

#define SUM(a, b) ((a) + (b))

void stats_add(Stats *sum, const Stats *more) {
#define X(name, combine) sum->name = combine(sum->name, more->name);
    STATS(X)
#undef X
}

void result_free(Result *result) {
    free(result->centers);
    free(result->alone);
    free(result->curve);
    free(result->by_rank);
    free(result->history);
    *result = (Result){0};
}
