#include "search/regions/windows.h"

#include <math.h>

#include "base/assert.h"
#include "search/regions/window_task.h"

static const Params *params_of(const WindowSearch *search) {
    return &search->lp->run->settings.params;
}

static void count_center(WindowSearch *search, int32_t column, int32_t sign) {
    const Tiling *tiling = search->lp->tiling;
    WindowTile *home = &search->tile[tiling_home(tiling, column)];
    home->centers += sign;
    home->cost = home->centers ? home->cost + (float)(sign * tiling->matrix->cost[column]) : 0;
}

/* A pass takes the master the same time whatever its effort, so many ranks skip the cheap ones. */
static int32_t passes_to_skip(const Settings *settings) {
    double ranks = (settings->other_ranks + 1) / PARAM_REAL(&settings->params, window_skip_ranks);
    double growth = fmax(PARAM_REAL(&settings->params, window_work_growth), 2);
    return MAX((int32_t)(log(ranks) / log(growth)) - 1, 0);
}

Status windows_open(WindowSearch *search) {
    if (!(search->tile = NEW_ZEROED(WindowTile, search->lp->tiling->count)))
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < search->set->columns; c++)
        if (search->set->chosen[c])
            count_center(search, c, 1);
    search->pass = search->scan = 1;
    search->skipped = passes_to_skip(&search->lp->run->settings);
    search->first_free = -1;
    search->random = (Random){search->lp->run->settings.seed + 1};
    return PCOVER_OK;
}

void windows_close(WindowSearch *search) {
    for (int64_t i = 0; i < search->places; i++)
        free(search->window[i].tiles.item);
    free(search->window);
    selection_free(&search->selection);
    free(search->tile);
    *search = (WindowSearch){0};
}

/* An idle tile with columns that this scan has not visited, or -1. The tiles are taken in a
 * scattered order, so that what steers the price is a fair sample. */
static int32_t next_seed(WindowSearch *search) {
    const int64_t stride = 2654435761; /* a prime above any count of tiles */
    int32_t tiles = search->lp->tiling->count;
    for (int64_t tries = 0; tries < 2 * (int64_t)tiles; tries++) {
        if (search->cursor == tiles) {
            search->cursor = 0;
            search->scan++;
            double share = PARAM_REAL(params_of(search), window_pass_visits);
            if (!search->out || (double)search->visits >= share * tiles) {
                search->pass++;
                search->visits = 0;
            }
        }
        int32_t tile = (int32_t)((search->cursor++ * stride + search->scan * (stride / 3)) % tiles);
        if (!search->tile[tile].busy && search->tile[tile].last_scan < search->scan &&
            search->graph->size[tile] > 1)
            return tile;
    }
    return -1;
}

/* A window that grows until it has so many centers or columns. */
typedef struct WindowGrowth {
    double centers, columns; /* that it still has room for */
    double cost;             /* of its centers */
} WindowGrowth;

static Status take_tile(WindowSearch *search, int32_t tile, WindowGrowth *growth) {
    TRY(selection_add(&search->selection, tile));
    lists_prefetch(&search->graph->neighbours, tile);
    search->tile[tile].busy = true;
    growth->columns -= search->graph->size[tile];
    growth->centers -= search->tile[tile].centers;
    growth->cost += fmaxf(search->tile[tile].cost, 0);
    return PCOVER_OK;
}

/* Later passes take larger windows and more time for them. */
static double escalation(const WindowSearch *search, double growth) {
    int32_t level = search->pass > 1 ? search->pass - 1 + search->skipped : 0;
    return pow(growth, fmin(level, (double)PARAM_INT(params_of(search), window_passes)));
}

static double effort(const WindowSearch *search) {
    const Params *params = params_of(search);
    return PARAM_REAL(params, window_work) *
           escalation(search, PARAM_REAL(params, window_work_growth));
}

/* Selects tiles breadth first from a seed, and from more seeds where that runs dry. */
static Status grow(WindowSearch *search, WindowGrowth *growth) {
    const Params *params = params_of(search);
    IndexList *tiles = &search->selection.tiles;
    double few = fmax(PARAM_REAL(params, window_largest_share) * search->set->count, 1);
    double centers = fmin(PARAM_REAL(params, window_centers), few) *
                     escalation(search, PARAM_REAL(params, window_size_growth));
    *growth = (WindowGrowth){centers, centers * PARAM_REAL(params, window_columns), 0};
    int32_t head = 0, last_scan = search->scan + 1;
    tiles->count = 0;
    while (growth->centers > 0 && growth->columns > 0 && search->scan <= last_scan) {
        int32_t seed = next_seed(search), first = head;
        if (seed < 0)
            break;
        TRY(take_tile(search, seed, growth));
        for (; head < tiles->count && growth->centers > 0 && growth->columns > 0; head++)
            EACH (tile, &search->graph->neighbours, tiles->item[head])
                if (!search->tile[*tile].busy)
                    TRY(take_tile(search, *tile, growth));
        double share = head == tiles->count ? 1 : PARAM_REAL(params, window_inner_share);
        for (int32_t i = first; i < first + ceil(share * (tiles->count - first)); i++)
            search->tile[tiles->item[i]].last_scan = search->scan;
    }
    return PCOVER_OK;
}

double windows_excess_cost(const WindowSearch *search) {
    const CenterSet *set = search->set;
    if (search->limits.budget < INT64_MAX)
        return (double)(set->cost - search->limits.budget);
    return (double)(set->covered - search->limits.target) / search->price;
}

/* A proportional-integral controller. `cost` is that of the window's centers. All windows that are
 * out answer the same excess, so each takes its share of it; else the price would oscillate. */
static double steer(WindowSearch *search, double cost) {
    if (!search->steered)
        return search->price;
    double most = PARAM_REAL(params_of(search), window_price_swing);
    double excess = windows_excess_cost(search) / search->out;
    double nudge = PARAM_REAL(params_of(search), window_price_gain) * excess / (cost + 1);
    nudge = fmax(fmin(nudge, most), -most);
    double price = search->price * exp(nudge);
    double share = (cost + 1) / ((double)search->set->cost + 1);
    search->price *=
        exp(nudge * fmin(share * PARAM_REAL(params_of(search), window_price_drift), 0.25));
    search->price = fmax(search->price, search->lp->least_price / 2);
    return price;
}

/* Gives the selected tiles a place, and leaves the selection that place's old list. */
static Status hold_selection(WindowSearch *search, const WindowRequest *request, Task *task) {
    if (search->first_free < 0) {
        if (!RESERVE(search->window, search->room, search->places + 1))
            return PCOVER_NO_MEMORY;
        search->first_free = (int32_t)search->places++;
        search->window[search->first_free] = (Window){.next_free = -1};
    }
    Window *window = &search->window[task->id = search->first_free];
    IndexList spare = window->tiles;
    search->first_free = window->next_free;
    window->tiles = search->selection.tiles;
    search->selection.tiles = spare;
    search->busy_tiles += window->tiles.count;
    window->effort = request->work;
    task->work = llround(search->tile_work * window->effort * window->tiles.count);
    return PCOVER_OK;
}

Status windows_next(WindowSearch *search, Task **task) {
    double most_busy = PARAM_REAL(params_of(search), window_busy_share);
    if (search->busy_tiles > most_busy * search->lp->tiling->count)
        return PCOVER_OK;
    WindowGrowth growth;
    TRY(grow(search, &growth));
    if (!search->selection.tiles.count)
        return PCOVER_OK;
    TRY(selection_find_centers(&search->selection, search->lp->tiling, search->set->chosen));
    search->out++;
    WindowRequest request = {random_next(&search->random), steer(search, growth.cost),
                             effort(search)};
    *task = window_task_new(0, request, &search->selection);
    return *task ? hold_selection(search, &request, *task) : PCOVER_NO_MEMORY;
}

double windows_done(WindowSearch *search, const Task *task) {
    const WindowResult *result = (const WindowResult *)task->byte;
    Window *window = &search->window[task->id];
    CenterSet *set = search->set;
    int64_t covered = set->covered, cost = set->cost;
    /* The cache misses of the first loop overlap, and spare the second most of its own. */
    for (int32_t i = 0; i < result->changes; i++)
        count_center(search, result->changed[i], set->chosen[result->changed[i]] ? -1 : 1);
    for (const int32_t *c = result->changed; c < result->changed + result->changes; c++)
        (set->chosen[*c] ? center_set_remove : center_set_add)(set, *c);
    for (int32_t i = 0; i < window->tiles.count; i++)
        search->tile[window->tiles.item[i]].busy = false;
    ASSERT(search->out > 0);
    search->out--;
    search->busy_tiles -= window->tiles.count;
    search->visits += window->tiles.count;
    search->work += result->work;
    double tile_work = (double)result->work / (window->effort * window->tiles.count);
    search->tile_work += (tile_work - search->tile_work) / (search->tile_work > 0 ? 16 : 1);
    window->next_free = search->first_free;
    search->first_free = (int32_t)task->id;
    return (double)(set->covered - covered) - search->price * (double)(set->cost - cost);
}
