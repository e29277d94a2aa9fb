/* Lists a candidate's ball, whether the instance stores it or not. */
#ifndef MODEL_WALKER_H
#define MODEL_WALKER_H

#include "model/instance.h"

typedef struct Walker Walker;

typedef struct Ball {
    const int32_t *element; /* distinct; valid until the next walk */
    int32_t size;
    int64_t work; /* what the walk cost, for a Poller */
} Ball;

static inline int64_t ball_weight(const Instance *instance, Ball ball) {
    int64_t weight = instance->weight ? 0 : ball.size;
    for (int32_t i = 0; instance->weight && i < ball.size; i++)
        weight += instance->weight[ball.element[i]];
    return weight;
}

/* Lives in the arena. NULL if memory runs out; walking never allocates. */
Walker *walker_new(const Instance *instance, Arena *arena);

Ball walker_ball(Walker *walker, int32_t candidate);

/* The weight of that ball, which takes less work than listing it. `work` receives that. */
int64_t walker_weight(Walker *walker, int32_t candidate, int64_t *work);

/* For a loop over balls, of which `count` are left: fetches what the next few begin with. */
void walker_prefetch(const Walker *walker, const int32_t *candidates, int32_t count);

/* The elements that any of the candidates covers. On a graph this is one search from all, and
 * if distance counts edges it lists them by distance, beginning with the candidates as given. */
Ball walker_union(Walker *walker, const int32_t *candidates, int32_t count);

#endif
