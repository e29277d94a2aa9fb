#include "search/regions/dual_decomposition.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "search/regions/partition_task.h"
#include "search/regions/region_merger.h"
#include "search/regions/region_queue.h"
#include "search/regions/seam_rounds.h"

Status decomposition_open(DualDecomposition *decomposition) {
    const Tiling *tiling = decomposition->tiling;
    Arena *arena = &decomposition->arena;
    decomposition->region_of = TAKE(arena, int32_t, tiling->count);
    decomposition->next_tile = TAKE(arena, int32_t, tiling->count);
    decomposition->region = TAKE_ZEROED(arena, Region, tiling->count);
    decomposition->seam = TAKE_ZEROED(arena, int64_t, tiling->count);
    decomposition->round_gain = TAKE_ZEROED(arena, int64_t, decomposition->rounds + 2);
    decomposition->deadlines.task = TAKE(arena, TaskTimes, tiling->count);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(decomposition->region_of, -1, (size_t)tiling->count * sizeof(int32_t));
    int64_t rows = PARAM_INT(decomposition_params(decomposition), partition_tiles) * tiling->size;
    TRY(locality_clusters(&tiling->matrix->rows, (int32_t)MIN(rows, INT32_MAX), arena,
                          &decomposition->chunk, &decomposition->chunks));
    decomposition->open_chunks = decomposition->chunks;
    decomposition->random = (Random){decomposition->run->settings.seed};
    decomposition->seams =
        (Seams){decomposition->tiling, decomposition->certificate,
                decomposition_params(decomposition), .region_of = decomposition->region_of};
    TRY(proposals_open(&decomposition->proposals, tiling));
    return seams_open(&decomposition->seams);
}

void decomposition_close(DualDecomposition *decomposition) {
    arena_free(&decomposition->arena);
    seams_close(&decomposition->seams);
    proposals_free(&decomposition->proposals);
    free(decomposition->queue.entry);
    free(decomposition->deadlines.heap.entry);
    free(decomposition->tiles.item);
    free(decomposition->share);
    *decomposition = (DualDecomposition){0};
}

static Interval chunk_tiles(const DualDecomposition *decomposition, int64_t chunk) {
    const int32_t *of_row = decomposition->tiling->of_row, *row = decomposition->chunk + chunk;
    return (Interval){of_row[row[0]], of_row[row[1] - 1] + 1};
}

static void add_tile(DualDecomposition *decomposition, int32_t name, int32_t tile) {
    Region *region = &decomposition->region[name];
    if (tile == name)
        decomposition->regions++;
    else
        decomposition->next_tile[region->last_tile] = tile;
    decomposition->region_of[tile] = name;
    decomposition->next_tile[tile] = -1;
    region->last_tile = tile;
    region->tiles++;
}

static Status take_partition(DualDecomposition *decomposition, const Task *result) {
    Interval tiles = chunk_tiles(decomposition, result->id);
    const int32_t *part = (const int32_t *)result->byte;
    int64_t *name_after = decomposition->seam + tiles.begin; /* 1 + each part's first tile */
    for (int32_t tile = tiles.begin; tile < tiles.end; tile++) {
        int64_t *name = &name_after[part[tile - tiles.begin]];
        *name = *name ? *name : tile + 1;
        add_tile(decomposition, (int32_t)*name - 1, tile);
    }
    memset(name_after, 0, (size_t)(tiles.end - tiles.begin) * sizeof *name_after);
    decomposition->open_chunks--;
    for (int32_t tile = tiles.begin; tile < tiles.end; tile++)
        if (decomposition->region_of[tile] == tile)
            TRY(region_queue_push(decomposition, tile));
    return PCOVER_OK;
}

/* Of a solve in the rounds. The first results to come back are those of trivial regions, and by
 * their mean alone all other regions would go to one rank in one bundle. */
static int64_t expected_work(const DualDecomposition *decomposition, const Region *region) {
    int64_t usual =
        PARAM_INT(decomposition_params(decomposition), region_tile_work) * region->tiles;
    return region->work ? region->work
                        : MAX(decomposition->work / (decomposition->solves + 1), usual);
}

static Status list_tiles(DualDecomposition *decomposition, int32_t name) {
    IndexList *tiles = &decomposition->tiles;
    if (!RESERVE(tiles->item, tiles->room, decomposition->region[name].tiles))
        return PCOVER_NO_MEMORY;
    int32_t *end = tiles->item;
    EACH_REGION_TILE (tile, decomposition, name)
        *end++ = tile;
    tiles->count = (int32_t)(end - tiles->item);
    return PCOVER_OK;
}

static Status build_task(DualDecomposition *decomposition, int32_t name, int32_t round,
                         Task **task) {
    Region *region = &decomposition->region[name];
    TRY(list_tiles(decomposition, name));
    int32_t shares = 0;
    EACH_REGION_COPY (i, &decomposition->seams, name) {
        const SeamCopy *copy = &decomposition->seams.copy[*i];
        if (!RESERVE(decomposition->share, decomposition->share_room, (int64_t)shares + 1))
            return PCOVER_NO_MEMORY;
        decomposition->share[shares++] = (PriceShare){copy->price, copy->column};
    }
    RegionRequest request = {
        random_next(&decomposition->random),
        region->misses >= PARAM_INT(decomposition_params(decomposition), region_dp_misses),
        (int64_t)fmin(region_next_work(decomposition, region), 0x1p60), region->gain};
    TileSource source = {decomposition->tiling, &decomposition->tiles, decomposition->centers};
    if (!(*task = region_task_new(name, request, source, decomposition->share, shares)))
        return PCOVER_NO_MEMORY;
    (*task)->work = region_is_in_rounds(decomposition, region)
                        ? expected_work(decomposition, region)
                        : request.least_work;
    region->busy = 1 + round;
    decomposition->running++;
    decomposition->sent_tiles += region->tiles;
    return seam_round_note_sent(decomposition, name);
}

/* A region waits until its best neighbour is solved. */
static Status merge_or_wait(DualDecomposition *decomposition, int32_t name, bool *merged) {
    bool alone;
    int32_t other = region_best_neighbour(decomposition, name, &alone);
    const Region *part = other < 0 ? NULL : &decomposition->region[other];
    *merged = part && !part->busy && !region_is_in_rounds(decomposition, part);
    if (!*merged && !alone)
        region_queue_set_aside(decomposition, name);
    return *merged ? region_merge(decomposition, name, other) : PCOVER_OK;
}

Status decomposition_next(DualDecomposition *decomposition, Task **task) {
    if (decomposition->next_chunk < decomposition->chunks) {
        int32_t chunk = decomposition->next_chunk++;
        *task = partition_task_new(chunk, decomposition->graph, chunk_tiles(decomposition, chunk),
                                   PARAM_INT(decomposition_params(decomposition), region_size),
                                   random_next(&decomposition->random));
        return *task ? PCOVER_OK : PCOVER_NO_MEMORY;
    }
    if (!decomposition->queue.count)
        TRY(seam_rounds_pass_overdue(decomposition));
    for (int32_t name; !*task && !decomposition->run->poller.stopped &&
                       (name = region_queue_pop(decomposition)) >= 0;) {
        bool due = true;
        int32_t round = decomposition->region[name].rounds;
        if (region_is_in_rounds(decomposition, &decomposition->region[name]))
            TRY(seam_round_begin(decomposition, name, &due));
        else if (!decomposition->region[name].misses)
            TRY(merge_or_wait(decomposition, name, &due));
        if (due)
            TRY(build_task(decomposition, name, round, task));
    }
    return PCOVER_OK;
}

static void count_first_solve(DualDecomposition *decomposition, const Region *region) {
    decomposition->first_work += region->first_work;
    decomposition->first_solves += region->first_work > 0;
}

Status decomposition_restore(DualDecomposition *decomposition, const int32_t *region_of,
                             const Region *region, const SeamCopy *copy, int32_t copies) {
    int32_t tiles = decomposition->tiling->count;
    for (int32_t tile = 0; tile < tiles; tile++) {
        if (region_of[tile] < 0)
            return PCOVER_OK;
        if (region_of[tile] >= tiles || region_of[region_of[tile]] != region_of[tile] ||
            region[tile].rounds < 0 || region[tile].work < 0 || !(region[tile].first_work >= 0))
            return PCOVER_BAD_INPUT;
    }
    decomposition->next_chunk = decomposition->chunks;
    decomposition->open_chunks = 0;
    for (int32_t name = 0; name < tiles; name++)
        if (region_of[name] == name) {
            Region *own = &decomposition->region[name];
            *own = region[name];
            if (own->busy &&
                !region_is_in_rounds(decomposition, own)) /* a merger is yet to be solved */
                own->misses = MAX(own->misses, 1);
            own->tiles = own->busy = own->waiting = 0;
            decomposition->gain += own->gain;
            decomposition->round_gain[0] += own->gain;
            add_tile(decomposition, name, name);
            TRY(region_queue_push(decomposition, name));
        }
    for (int32_t tile = 0; tile < tiles; tile++) {
        decomposition->region[tile].first_work = region[tile].first_work;
        count_first_solve(decomposition, &region[tile]);
        if (region_of[tile] != tile)
            add_tile(decomposition, region_of[tile], tile);
    }
    return seams_restore(&decomposition->seams, copy, copies);
}

/* The proposals of a few rounds are recombined together. */
static Status propose(DualDecomposition *decomposition, int32_t name, const RegionResult *solved) {
    int32_t round = decomposition->region[name].rounds;
    bool last = round >= decomposition->rounds ||
                (round + 1) % PARAM_INT(decomposition_params(decomposition), proposal_rounds) == 0;
    TRY(list_tiles(decomposition, name));
    return proposals_add(&decomposition->proposals, &decomposition->tiles,
                         region_result_proposal(solved), last);
}

Status decomposition_done(DualDecomposition *decomposition, const Task *result) {
    if (result->kind == TASK_PARTITION)
        return take_partition(decomposition, result);
    const RegionResult *solved = (const RegionResult *)result->byte;
    Region *region = &decomposition->region[result->id];
    /* The gain so far was sound, but for the rounding of each copy, which only weakens this one. */
    ASSERT(!solved->exact || solved->gain + ((Wide)solved->columns * region->tiles
                                             << coarser_bits(decomposition->certificate)) >=
                                 region->gain);
    ASSERT(region->busy);
    if (solved->gain > region->gain)
        region_add_gain(decomposition, region, region->busy - 1, solved->gain - region->gain);
    const Params *params = decomposition_params(decomposition);
    region->lp_value = solved->lp_value;
    region->start = solved->start;
    region->misses = solved->exact ? 0 : region->misses + 1;
    if (solved->work || !region->work)
        region->work = MAX(solved->exact ? solved->work : MAX(solved->work, solved->allowed), 1);
    if (!region->rounds) {
        region->first_work = (float)region->work;
        count_first_solve(decomposition, region);
    }
    decomposition->too_coarse |=
        region->misses > PARAM_INT(params, region_dp_misses) &&
        region->tiles >= PARAM_REAL(params, region_largest_share) * decomposition->tiling->count;
    region->busy = 0;
    deadlines_note_result(&decomposition->deadlines, (int32_t)result->id, solved->work);
    decomposition->running--;
    decomposition->work += solved->work;
    decomposition->solves++;
    if (solved->proposes)
        TRY(propose(decomposition, (int32_t)result->id, solved));
    return seam_round_end(decomposition, (int32_t)result->id, solved);
}

/* A step lowers its regions' gains until they are solved again, and on many ranks most regions are
 * in that state at any time. But a region's steps and solves come in the order of their rounds. So
 * those up to any one round are a consistent cut: one set of prices, and gains that hold for them.
 */
Line decomposition_line(const DualDecomposition *decomposition) {
    int64_t gain = 0, best = 0;
    for (int32_t round = 0; round <= decomposition->rounds + 1; round++) {
        gain += decomposition->round_gain[round];
        best = MAX(best, gain);
    }
    ASSERT(gain == decomposition->gain);
    Line line = decomposition->certificate->line;
    line.base -= best;
    return line;
}
