/* Simulated annealing by swaps, additions and removals. */
#ifndef HEURISTIC_ANNEAL_H
#define HEURISTIC_ANNEAL_H

#include "base/numbers.h"
#include "heuristic/layout.h"

typedef struct Annealing {
    Budget budget;
    int64_t work;
    double heat;    /* 1 melts a layout; at 0.3 it only settles */
    int64_t enough; /* ends the run */
    Random *random;
    Pulse *pulse;
} Annealing;

/* The work of trying each candidate once. */
static inline int64_t anneal_sweep(const Cover *cover) {
    return 6 * lists_total(&cover->covers) + 100 * (int64_t)cover->candidates;
}

/* Leaves the best layout that it met, even if it returns PCOVER_STOPPED. */
Status anneal(Layout *layout, const Annealing *annealing, Arena *arena);

#endif
