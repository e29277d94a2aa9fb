/* The members of a memetic algorithm, with crowding and restarts. Each set is good in some regions,
 * and crossover gathers those in one set. */
#ifndef HEURISTIC_POPULATION_H
#define HEURISTIC_POPULATION_H

#include "heuristic/region_operators.h"
#include "heuristic/weighting.h"

enum { POPULATION = 16 };

typedef struct Individual {
    CenterList set;
    int64_t value;
    uint64_t *covered; /* a bit for each element */
} Individual;

/* The time between two restarts, on the clock of the population's work. */
typedef struct Epoch {
    int64_t best; /* of the members, or WORTHLESS */
    int64_t began_at, improved_at;
} Epoch;

typedef struct Population {
    Cover cover;
    Budget budget;
    const Params *params;
    NeighbourCache neighbours;
    Individual member[POPULATION];
    int32_t count;
    int32_t newest; /* the latest member that no crossover or mutation made */
    Epoch epoch;
    int64_t best;                 /* of all epochs, or WORTHLESS */
    int32_t repeats;              /* immigrants that reached that value after it was known */
    int64_t work, immigrant_work; /* in all, and on immigrants */
    int64_t weighting_work;
    Weighting *weighting; /* NULL until it is first used */
    int64_t total;        /* what all candidates together cover */
    int64_t uncovered;    /* of that, by the best set */
    int64_t *best_with;   /* of each candidate: the best child that held it, or WORTHLESS */
    Solution child;       /* the latest offspring */
    uint64_t *child_covered;
} Population;

/* It lives in the arena, goes on taking from it, and borrows the cover's arrays. */
Status population_new(const Cover *cover, Budget budget, const Params *params, Arena *arena,
                      Population **made);

/* Takes in a set from elsewhere that is better than all members so far. */
void population_admit(Population *population, CenterList set);

/* Records the child's value for each of its centers in `best_with`. */
void population_note_centers(Population *population);

/* Crowding: the child can replace only the member nearest to it, which keeps the members diverse.
 * Ties go to `rival`. */
void population_compete(Population *population, Individual *rival);

/* The child joins as the newest member. In a full population it replaces the worst. */
void population_install_newest(Population *population);

/* Drops all members if their best has stood for long: they have settled around one local optimum.
 */
void population_restart_if_due(Population *population);

#endif
