#include "search/regions/region_search.h"

#include <math.h>

#include "search/regions/lp_phases.h"
#include "search/regions/region_schedule.h"
#include "search/regions/tile_graph_task.h"

/* Cells pay where the balls are large, and all of them would take long to walk or much to store. */
static int32_t cell_size(const RegionSearch *search) {
    const Params *params = params_of(search);
    double candidates = search->matrix.candidates.count, size = search->sample.size;
    double memory = (double)search->query->run->settings.memory_limit;
    double bytes = candidates * 2 * sqrt(size) * sizeof(Interval); /* as for discs in the plane */
    bool many = candidates * search->sample.work > PARAM_REAL(params, cell_walk_work) ||
                (memory > 0 && bytes > memory * PARAM_REAL(params, matrix_memory_share) / 2);
    if (!many || size < PARAM_REAL(params, cell_least_ball))
        return 1;
    double per_element = candidates / MAX(search->matrix.rows.count, 1);
    return (int32_t)fmin(fmax(PARAM_REAL(params, cell_size) * size * per_element, 1),
                         candidates + 1);
}

Status region_search_open(RegionSearch *search, const CandidateRange *columns, int32_t count) {
    Run *run = search->query->run;
    const Params *params = params_of(search);
    BallMatrix *matrix = &search->matrix;
    TRY(matrix_open(matrix, run->instance, &run->poller));
    TRY(columns ? matrix_redeclare(matrix, columns, count)
                : matrix_declare(matrix, cell_size(search)));
    double tile =
        fmax(PARAM_REAL(params, tile_rows), PARAM_REAL(params, tile_share) * search->sample.size);
    TRY(tiling_open(&search->tiling, matrix, (int32_t)tile));
    search->lp = (Relaxation){run, &search->tiling,
                              .now = {.balance = PARAM_REAL(params, lp_balance),
                                      .elasticity = PARAM_REAL(params, lp_price_elasticity)}};
    TRY(add_columns(search));
    int64_t coverable;
    TRY(matrix_coverable(matrix, &coverable));
    search->lp.least_price = matrix_least_price(matrix);
    if (region_search_seeks_cheapest(search)) {
        search->full_cover = coverable == search->limits.target;
        search->phase = coverable < search->limits.target ? PHASE_DONE : search->phase;
    } else {
        region_search_add_line(search, (Line){1, INT64_C(1) << 8, coverable << 8});
        query_note_bound(search->query, INT64_MAX, coverable);
        search->limits.target = MIN(search->limits.target, MAX(coverable, search->floor + 1));
    }
    return PCOVER_OK;
}

static Status open_windows(RegionSearch *search, double price) {
    Run *run = search->query->run;
    replicate_solution(run, &search->matrix,
                       (SolutionReplica){search->lp.x, search->lp.slack, search->certificate});
    TRY(tile_graph_make(run, &search->tiling, &search->graph));
    if (search->windows.lp)
        return search->matrix.cells ? windows_index(&search->windows) : PCOVER_OK;
    PriceControl control = {price, search->lp.least_price / 2, .unit_costs = !run->instance->cost,
                            .held = search->full_cover};
    search->windows = (WindowSearch){&search->lp, &search->graph, &search->set, search->limits,
                                     .control = control};
    return windows_open(&search->windows);
}

Status region_search_open_regions(RegionSearch *search) {
    TRY(open_windows(search, search->lp.now.price));
    search->decomposition =
        (DualDecomposition){search->query->run, &search->tiling, &search->graph,
                            &search->certificate, .centers = search->windows.centers};
    if (search->sample.size <= PARAM_REAL(params_of(search), seam_largest_ball))
        search->decomposition.rounds = (int32_t)PARAM_INT(params_of(search), seam_rounds);
    search->windows.proposals = &search->decomposition.proposals;
    return decomposition_open(&search->decomposition);
}

static Status run_phase(RegionSearch *search) {
    switch (search->phase) {
    case PHASE_GREEDY:
        return start_with_greedy(search);
    case PHASE_LP:
        return solve_first_lp(search);
    case PHASE_FIRST_WINDOWS:
        TRY(open_windows(search, search->lp.now.price));
        TRY(run_windows_and_regions(search));
        choose_region_price(search);
        return offer_fitted(search);
    case PHASE_LP_AT_PRICE:
        return solve_lp_at_price(search);
    default:
        if (!search->decomposition.run)
            TRY(region_search_open_regions(search));
        TRY(run_windows_and_regions(search));
        return offer_fitted(search);
    }
}

/* Where few of the LP's balls lie within a small piece of the order, as in a social network, there
 * are no small separators, and neither windows nor regions would gain anything. */
static bool lacks_separators(const RegionSearch *search) {
    const Params *params = params_of(search);
    const BallMatrix *matrix = &search->matrix;
    double all = 0, local = 0, reach = PARAM_REAL(params, local_ball_reach) * matrix->rows.count;
    for (int32_t c = 0; c < matrix->columns; c++) {
        int32_t first = INT32_MAX, last = 0;
        if (search->lp.x[c] <= 0)
            continue;
        EACH_INTERVAL (in, &matrix->balls, c) {
            first = MIN(first, in->begin);
            last = MAX(last, in->end);
        }
        all += search->lp.x[c];
        local += last - first <= reach ? search->lp.x[c] : 0;
    }
    return !matrix->cells && local < PARAM_REAL(params, local_ball_share) * all;
}

Status region_search_run(RegionSearch *search) {
    while (search->phase != PHASE_DONE && !region_search_settled(search)) {
        TRY(run_phase(search));
        bool useless = search->phase == PHASE_LP && lacks_separators(search);
        search->phase = useless ? PHASE_DONE : search->phase + 1;
    }
    return PCOVER_OK;
}

void region_search_close(RegionSearch *search) {
    windows_close(&search->windows);
    decomposition_close(&search->decomposition);
    center_set_free(&search->set);
    center_set_free(&search->fitted);
    free(search->certificate.dual_before);
    relaxation_free(&search->lp);
    tile_graph_free(&search->graph);
    tiling_free(&search->tiling);
    matrix_free(&search->matrix);
}
