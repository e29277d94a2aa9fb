#include "search/regions/region_schedule.h"

#include <math.h>

#include "search/regions/region_incumbent.h"

/* Each kind gets work in proportion to its recent yield, but never less than a fixed share. */
static bool regions_are_next(const RegionSearch *search) {
    const RecentYield *regions = &search->of_regions, *windows = &search->of_windows;
    double least = PARAM_REAL(params_of(search), least_work_share);
    double own = regions->gain / (regions->work + 1), other = windows->gain / (windows->work + 1);
    double share = own + other > 0 ? fmin(fmax(own / (own + other), least), 1 - least) : 0.5;
    int32_t running = search->decomposition.running, out = running + search->windows.out;
    if (out < PARAM_INT(params_of(search), share_by_ranks_from))
        return regions->work <= share * (regions->work + windows->work);
    /* Work counts when it is done. With many tasks out that is too late, but then the shares of the
     * ranks are those of the work. */
    return running <= share * out;
}

static bool ranks_are_idle(const RegionSearch *search) {
    const Run *run = search->query->run;
    double spare = PARAM_REAL(params_of(search), region_idle_share) * run->settings.other_ranks;
    return run_idle_ranks(run) > spare + 1;
}

/* Unless there is a task already: a recombination, or else a window that anneals. */
static Status next_window(WindowSearch *windows, bool recombine, bool anneal, Task **task) {
    if (!*task && recombine)
        TRY(windows_next_recombination(windows, task));
    return !*task && anneal ? windows_next(windows, task) : PCOVER_OK;
}

/* While ranks are idle the master's time is the limit, and that goes by the tiles in a task. The
 * set gains most early, and a good one makes the regions cheaper, so the windows' tiles grow as the
 * root of the regions'. They also get the time in which regions wait for each other. */
static Status next_for_idle_ranks(RegionSearch *search, Task **task) {
    const Params *params = params_of(search);
    WindowSearch *windows = &search->windows;
    double root = sqrt((double)search->decomposition.sent_tiles * search->tiling.count);
    bool recombine =
        (double)windows->recombined_tiles < PARAM_REAL(params, idle_recombination) * root;
    bool anneal = (double)windows->annealed_tiles < PARAM_REAL(params, idle_annealing) * root;
    TRY(next_window(windows, recombine, anneal, task));
    if (!*task)
        TRY(decomposition_next(&search->decomposition, task));
    return next_window(windows, !recombine, !anneal, task);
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
    if (ranks_are_idle(search))
        return next_for_idle_ranks(search, task);
    TRY(windows_next_recombination(&search->windows, task));
    if (*task)
        return PCOVER_OK;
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

/* What a recombination gains is owed to the regions. */
static Status take_window(RegionSearch *search, const Task *result) {
    WindowSearch *windows = &search->windows;
    int64_t work = windows->work;
    RecentYield *yield =
        windows->window[result->id].recombines ? &search->of_regions : &search->of_windows;
    double gain;
    TRY(windows_done(windows, result, &gain));
    if (search->phase == PHASE_REGIONS)
        note_yield(search, yield, gain, windows->work - work);
    return PCOVER_OK;
}

static Status take_result(void *context, const Task *result) {
    RegionSearch *search = context;
    TRY((result->kind == TASK_WINDOW ? take_window : take_region)(search, result));
    TRY(offer_fitted_if_due(search));
    return region_search_settled(search) ? PCOVER_STOPPED : PCOVER_OK;
}

Status run_windows_and_regions(RegionSearch *search) {
    search->noted_gain = search->decomposition.gain;
    return run_tasks(search->query->run, (TaskSource){next_task, take_result, search});
}
