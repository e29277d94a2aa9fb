/* A set of centers on a cover, kept ready for quick changes. */
#ifndef HEURISTIC_LAYOUT_H
#define HEURISTIC_LAYOUT_H

#include "base/pulse.h"
#include "model/cover.h"

typedef struct Spot {
    int32_t times;  /* how many centers cover the element */
    int32_t owners; /* the exclusive or of their places, which is the place if there is one */
    int64_t weight;
} Spot;

typedef struct Layout {
    const Cover *cover;
    Spot *spot;
    int32_t *center;
    int32_t count;
    int32_t *place; /* of each candidate among the centers, or -1 */
    int64_t *alone; /* what each center alone covers, by place */
    int64_t covered;
} Layout;

/* The move of a center to another candidate. */
typedef struct Shift {
    int32_t to;
    int32_t lost, gained;
    const int32_t *element; /* those that it loses, then those that it gains */
} Shift;

/* Starts empty. */
Status layout_open(Layout *layout, const Cover *cover, Arena *arena);

/* Starts again from these distinct centers, with no element weighing more than `cap`. */
void layout_set(Layout *layout, const int32_t *centers, int32_t count, int64_t cap);

void layout_add(Layout *layout, int32_t candidate);
void layout_remove(Layout *layout, int32_t center);
void layout_swap(Layout *layout, int32_t center, int32_t candidate);
void layout_shift(Layout *layout, int32_t center, const Shift *shift);

static inline int64_t layout_alone(const Layout *layout, int32_t center) {
    return layout->alone[layout->place[center]];
}

int64_t layout_gain(const Layout *layout, int32_t candidate);

static inline int64_t layout_value(const Layout *layout, Budget budget) {
    return layout->covered - budget_cost(budget, layout->count);
}

/* Greedily removes the centers that do not earn their cost, then adds candidates that do. `margin`
 * receives what the last one changed, or 0. */
Status layout_fit(Layout *layout, Budget budget, Pulse *pulse, int64_t *margin);

#endif
