#include "search/regions/lp_phases.h"

#include <math.h>

#include "search/regions/columns.h"
#include "search/regions/region_incumbent.h"

Status add_columns(RegionSearch *search) {
    TRY(columns_walk(search->query->run, &search->matrix, search->sample.work));
    TRY(relaxation_reserve(&search->lp));
    TRY(center_set_reserve(&search->set, &search->matrix));
    TRY(tiling_index(&search->tiling, poller_of(search)));
    replicate_matrix(search->query->run, &search->tiling);
    return PCOVER_OK;
}

Status start_with_greedy(RegionSearch *search) {
    double ratio = 0;
    Status status = center_set_fill(&search->set, search->limits,
                                    PARAM_REAL(params_of(search), greedy_threshold_factor),
                                    poller_of(search), &ratio);
    if (status == PCOVER_OK || status == PCOVER_STOPPED)
        TRY(offer_fitted(search));
    search->lp.now.price = fmax(search->full_cover ? 0 : ratio, search->lp.least_price);
    search->wanted_cost = (double)search->fitted.cost;
    return status;
}

/* Refines the cells that the LP uses; their parts share their x. */
static Status refine_cells(RegionSearch *search) {
    BallMatrix *matrix = &search->matrix;
    Relaxation *lp = &search->lp;
    int32_t columns = matrix->columns;
    float least = (float)PARAM_REAL(params_of(search), cell_least_x);
    for (int32_t c = 0; c < columns; c++) {
        if (matrix->range[c].count <= 1 || lp->x[c] <= least)
            continue;
        int32_t first = matrix->columns;
        TRY(matrix_refine(matrix, c));
        TRY(relaxation_reserve(lp));
        for (int32_t part = first; part < matrix->columns; part++)
            lp->x[part] = lp->x[c] / (float)(matrix->columns - first);
        lp->x[c] = 0;
    }
    return add_columns(search);
}

/* Takes the balls in falling order of x, each if it is still worth its price. */
static Status take_by_x(RegionSearch *search, int32_t *left) {
    enum { LEVELS = 9 };
    const BallMatrix *matrix = &search->matrix;
    const Relaxation *lp = &search->lp;
    int32_t count = 0;
    for (int32_t c = 0; c < matrix->columns; c++) {
        left[count] = c;
        count += (lp->x[c] > 0) & matrix_is_ball(matrix, c);
    }
    for (int32_t level = 0; level < LEVELS; level++) {
        float least = 0.8F * powf(0.6F, (float)level);
        const int32_t *end = left + count;
        count = 0;
        for (const int32_t *c = left; c < end; c++) {
            if (lp->x[*c] < least)
                left[count++] = *c;
            else if ((double)center_set_margin(&search->set, *c, 0) >=
                     lp->now.price * (double)matrix->cost[*c])
                center_set_add(&search->set, *c);
            if (poller_tick(poller_of(search), STOP_HEURISTIC,
                            2 + 2 * (int64_t)intervals_size(&matrix->balls, *c)))
                return PCOVER_STOPPED;
        }
    }
    return PCOVER_OK;
}

static Status round_lp(RegionSearch *search) {
    int32_t *left = NEW(int32_t, (int64_t)search->matrix.columns + 1);
    center_set_clear(&search->set);
    Status status = left ? take_by_x(search, left) : PCOVER_NO_MEMORY;
    free(left);
    TRY(status);
    TRY(offer_fitted(search));
    return center_set_copy(&search->set, &search->fitted);
}

static Status certify(RegionSearch *search) {
    TRY(relaxation_certify(&search->lp, &search->certificate));
    region_search_add_line(search, search->certificate.line);
    return PCOVER_OK;
}

/* Many ranks would wait longer for a certificate than a round takes. They go by the blocks'
 * estimate of the one before, and only the last round of a phase is certified. */
static bool lp_is_estimated(const RegionSearch *search) {
    return !search->matrix.cells && search->query->run->settings.other_ranks >=
                                        PARAM_INT(params_of(search), lp_estimate_ranks);
}

static double lp_bound(const RegionSearch *search) {
    return lp_is_estimated(search) ? estimate_value(search, search->lp.estimate)
                                   : line_value(search, search->certificate.line);
}

static bool price_is_steady(const RegionSearch *search, double before) {
    return fabs(search->lp.now.price - before) <=
           PARAM_REAL(params_of(search), lp_steady_price) * before;
}

/* The windows know the price of whole centers only where there are many. */
static bool knows_whole_price(const RegionSearch *search) {
    return !search->full_cover &&
           search->set.count >= PARAM_REAL(params_of(search), price_trust_centers);
}

/* The regions' bound is lowest at a price between the LP's and that of whole centers. Whole weights
 * put breakpoints at whole prices. */
static double price_for_regions(const RegionSearch *search) {
    double relaxed = search->lp.now.price, whole = search->windows.control.price;
    double price = relaxed + PARAM_REAL(params_of(search), price_whole_share) * (whole - relaxed);
    double breakpoint = round(price);
    double near = PARAM_REAL(params_of(search), price_breakpoint_distance);
    return breakpoint >= (1 - near) * fmin(relaxed, whole) &&
                   breakpoint <= (1 + near) * fmax(relaxed, whole)
               ? breakpoint
               : price;
}

void choose_region_price(RegionSearch *search) {
    if (knows_whole_price(search))
        search->lp.now.price = price_for_regions(search);
}

/* The LP's price is slow to leave a breakpoint, so the first phase may end short of it. Then the
 * LP's cost shows that its bound still falls towards the price of whole centers. */
static bool price_should_move(const RegionSearch *search) {
    if (!search->windows.lp || !knows_whole_price(search) || region_search_settled(search))
        return false;
    double wanted =
        region_search_seeks_cheapest(search) ? -lp_bound(search) : (double)search->limits.budget;
    double excess = search->lp.cost / wanted - 1;
    double move = price_for_regions(search) / search->lp.now.price - 1;
    return excess * move > PARAM_REAL(params_of(search), price_least_gain);
}

/* Rounds of the LP, until one closes less than `enough` of the gap and leaves the price steady.
 * With `held`, the rounds leave the price as it is. Given `move`, they end early and set it if the
 * price should move. */
static Status solve_lp(RegionSearch *search, bool held, double enough, bool *move) {
    bool cells = search->matrix.cells, estimated = lp_is_estimated(search);
    double last = INFINITY;
    for (int64_t round = 0; round < PARAM_INT(params_of(search), lp_most_rounds); round++) {
        if (cells)
            TRY(refine_cells(search));
        double price = search->lp.now.price;
        TRY(relaxation_round(&search->lp, held ? -1 : search->wanted_cost));
        if (estimated && !round)
            continue;
        if (!estimated)
            TRY(certify(search));
        double value = lp_bound(search);
        if (region_search_seeks_cheapest(search))
            search->wanted_cost = (search->wanted_cost + fmax(-value, 0)) / 2;
        else
            search->wanted_cost = (double)search->limits.budget;
        if (cells && search->phase == PHASE_LP)
            TRY(round_lp(search));
        bool stalled = fabs(last - value) <= enough * fmax(value - best_value(search), 0);
        last = value;
        if (move && round && (*move = price_should_move(search)))
            break;
        if (region_search_settled(search) || (stalled && price_is_steady(search, price)))
            break;
    }
    return PCOVER_OK;
}

Status solve_first_lp(RegionSearch *search) {
    TRY(solve_lp(search, search->full_cover, PARAM_REAL(params_of(search), lp_first_progress),
                 NULL));
    if (lp_is_estimated(search))
        TRY(certify(search));
    return round_lp(search);
}

Status solve_lp_at_price(RegionSearch *search) {
    bool held = search->full_cover || knows_whole_price(search);
    for (int64_t moves = PARAM_INT(params_of(search), price_moves);; moves--) {
        bool move = false;
        TRY(solve_lp(search, held, PARAM_REAL(params_of(search), lp_last_progress),
                     moves ? &move : NULL));
        if (!move)
            break;
        choose_region_price(search);
    }
    return lp_is_estimated(search) ? certify(search) : PCOVER_OK;
}
