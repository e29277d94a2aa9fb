#include "search/regions/region_search.h"

#include <math.h>

#include "search/regions/columns.h"
#include "search/regions/tile_graph_task.h"

static const Params *params_of(const RegionSearch *search) {
    return &search->query->run->settings.params;
}

static Poller *poller_of(const RegionSearch *search) {
    return &search->query->run->poller;
}

/* What the line proves, as a weight or as a cost, with the sign that makes less better. */
static double estimate_value(const RegionSearch *search, EstimatedLine line) {
    if (region_search_seeks_cheapest(search))
        return (line.base - (double)search->limits.target) / line.price;
    return line.base + line.price * (double)search->limits.budget;
}

static double line_value(const RegionSearch *search, Line line) {
    double scale = (double)line.scale;
    return estimate_value(search,
                          (EstimatedLine){(double)line.price / scale, (double)line.base / scale});
}

/* The best set's value, in the same terms. */
static double best_value(const RegionSearch *search) {
    return (double)(region_search_seeks_cheapest(search) ? -search->best.cost
                                                         : search->best.covered);
}

bool region_search_settled(const RegionSearch *search) {
    const WarmStart *best = &search->best;
    if (query_settled(search->query))
        return true;
    if (region_search_seeks_cheapest(search) || !best->centers)
        return false;
    int64_t bound = best->line.price ? line_at(best->line, search->limits.budget) : INT64_MAX / 4;
    int64_t fixed = search->query->fixed_weight;
    return best->covered >= search->limits.target || bound <= MAX(best->covered, search->floor) ||
           gap_percent(fixed + best->covered, fixed + bound) <= search->gap;
}

void region_search_add_line(RegionSearch *search, Line line) {
    query_note_line(search->query, line);
    if (!search->best.line.price ||
        line_value(search, line) <= line_value(search, search->best.line))
        search->best.line = line;
}

static bool is_better(const RegionSearch *search, int64_t covered, int64_t cost) {
    const WarmStart *best = &search->best;
    if (region_search_seeks_cheapest(search))
        return covered >= search->limits.target && (!best->centers || cost < best->cost);
    return cost <= search->limits.budget && (!best->centers || covered > best->covered);
}

Status region_search_offer(RegionSearch *search, const int32_t *centers, int32_t count,
                           int64_t covered) {
    WarmStart *best = &search->best;
    int64_t cost = instance_spent(search->query->run->instance, centers, count);
    if (!is_better(search, covered, cost))
        return PCOVER_OK;
    if (!RESERVE(best->centers, search->center_room, (int64_t)count + 1))
        return PCOVER_NO_MEMORY;
    memcpy(best->centers, centers, (size_t)count * sizeof *centers);
    *best = (WarmStart){best->centers, count, covered, cost, best->line};
    query_note_set(search->query, centers, count, covered);
    return PCOVER_OK;
}

/* Fits a copy of the windows' set to the limits, and offers it. */
static Status offer_fitted(RegionSearch *search) {
    CenterSet *set = &search->fitted;
    TRY(center_set_copy(set, &search->set));
    Status status = center_set_fit(set, search->limits, poller_of(search));
    if (!is_better(search, set->covered, set->cost))
        return status;
    int32_t *centers = NEW(int32_t, set->count), count = 0;
    if (!centers)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < set->columns; c++)
        if (set->chosen[c])
            centers[count++] = *matrix_candidates(&search->matrix, c);
    Status offered = region_search_offer(search, centers, count, set->covered);
    free(centers);
    return offered == PCOVER_OK ? status : offered;
}

static Status add_columns(RegionSearch *search) {
    TRY(columns_walk(search->query->run, &search->matrix, search->sample.work));
    TRY(relaxation_reserve(&search->lp));
    TRY(center_set_reserve(&search->set, &search->matrix));
    TRY(tiling_index(&search->tiling, poller_of(search)));
    replicate_matrix(search->query->run, &search->tiling);
    return PCOVER_OK;
}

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

/* The greedy set's last gain is the first guess at the price. */
static Status start_with_greedy(RegionSearch *search) {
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

/* Rounds of the LP, until one closes less than `enough` of the gap. With `held`, the price is. */
static Status solve_lp(RegionSearch *search, bool held, double enough) {
    bool cells = search->matrix.cells, estimated = lp_is_estimated(search);
    double last = INFINITY;
    for (int64_t round = 0; round < PARAM_INT(params_of(search), lp_most_rounds); round++) {
        if (cells)
            TRY(refine_cells(search));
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
        if (region_search_settled(search) ||
            fabs(last - value) <= enough * fmax(value - best_value(search), 0))
            break;
        last = value;
    }
    return PCOVER_OK;
}

static Status open_windows(RegionSearch *search, double price) {
    Run *run = search->query->run;
    replicate_solution(run, &search->matrix,
                       (SolutionReplica){search->lp.x, search->lp.slack, search->certificate});
    TRY(tile_graph_make(run, &search->tiling, &search->graph));
    if (search->windows.lp)
        return PCOVER_OK;
    search->windows =
        (WindowSearch){&search->lp,    &search->graph, &search->set,
                       search->limits, price,          .steered = !search->full_cover};
    return windows_open(&search->windows);
}

Status region_search_open_regions(RegionSearch *search) {
    TRY(open_windows(search, search->lp.now.price));
    search->decomposition = (DualDecomposition){search->query->run, &search->tiling, &search->graph,
                                                &search->certificate, .set = &search->set};
    if (search->sample.size <= PARAM_REAL(params_of(search), seam_largest_ball))
        search->decomposition.rounds = (int32_t)PARAM_INT(params_of(search), seam_rounds);
    return decomposition_open(&search->decomposition);
}

/* Each kind gets work in proportion to its recent yield, but never less than a fixed share. */
static bool regions_are_next(const RegionSearch *search) {
    const RecentYield *regions = &search->of_regions, *windows = &search->of_windows;
    double least = PARAM_REAL(params_of(search), least_work_share);
    double own = regions->gain / (regions->work + 1), other = windows->gain / (windows->work + 1);
    double share = own + other > 0 ? fmin(fmax(own / (own + other), least), 1 - least) : 0.5;
    /* Work counts when it is done. With many tasks out that is too late, but then the shares of the
     * ranks are those of the work. */
    int32_t running = search->decomposition.running, out = running + search->windows.out;
    return out >= PARAM_INT(params_of(search), share_by_ranks_from)
               ? running <= share * out
               : regions->work <= share * (regions->work + windows->work);
}

/* The first pass is to find the price, which follows only the windows that are back. So few are out
 * at once, and none waits in a bundle. */
static Status next_first_window(RegionSearch *search, Task **task) {
    WindowSearch *windows = &search->windows;
    if (windows->pass > 1 || windows->out >= PARAM_INT(params_of(search), first_windows_out))
        return PCOVER_OK;
    TRY(windows_next(windows, task));
    if (*task)
        (*task)->work = 0;
    return PCOVER_OK;
}

static Status next_task(void *context, Task **task) {
    RegionSearch *search = context;
    if (search->phase == PHASE_FIRST_WINDOWS)
        return next_first_window(search, task);
    bool over = search->query->regions_brief &&
                search->windows.pass > PARAM_INT(params_of(search), regions_brief_passes);
    if (over || decomposition_is_spent(&search->decomposition))
        return PCOVER_STOPPED;
    bool regions_first = regions_are_next(search);
    if (!regions_first)
        TRY(windows_next(&search->windows, task));
    if (!*task)
        TRY(decomposition_next(&search->decomposition, task));
    return *task || !regions_first ? PCOVER_OK : windows_next(&search->windows, task);
}

/* The past fades over a fixed share of all the work so far. */
static void note_yield(RegionSearch *search, RecentYield *yield, double gain, int64_t work) {
    double memory = PARAM_REAL(params_of(search), yield_memory) *
                    (double)(search->decomposition.work + search->windows.work + 1);
    double fade = exp(-(double)work / memory);
    search->of_regions =
        (RecentYield){search->of_regions.gain * fade, search->of_regions.work * fade};
    search->of_windows =
        (RecentYield){search->of_windows.gain * fade, search->of_windows.work * fade};
    yield->gain = fmax(yield->gain + gain, 0);
    yield->work += (double)work;
}

static Status take_region(RegionSearch *search, const Task *result) {
    DualDecomposition *decomposition = &search->decomposition;
    int64_t gain = search->noted_gain, work = decomposition->work;
    TRY(decomposition_done(decomposition, result));
    search->noted_gain = decomposition->gain;
    region_search_add_line(search, decomposition_line(decomposition));
    note_yield(search, &search->of_regions,
               (double)(decomposition->gain - gain) / (double)search->certificate.line.scale,
               decomposition->work - work);
    return PCOVER_OK;
}

/* The set's weight at its limit, were centers added or removed at the windows' price. */
static double weight_at_limit(const RegionSearch *search, const CenterSet *set) {
    double limit =
        (double)(region_search_seeks_cheapest(search) ? search->best.cost : search->limits.budget);
    return (double)set->covered - search->windows.price * ((double)set->cost - limit);
}

/* Whether a fit that loses as the last one did would meet the target, or the run's gap. */
static bool fit_may_end_run(const RegionSearch *search) {
    const Query *query = search->query;
    double weight = weight_at_limit(search, &search->set) -
                    search->fit_loss * fabs(windows_excess_cost(&search->windows));
    double gap = fmax(search->gap, query->run->gap) / 100;
    double bound = line_value(search, search->best.line);
    if (region_search_seeks_cheapest(search)) {
        double cost = ceil((double)search->best.cost -
                           (weight - (double)search->limits.target) / search->windows.price);
        return cost < (double)search->best.cost && cost - ceil(-bound) <= gap * cost;
    }
    return weight > (double)search->best.covered &&
           (weight >= (double)search->limits.target || floor(bound) - weight <= gap * weight);
}

/* A fit reads the whole matrix, so it gets a small share of the master's time, and far less of it
 * goes to a set that needs centers added or removed than to one that fits as it is. */
static bool fit_is_due(const RegionSearch *search) {
    const Run *run = search->query->run;
    double sweep = (double)(search->matrix.columns + intervals_total(&search->matrix.balls));
    double since =
        (double)(search->windows.work - search->fitted_at) / (run->settings.other_ranks + 1);
    if (since * PARAM_REAL(params_of(search), last_fit_work_share) >= sweep &&
        fit_may_end_run(search))
        return true;
    bool fits = is_better(search, search->set.covered, search->set.cost) &&
                (region_search_seeks_cheapest(search) || search->set.cost == search->limits.budget);
    return since * PARAM_REAL(params_of(search), fit_work_share) >= (fits ? 1 : 8) * sweep;
}

static Status fit_if_due(RegionSearch *search) {
    if (!fit_is_due(search))
        return PCOVER_OK;
    search->fitted_at = search->windows.work;
    TRY(offer_fitted(search));
    double loss = weight_at_limit(search, &search->set) - weight_at_limit(search, &search->fitted);
    search->fit_loss = loss / fmax(fabs(windows_excess_cost(&search->windows)), 1);
    return PCOVER_OK;
}

static void take_window(RegionSearch *search, const Task *result) {
    WindowSearch *windows = &search->windows;
    int64_t work = windows->work;
    double gain = windows_done(windows, result);
    if (search->phase == PHASE_REGIONS)
        note_yield(search, &search->of_windows, gain, windows->work - work);
}

static Status take_result(void *context, const Task *result) {
    RegionSearch *search = context;
    if (result->kind == TASK_WINDOW)
        take_window(search, result);
    else
        TRY(take_region(search, result));
    TRY(fit_if_due(search));
    return region_search_settled(search) ? PCOVER_STOPPED : PCOVER_OK;
}

/* The windows know the price of whole centers only where there are many. */
static bool knows_whole_price(const RegionSearch *search) {
    return search->set.count >= PARAM_REAL(params_of(search), price_trust_centers);
}

/* The regions' bound is lowest at a price between the LP's and that of whole centers. Whole weights
 * put breakpoints at whole prices. */
static double price_for_regions(const RegionSearch *search) {
    double relaxed = search->lp.now.price, whole = search->windows.price;
    double price = relaxed + PARAM_REAL(params_of(search), price_whole_share) * (whole - relaxed);
    double breakpoint = round(price);
    double near = PARAM_REAL(params_of(search), price_breakpoint_distance);
    return breakpoint >= (1 - near) * fmin(relaxed, whole) &&
                   breakpoint <= (1 + near) * fmax(relaxed, whole)
               ? breakpoint
               : price;
}

/* The first phase ends early, and may leave the LP's price short. Where the LP's cost shows that
 * its own price still lies towards that of whole centers, the regions' price moves on. */
static Status solve_lp_at_price(RegionSearch *search) {
    const Params *params = params_of(search);
    Relaxation *lp = &search->lp;
    bool steered = !search->full_cover && knows_whole_price(search) && search->windows.lp;
    for (int64_t moves = PARAM_INT(params, price_moves);; moves--) {
        TRY(solve_lp(search, search->full_cover || knows_whole_price(search),
                     PARAM_REAL(params, lp_last_progress)));
        double wanted = region_search_seeks_cheapest(search) ? -lp_bound(search)
                                                             : (double)search->limits.budget;
        double excess = lp->cost / wanted - 1,
               move = steered ? price_for_regions(search) / lp->now.price - 1 : 0;
        if (!moves || !(excess * move > PARAM_REAL(params, price_least_gain)) ||
            region_search_settled(search))
            return PCOVER_OK;
        lp->now.price = price_for_regions(search);
    }
}

static Status run_phase(RegionSearch *search) {
    const Params *params = params_of(search);
    TaskSource source = {next_task, take_result, search};
    switch (search->phase) {
    case PHASE_GREEDY:
        return start_with_greedy(search);
    case PHASE_LP:
        TRY(solve_lp(search, search->full_cover, PARAM_REAL(params, lp_first_progress)));
        TRY(lp_is_estimated(search) ? certify(search) : PCOVER_OK);
        return round_lp(search);
    case PHASE_FIRST_WINDOWS:
        TRY(open_windows(search, search->lp.now.price));
        TRY(run_tasks(search->query->run, source));
        if (!search->full_cover && knows_whole_price(search))
            search->lp.now.price = price_for_regions(search);
        return offer_fitted(search);
    case PHASE_LP_AT_PRICE:
        TRY(solve_lp_at_price(search));
        return lp_is_estimated(search) ? certify(search) : PCOVER_OK;
    default:
        if (!search->decomposition.run)
            TRY(region_search_open_regions(search));
        search->noted_gain = search->decomposition.gain;
        TRY(run_tasks(search->query->run, source));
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
