/* For programs that run under mpirun. A failed assertion ends the process, and so the job. */
#ifndef FARM_RANKS_H
#define FARM_RANKS_H

#include "support/unit.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "farm/farm.h"

/* Farming at once and in tiny messages, with a master that searches and one that only serves.
 * The first acts as if each rank had a core. */
static const Habits eager_habits[] = {{.many_ranks = INT32_MAX, .piece = 200, .cores = INT32_MAX},
                                      {.many_ranks = 3, .piece = 1 << 16}};

static inline void ranks_begin(void) {
    setenv("CMOCKA_TEST_ABORT", "1", 1); /* outside a suite, cmocka is otherwise silent */
    MPI_Init(NULL, NULL);
}

static inline Status ranks_run(const Habits *habits, Lead lead, void *context) {
    MPI_Comm world = MPI_COMM_WORLD;
    return farm_run_with(habits, &world, lead, context);
}

/* Runs `lead` under each of the habits, and then prints its name. */
static inline void ranks_pass(const char *name, Lead lead) {
    for (size_t i = 0; i < sizeof eager_habits / sizeof *eager_habits; i++) {
        Arena arena = {0};
        assert_int_equal(ranks_run(&eager_habits[i], lead, &arena), PCOVER_OK);
        arena_free(&arena);
    }
    MPI_Comm world = MPI_COMM_WORLD;
    if (farm_rank(&world) == 0)
        printf("%s\n", name);
}

#define PASS(lead) ranks_pass(#lead, lead)

static inline int64_t farmed_subproblems(const Result *result) {
    int64_t count = 0;
    for (int32_t rank = 1; rank < result->ranks; rank++)
        count += result->by_rank[rank].subproblems;
    return count;
}

#endif
