/* What the phases of a search by regions share. */
#ifndef SEARCH_REGIONS_REGION_SEARCH_STATE_H
#define SEARCH_REGIONS_REGION_SEARCH_STATE_H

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

static inline const Params *params_of(const RegionSearch *search) {
    return &search->query->run->settings.params;
}

static inline Poller *poller_of(const RegionSearch *search) {
    return &search->query->run->poller;
}

#endif
