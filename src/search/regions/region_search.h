/* One question on a large instance, in phases: the LP, a rounded set, a pass of windows that finds
 * the price at which whole centers fill the budget, the LP at that price, and then regions and
 * windows side by side. */
#ifndef SEARCH_REGIONS_REGION_SEARCH_H
#define SEARCH_REGIONS_REGION_SEARCH_H

#include "search/goal/query.h"
#include "search/regions/dual_decomposition.h"
#include "search/regions/windows.h"

/* The means over a sample of the instance's balls. */
typedef struct BallSample {
    double size, work;
} BallSample;

typedef enum RegionPhase {
    PHASE_GREEDY,
    PHASE_LP,
    PHASE_FIRST_WINDOWS,
    PHASE_LP_AT_PRICE,
    PHASE_REGIONS,
    PHASE_DONE /* regions can do no more: the exact search is to take over */
} RegionPhase;

/* What one kind of task has lately gained, in weight, for its work. */
typedef struct RecentYield {
    double gain, work;
} RecentYield;

/* Zero-initialise it, and set the fields down to `sample`. */
typedef struct RegionSearch {
    Query *query;
    SetLimits limits; /* without a budget, the cheapest set that reaches the target is sought */
    int64_t floor;    /* with one, a bound no higher than this settles the question */
    double gap;       /* in percent: so does a gap this small */
    BallSample sample;

    RegionPhase phase;
    WarmStart best; /* owns its centers */
    int64_t center_room;

    BallMatrix matrix;
    Tiling tiling;
    TileGraph graph;
    Relaxation lp;
    DualCertificate certificate; /* of the LP's last round */
    DualDecomposition decomposition;
    WindowSearch windows;
    CenterSet set, fitted; /* the one that the windows change, and that one fitted to the limits */

    bool full_cover;
    double wanted_cost; /* of the LP's centers */
    int64_t fitted_at;  /* in the windows' work */
    double fit_loss;    /* the weight that the last fit lost for each unit of excess cost */
    int64_t noted_gain; /* of the regions, as far as it counts in their yield */
    RecentYield of_regions, of_windows;
} RegionSearch;

static inline bool region_search_seeks_cheapest(const RegionSearch *search) {
    return search->limits.budget == INT64_MAX;
}

/* Whether the best set is within the gap of the best line, or the target is decided. */
bool region_search_settled(const RegionSearch *search);

/* Orders the instance and walks its first columns. If some are declared already, those. */
Status region_search_open(RegionSearch *search, const CandidateRange *columns, int32_t count);

/* Opens the windows and the regions, for the last phase. */
Status region_search_open_regions(RegionSearch *search);

/* Goes on until the question is settled or the phase is PHASE_DONE. */
Status region_search_run(RegionSearch *search);

/* Takes in a set, or a bound, and tells the query. */
Status region_search_offer(RegionSearch *search, const int32_t *centers, int32_t count,
                           int64_t covered);
void region_search_add_line(RegionSearch *search, Line line);

/* Releases all but `best`. */
void region_search_close(RegionSearch *search);

#endif
