/* The set that a rank's heuristics start from. It is as good as the incumbent and need not be the
 * same, so the search can cross plateaus. */
#ifndef SEARCH_BRANCH_CUT_WORKING_SOLUTION_H
#define SEARCH_BRANCH_CUT_WORKING_SOLUTION_H

#include "heuristic/population.h"
#include "heuristic/weighting.h"
#include "search/branch_cut/subtree.h"

enum { RECOMBINATION_REGIONS = 3 }; /* all centers, half of them, and a quarter */

/* What the primal heuristics keep about a part. */
struct Primal {
    bool full_cover; /* the part is at a price that every element pays */
    int64_t rounding_work, search_work, weighting_work, recombination_work;
    int64_t found, found_at; /* the incumbent's value at its last improvement, and the work then */
    int64_t top_bound;       /* of the highest node that this rank has bounded by its LP */
    double center_worth;     /* at that LP's price; 0 before there is one */
    int64_t delegated_at;    /* the work on the part when idle ranks last got a heuristic task */

    int32_t *working; /* the working solution */
    int32_t working_count;
    int64_t working_value;
    int32_t exact_centers;                   /* how many an exact LNS step frees */
    double pool_size[RECOMBINATION_REGIONS]; /* candidates in a recombination */
    Population *population;                  /* NULL until it is first used */
    Weighting *weighting;                    /* likewise */
};

static inline const Params *params_of(const Search *search) {
    return &search->settings->params;
}

/* Keeps a set of the part unless it is worse, and reports it if it is the best. */
Status working_offer(Search *search, const int32_t *centers, int32_t count);

/* Looks by branch and cut for a better set that obeys the choices, and offers it. `finished` says
 * that the work was enough. It leaves scratch memory in the arena. */
Status working_solve_exactly(Search *search, const Choice *choice, int64_t work, bool *finished);

/* Takes up a better set that the tree or another rank has found. */
Status working_catch_up(Search *search);

#endif
