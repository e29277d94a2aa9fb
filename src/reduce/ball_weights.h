/* The exact weights of many balls. */
#ifndef REDUCE_BALL_WEIGHTS_H
#define REDUCE_BALL_WEIGHTS_H

#include "model/params.h"
#include "model/walker.h"

typedef struct BallList {
    const Instance *instance;
    Walker *walker;
    const Params *params;
    const int32_t *candidates; /* they share walks only if they ascend */
    int64_t *weights;          /* receives one for each */
    int32_t count;
} BallList;

/* Whether balls of adjacent vertices take much less time together than apart. */
bool walks_are_shared(const Instance *instance, const Params *params);

/* After PCOVER_STOPPED some weights are missing. */
Status weigh_balls(const BallList *list, Poller *poller);

#endif
