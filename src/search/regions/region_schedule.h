/* Shares the ranks between windows, which improve the set, and regions, which improve the bound. */
#ifndef SEARCH_REGIONS_REGION_SCHEDULE_H
#define SEARCH_REGIONS_REGION_SCHEDULE_H

#include "search/regions/region_search_state.h"

/* In PHASE_FIRST_WINDOWS, one pass of windows. Later both kinds, until the question is settled or
 * the regions have no more to give. */
Status run_windows_and_regions(RegionSearch *search);

#endif
