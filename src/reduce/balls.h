/* Finds and stores the heavy balls of an instance without weighing, let alone storing, the rest. */
#ifndef REDUCE_BALLS_H
#define REDUCE_BALLS_H

#include "base/heap.h"
#include "base/poller.h"
#include "model/cover.h"
#include "reduce/ball_weights.h"

/* Gives the exact weight of each listed ball. Without one, the balls are walked here. */
typedef struct Weigher {
    Status (*weigh)(void *context, const BallList *list);
    void *context;
} Weigher;

enum { BALL_BLOCK = 16 };

typedef struct Balls {
    const Instance *instance;
    Walker *walker;
    Weigher weigher;
    Poller *poller;
    int64_t memory_limit;
    const Params *params; /* NULL for the defaults */
    int64_t *most;        /* each ball weighs at most this; 0 for a candidate that is not allowed */
    int64_t *peak;  /* at least the greatest `most` in each block of candidates: scans skip by it */
    uint8_t *exact; /* whether `most` is the weight */
    int32_t *local; /* scratch: -1 for each element */
    int64_t weighed;          /* `most` is exact from this weight up; 0 at first */
    int64_t walked, heaviest; /* the balls that were weighed to get there, and the most of that */
    int64_t least_cost;       /* of an allowed candidate */
} Balls;

/* Fills in the rest, given the fields from `instance` to `params` but the walker. */
Status balls_open(Balls *balls, Arena *arena);

/* Whether `most` starts near the weights, at the cost of a few passes over the graph. */
bool balls_are_bounded(const Balls *balls);

/* Makes `most` exact wherever it is at least `least`. */
Status balls_weigh_down_to(Balls *balls, int64_t least);

/* Makes it exact for one allowed candidate. */
Status balls_weigh_one(Balls *balls, int32_t candidate);

/* The allowed candidates whose balls weigh at least `least` >= 1, in ascending order, with the
 * elements of positive weight that they cover. `own` is zero, `origin` names the candidates, and
 * if `elements` is not NULL it receives the instance's index of each element.
 * PCOVER_TOO_LARGE if the balls do not fit the memory limit. */
Status balls_cover(Balls *balls, int64_t least, Arena *arena, Cover *cover, int32_t **elements);

/* The same for the listed candidates, whatever they weigh. */
Status balls_gather(Balls *balls, const int32_t *candidates, int32_t count, Arena *arena,
                    Cover *cover, int32_t **elements);

/* The number of candidates whose `most` is at least `least`. `list`, if any, receives them in
 * ascending order, and needs a spare place. */
int32_t balls_list(const Balls *balls, int64_t least, int32_t *list);

/* About how many list entries balls_cover would need. */
double balls_entries(const Balls *balls, int64_t least);

#endif
