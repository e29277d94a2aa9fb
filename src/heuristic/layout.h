/* A set of centers on a cover, kept ready for quick changes. */
#ifndef HEURISTIC_LAYOUT_H
#define HEURISTIC_LAYOUT_H

#include "base/pulse.h"
#include "model/cover.h"

typedef struct Spot {
    int32_t times;  /* how many centers cover the element */
    int32_t owners; /* their exclusive or, which names the center if there is just one */
    int64_t weight;
} Spot;

typedef struct Layout {
    const Cover *cover;
    Spot *spot;
    int32_t *center;
    int32_t count;
    int32_t *place; /* of each candidate among the centers, or -1 */
    int64_t *alone; /* what each center alone covers, by candidate */
    int64_t covered;
} Layout;

/* Starts empty. */
Status layout_open(Layout *layout, const Cover *cover, Arena *arena);

/* Starts again from these distinct centers, with no element weighing more than `cap`. */
void layout_set(Layout *layout, const int32_t *centers, int32_t count, int64_t cap);

void layout_add(Layout *layout, int32_t candidate);
void layout_remove(Layout *layout, int32_t center);
int64_t layout_gain(const Layout *layout, int32_t candidate);

static inline int64_t layout_value(const Layout *layout, Budget budget) {
    return layout->covered - budget_cost(budget, layout->count);
}

/* Greedily removes the centers that do not earn their cost, then adds candidates that do. `margin`
 * receives what the last one changed, or 0. */
Status layout_fit(Layout *layout, Budget budget, Pulse *pulse, int64_t *margin);

#endif
