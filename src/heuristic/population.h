/* A memetic algorithm: a population of annealed sets, with crossover by regions, crowding and
 * random immigrants. Each set is good in some regions, and crossover gathers those in one set. */
#ifndef HEURISTIC_POPULATION_H
#define HEURISTIC_POPULATION_H

#include "heuristic/region_operators.h"
#include "heuristic/weighting.h"

enum { POPULATION = 16 };

typedef struct Individual {
    CenterList set;
    int64_t value;
} Individual;

typedef struct Population {
    Cover cover;
    Budget budget;
    const Params *params;
    NeighbourCache neighbours;
    Individual member[POPULATION];
    int32_t count;
    int32_t newest;               /* the latest member that no crossover or mutation made */
    int64_t best;                 /* of the members, or WORTHLESS */
    int32_t repeats;              /* immigrants that reached that value after it was known */
    int64_t work, immigrant_work; /* in all, and on immigrants */
    int64_t weighting_work;
    Weighting *weighting; /* NULL until it is first used */
    int64_t total;        /* what all candidates together cover */
    int64_t uncovered;    /* of that, by the best member */
    int64_t *best_with;   /* of each candidate: the best child that held it, or WORTHLESS */
    Solution child;       /* the latest offspring */
} Population;

/* It lives in the arena, goes on taking from it, and borrows the cover's arrays. */
Status population_new(const Cover *cover, Budget budget, const Params *params, Arena *arena,
                      Population **made);

/* Takes in a set from elsewhere that is better than all members. */
void population_admit(Population *population, CenterList set);

/* Makes one child, which is a set of the cover even on PCOVER_STOPPED. A child worth `enough` is
 * not improved further. */
Status population_step(Population *population, int64_t enough, Random *random, Poller *poller,
                       Arena *scratch);

#endif
