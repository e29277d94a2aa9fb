/* The best set and the best line of a search by regions. */
#ifndef SEARCH_REGIONS_REGION_INCUMBENT_H
#define SEARCH_REGIONS_REGION_INCUMBENT_H

#include "search/regions/region_search_state.h"

/* What a line proves, and what the best set is worth: as a weight or as a cost, with the sign that
 * makes a lower bound better. */
double estimate_value(const RegionSearch *search, EstimatedLine line);
double line_value(const RegionSearch *search, Line line);
double best_value(const RegionSearch *search);

/* Whether the best set is within the gap of the best line, or the target is decided. */
bool region_search_settled(const RegionSearch *search);

/* Takes in a set, or a bound, and tells the query. */
Status region_search_offer(RegionSearch *search, const int32_t *centers, int32_t count,
                           int64_t covered);
void region_search_add_line(RegionSearch *search, Line line);

/* Fits a copy of the windows' set to the limits, and offers it. */
Status offer_fitted(RegionSearch *search);

/* The same, if the windows have done enough work since the last time. */
Status offer_fitted_if_due(RegionSearch *search);

#endif
