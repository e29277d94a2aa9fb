/* The operators of the memetic algorithm: immigrants, crossover by regions and mutation, each with
 * annealing or element weighting as its local search. */
#ifndef HEURISTIC_BREEDING_H
#define HEURISTIC_BREEDING_H

#include "heuristic/population.h"

/* Makes one child, which is a set of the cover even on PCOVER_STOPPED. A child worth `enough` is
 * not improved further. */
Status breed(Population *population, int64_t enough, Random *random, Poller *poller,
             Arena *scratch);

#endif
