/* The phases of a search by regions that solve the LP, and the price that they leave. */
#ifndef SEARCH_REGIONS_LP_PHASES_H
#define SEARCH_REGIONS_LP_PHASES_H

#include "search/regions/region_search_state.h"

/* Walks and indexes the columns that have been declared, and gives the ranks the matrix. */
Status add_columns(RegionSearch *search);

/* A first set, whose last gain is the first guess at the price. */
Status start_with_greedy(RegionSearch *search);

/* The LP at its own price, and a rounded set. */
Status solve_first_lp(RegionSearch *search);

/* After the first pass of windows, moves the LP's price to the one for the regions. */
void choose_region_price(RegionSearch *search);

/* The LP at that price, which may move further, and the certificate that the regions start from. */
Status solve_lp_at_price(RegionSearch *search);

#endif
