#include "search/recount.h"

#include <string.h>

#include "base/memory.h"
#include "model/walker.h"

typedef struct Recount {
    const Instance *instance;
    Walker *walker;
    int32_t *times; /* how many centers cover each element */
} Recount;

/* Adds `change` to the ball's elements; returns the weight of those that stood at `level`. */
static int64_t visit(Recount *recount, int32_t center, int32_t level, int32_t change) {
    Ball ball = walker_ball(recount->walker, center);
    int64_t weight = 0;
    for (const int32_t *e = ball.element; e < ball.element + ball.size; e++) {
        weight += instance_weight(recount->instance, *e) * (recount->times[*e] == level);
        recount->times[*e] += change;
    }
    return weight;
}

static int ascending(const void *left, const void *right) {
    return *(const int32_t *)left - *(const int32_t *)right;
}

static void count_all(Recount *recount, Result *result, int32_t count) {
    int32_t fixed = recount->instance->fixed_count;
    int32_t *centers = result->centers;
    qsort(centers + fixed, (size_t)count, sizeof *centers, ascending);
    result->covered = 0;
    for (int32_t i = 0; i < fixed + count; i++)
        result->covered += visit(recount, centers[i], 0, 1);
    result->center_count = fixed;
    for (int32_t i = fixed; i < fixed + count; i++)
        if (visit(recount, centers[i], 1, 0))
            centers[result->center_count++] = centers[i];
        else
            visit(recount, centers[i], 0, -1);
    result->cost = instance_spent(recount->instance, centers + fixed, result->center_count - fixed);
    for (int32_t i = 0; i < result->center_count; i++)
        result->alone[i] = visit(recount, centers[i], 1, 0);
}

Status recount_into(Result *result, const Instance *instance, const int32_t *chosen, int32_t count,
                    Error *error) {
    for (int32_t i = 0; i < count; i++)
        if (chosen[i] < 0 || chosen[i] >= instance->candidates ||
            !instance_allows(instance, chosen[i]))
            return FAIL(error, PCOVER_INTERNAL, "the search chose a center that is not allowed");
    int32_t fixed = instance->fixed_count;
    Arena arena = {0};
    Recount recount = {instance, walker_new(instance, &arena),
                       NEW_ZEROED(int32_t, instance->elements)};
    result->centers = NEW(int32_t, (int64_t)fixed + count);
    result->alone = NEW(int64_t, (int64_t)fixed + count);
    bool ready = recount.walker && recount.times && result->centers && result->alone;
    if (ready) {
        if (fixed)
            memcpy(result->centers, instance->fixed, (size_t)fixed * sizeof *chosen);
        if (count)
            memcpy(result->centers + fixed, chosen, (size_t)count * sizeof *chosen);
        count_all(&recount, result, count);
    }
    free(recount.times);
    arena_free(&arena);
    return ready ? PCOVER_OK : PCOVER_NO_MEMORY;
}
