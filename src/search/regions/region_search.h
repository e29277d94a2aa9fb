/* One question on a large instance, in phases: the LP, a rounded set, a pass of windows that finds
 * the price at which whole centers fill the budget, the LP at that price, and then regions and
 * windows side by side. */
#ifndef SEARCH_REGIONS_REGION_SEARCH_H
#define SEARCH_REGIONS_REGION_SEARCH_H

#include "search/regions/region_incumbent.h"

/* Orders the instance and walks its first columns. If some are declared already, those. */
Status region_search_open(RegionSearch *search, const CandidateRange *columns, int32_t count);

/* Opens the windows and the regions, for the last phase. */
Status region_search_open_regions(RegionSearch *search);

/* Goes on until the question is settled or the phase is PHASE_DONE. */
Status region_search_run(RegionSearch *search);

/* Releases all but `best`. */
void region_search_close(RegionSearch *search);

#endif
