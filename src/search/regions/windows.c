#include "search/regions/windows.h"

#include <math.h>

#include "base/assert.h"
#include "search/regions/window_task.h"

static const Params *params_of(const WindowSearch *search) {
    return &search->lp->run->settings.params;
}

static void count_center(WindowSearch *search, CenterChange change, int32_t sign) {
    WindowTile *home = &search->tile[change.home];
    home->centers += sign;
    home->cost = home->centers ? home->cost + (float)sign * change.cost : 0;
}

/* A pass takes the master the same time whatever its effort, so many ranks skip the cheap ones. */
static int32_t passes_to_skip(const Settings *settings) {
    double ranks = (settings->other_ranks + 1) / PARAM_REAL(&settings->params, window_skip_ranks);
    double growth = fmax(PARAM_REAL(&settings->params, window_work_growth), 2);
    return MAX((int32_t)(log(ranks) / log(growth)) - 1, 0);
}

Status windows_index(WindowSearch *search) {
    free(search->centers);
    search->centers = tile_bits_new(search->lp->tiling, search->set->chosen);
    return search->centers ? PCOVER_OK : PCOVER_NO_MEMORY;
}

Status windows_open(WindowSearch *search) {
    if (!(search->tile = NEW_ZEROED(WindowTile, search->lp->tiling->count)))
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < search->set->columns; c++)
        if (search->set->chosen[c])
            count_center(search, center_change(search->lp->tiling, c), 1);
    search->pass = search->scan = 1;
    search->skipped = passes_to_skip(&search->lp->run->settings);
    search->first_free = -1;
    search->random = (Random){search->lp->run->settings.seed + 1};
    return windows_index(search);
}

void windows_close(WindowSearch *search) {
    for (int64_t i = 0; i < search->places; i++)
        free(search->window[i].tiles.item);
    free(search->window);
    free(search->selected.item);
    free(search->centers);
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

static WindowGrowth room_for(const WindowSearch *search, double centers) {
    return (WindowGrowth){centers, centers * PARAM_REAL(params_of(search), window_columns), 0};
}

static bool has_room(const WindowGrowth *growth) {
    return growth->centers > 0 && growth->columns > 0;
}

static Status take_tile(WindowSearch *search, int32_t tile, WindowGrowth *growth) {
    TRY(index_list_add(&search->selected, tile));
    lists_prefetch(&search->graph->neighbours, tile);
    search->tile[tile].busy = true;
    growth->columns -= search->graph->size[tile];
    growth->centers -= search->tile[tile].centers;
    growth->cost += fmaxf(search->tile[tile].cost, 0);
    return PCOVER_OK;
}

/* Takes idle tiles breadth first, from the selected one at `head` on. Unless `generation` is 0,
 * only the fresh ones of that. */
static Status spread(WindowSearch *search, uint8_t generation, int32_t *head,
                     WindowGrowth *growth) {
    const IndexList *tiles = &search->selected;
    for (; *head < tiles->count && has_room(growth); ++*head)
        EACH (tile, &search->graph->neighbours, tiles->item[*head])
            if (!search->tile[*tile].busy &&
                (!generation || search->proposals->fresh[*tile] == generation))
                TRY(take_tile(search, *tile, growth));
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
    IndexList *tiles = &search->selected;
    double few = fmax(PARAM_REAL(params, window_largest_share) * search->set->count, 1);
    double centers = fmin(PARAM_REAL(params, window_centers), few) *
                     escalation(search, PARAM_REAL(params, window_size_growth));
    *growth = room_for(search, centers);
    int32_t head = 0, last_scan = search->scan + 1;
    tiles->count = 0;
    while (has_room(growth) && search->scan <= last_scan) {
        int32_t seed = next_seed(search), first = head;
        if (seed < 0)
            break;
        TRY(take_tile(search, seed, growth));
        TRY(spread(search, 0, &head, growth));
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
    return (double)(set->covered - search->limits.target) / search->control.price;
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
    window->tiles = search->selected;
    search->selected = spare;
    search->out++;
    search->busy_tiles += window->tiles.count;
    if (search->proposals)
        *(request->recombines ? &search->recombined_tiles : &search->annealed_tiles) +=
            window->tiles.count;
    window->effort = request->work;
    window->correction = 0;
    window->recombines = request->recombines;
    double tile_work = window->recombines ? 0 : search->tile_work * window->effort;
    task->work = llround(tile_work * window->tiles.count);
    return PCOVER_OK;
}

static Status send_selection(WindowSearch *search, WindowRequest request, Task **task) {
    TileSource source = {search->lp->tiling, &search->selected, search->centers};
    *task = window_task_new(request, source, search->proposals);
    return *task ? hold_selection(search, &request, *task) : PCOVER_NO_MEMORY;
}

Status windows_next(WindowSearch *search, Task **task) {
    double most_busy = PARAM_REAL(params_of(search), window_busy_share);
    if (search->busy_tiles > most_busy * search->lp->tiling->count)
        return PCOVER_OK;
    WindowGrowth growth;
    TRY(grow(search, &growth));
    if (!search->selected.count)
        return PCOVER_OK;
    NudgedPrice nudged =
        price_control_nudge(&search->control, params_of(search), &search->random,
                            windows_excess_cost(search), growth.cost, (double)search->set->cost);
    WindowRequest request = {random_next(&search->random), nudged.price, effort(search), false};
    TRY(send_selection(search, request, task));
    search->window[(*task)->id].correction = nudged.correction;
    return PCOVER_OK;
}

/* Selects the fresh tiles that are connected to a seed, and a margin of any tiles around them. */
static Status grow_around_proposals(WindowSearch *search, int32_t seed, int32_t *inner) {
    const Params *params = params_of(search);
    IndexList *tiles = &search->selected;
    WindowGrowth growth = room_for(search, PARAM_REAL(params, proposal_window_centers));
    int32_t head = tiles->count = 0;
    TRY(take_tile(search, seed, &growth));
    TRY(spread(search, search->proposals->generation, &head, &growth));
    *inner = tiles->count;
    growth = room_for(search, PARAM_REAL(params, proposal_margin_centers));
    head = 0;
    return spread(search, 0, &head, &growth);
}

Status windows_next_recombination(WindowSearch *search, Task **task) {
    int32_t seed, inner;
    do
        seed = proposals_next_seed(search->proposals);
    while (seed >= 0 && search->tile[seed].busy);
    if (seed < 0)
        return PCOVER_OK;
    TRY(grow_around_proposals(search, seed, &inner));
    for (int32_t i = 0; i < inner; i++)
        search->proposals->fresh[search->selected.item[i]] = 0;
    double price = price_control_draw(&search->control, params_of(search), &search->random);
    WindowRequest request = {random_next(&search->random), price,
                             PARAM_REAL(params_of(search), proposal_work), true};
    return send_selection(search, request, task);
}

static void count_annealing(WindowSearch *search, const Window *window, int64_t work) {
    search->visits += window->tiles.count;
    double tile_work = (double)work / (window->effort * window->tiles.count);
    search->tile_work += (tile_work - search->tile_work) / (search->tile_work > 0 ? 16 : 1);
}

Status windows_done(WindowSearch *search, const Task *task, double *gain) {
    const WindowResult *result = (const WindowResult *)task->byte;
    Window *window = &search->window[task->id];
    CenterSet *set = search->set;
    for (const CenterChange *change = result->changed; change < result->changed + result->changes;
         change++)
        count_center(search, *change, center_set_toggle(set, change->column));
    set->covered += result->covered;
    set->cost += result->cost;
    tile_bits_toggle(search->lp->tiling, &window->tiles, window_result_bits(result),
                     search->centers);
    *gain = (double)result->covered - search->control.price * (double)result->cost;
    for (int32_t i = 0; i < window->tiles.count; i++) {
        int32_t tile = window->tiles.item[i];
        search->tile[tile].busy = false;
        if (search->proposals)
            TRY(proposals_release(search->proposals, tile));
    }
    ASSERT(search->out > 0);
    search->out--;
    search->control.pending -= window->correction;
    search->busy_tiles -= window->tiles.count;
    search->work += result->work;
    if (!window->recombines)
        count_annealing(search, window, result->work);
    window->next_free = search->first_free;
    search->first_free = (int32_t)task->id;
    return PCOVER_OK;
}
