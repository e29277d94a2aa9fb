/* Presolve: shrinks a cover without changing its best value. */
#ifndef REDUCE_REDUCE_H
#define REDUCE_REDUCE_H

#include "base/poller.h"
#include "model/params.h"
#include "model/result.h"
#include "reduce/kernel.h"

typedef struct Reduction {
    const Cover *cover;
    const Choice *choice; /* what is decided already; NULL if nothing */
    Budget budget;
    Margins margins;
    Poller *poller;
    Stats *stats;
    const Params *params; /* NULL for the defaults */
    /* The cover is presolved, and outlives the kernel. If the budget drops and takes nothing, no
     * lists are compared, and the kernel has the cover's. */
    bool is_kernel;
} Reduction;

Status reduce(const Reduction *reduction, Arena *arena, Kernel *kernel);

#endif
