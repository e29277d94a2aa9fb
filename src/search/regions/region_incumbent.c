#include "search/regions/region_incumbent.h"

#include <math.h>

double estimate_value(const RegionSearch *search, EstimatedLine line) {
    if (region_search_seeks_cheapest(search))
        return (line.base - (double)search->limits.target) / line.price;
    return line.base + line.price * (double)search->limits.budget;
}

double line_value(const RegionSearch *search, Line line) {
    double scale = (double)line.scale;
    return estimate_value(search,
                          (EstimatedLine){(double)line.price / scale, (double)line.base / scale});
}

double best_value(const RegionSearch *search) {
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

Status offer_fitted(RegionSearch *search) {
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

/* The set's weight at its limit, were centers added or removed at the windows' price. */
static double weight_at_limit(const RegionSearch *search, const CenterSet *set) {
    double limit =
        (double)(region_search_seeks_cheapest(search) ? search->best.cost : search->limits.budget);
    return (double)set->covered - search->windows.control.price * ((double)set->cost - limit);
}

/* Whether a fit that loses as the last one did would meet the target, or the run's gap. */
static bool fit_may_end_run(const RegionSearch *search) {
    const Query *query = search->query;
    double weight = weight_at_limit(search, &search->set) -
                    search->fit_loss * fabs(windows_excess_cost(&search->windows));
    double gap = fmax(search->gap, query->run->gap) / 100;
    double bound = line_value(search, search->best.line);
    if (region_search_seeks_cheapest(search)) {
        double cost = ceil((double)search->best.cost - (weight - (double)search->limits.target) /
                                                           search->windows.control.price);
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

Status offer_fitted_if_due(RegionSearch *search) {
    if (!fit_is_due(search))
        return PCOVER_OK;
    search->fitted_at = search->windows.work;
    TRY(offer_fitted(search));
    double loss = weight_at_limit(search, &search->set) - weight_at_limit(search, &search->fitted);
    search->fit_loss = loss / fmax(fabs(windows_excess_cost(&search->windows)), 1);
    return PCOVER_OK;
}
