/* A region of the working solution, in which a heuristic may change it. */
#ifndef SEARCH_BRANCH_CUT_NEIGHBOURHOOD_H
#define SEARCH_BRANCH_CUT_NEIGHBOURHOOD_H

#include "heuristic/solution.h"
#include "search/branch_cut/search.h"

typedef struct Neighbourhood {
    Search *search;
    Cover cover;       /* the part's, without origins */
    Solution solution; /* the working one */
    Choice *choice;    /* free in the region, and elsewhere as in the solution */
    uint8_t *reached;
    int32_t *queue;
    int32_t freed; /* centers */
} Neighbourhood;

/* Frees a random region of about so many centers, or the whole part if they are nearly all. It
 * lives in the search's arena. */
Status neighbourhood_choose(Search *search, int32_t centers, Neighbourhood *lns);

#endif
