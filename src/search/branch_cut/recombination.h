/* Optimal recombination: the best set among the centers of the population's best children, in the
 * whole part or a region. Few candidates make a sparse cover, which branch and cut and its DPs
 * solve quickly. */
#ifndef SEARCH_BRANCH_CUT_RECOMBINATION_H
#define SEARCH_BRANCH_CUT_RECOMBINATION_H

#include "search/branch_cut/search.h"

/* Gives up after about so much work. The population must exist. */
Status recombine_population(Search *search, int64_t work);

#endif
