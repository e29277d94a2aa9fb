#include "search/regions/dual_decomposition.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"
#include "search/regions/partition_task.h"

#define EACH_REGION_TILE(name, decomposition, region)                                              \
    for (int32_t name = (region); name >= 0; name = (decomposition)->next_tile[name])

static const Params *params_of(const DualDecomposition *decomposition) {
    return &decomposition->run->settings.params;
}

Status decomposition_open(DualDecomposition *decomposition) {
    const Tiling *tiling = decomposition->tiling;
    Arena *arena = &decomposition->arena;
    decomposition->region_of = TAKE(arena, int32_t, tiling->count);
    decomposition->next_tile = TAKE(arena, int32_t, tiling->count);
    decomposition->region = TAKE_ZEROED(arena, Region, tiling->count);
    decomposition->seam = TAKE_ZEROED(arena, int64_t, tiling->count);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(decomposition->region_of, -1, (size_t)tiling->count * sizeof(int32_t));
    int64_t rows = PARAM_INT(params_of(decomposition), partition_tiles) * tiling->size;
    TRY(locality_clusters(&tiling->matrix->rows, (int32_t)MIN(rows, INT32_MAX), arena,
                          &decomposition->chunk, &decomposition->chunks));
    decomposition->open_chunks = decomposition->chunks;
    decomposition->random = (Random){decomposition->run->settings.seed};
    decomposition->seams = (Seams){decomposition->tiling, decomposition->certificate,
                                   .region_of = decomposition->region_of};
    TRY(proposals_open(&decomposition->proposals, tiling));
    return seams_open(&decomposition->seams);
}

void decomposition_close(DualDecomposition *decomposition) {
    arena_free(&decomposition->arena);
    seams_close(&decomposition->seams);
    proposals_free(&decomposition->proposals);
    free(decomposition->queue.entry);
    selection_free(&decomposition->selection);
    free(decomposition->share);
    *decomposition = (DualDecomposition){0};
}

static int64_t open_gap(const Region *region) {
    return region->lp_value - region->gain - region->start;
}

/* What the next solve may take: of a region that ran out of work, or of its share in a merger. */
static double next_work(const DualDecomposition *decomposition, const Region *region) {
    const Params *params = params_of(decomposition);
    return (double)region->work * (region->misses ? PARAM_REAL(params, region_miss_growth)
                                                  : PARAM_REAL(params, region_merge_growth));
}

/* Whether it has yet to be solved for the first time, or in a round of the subgradient method. */
static bool is_in_rounds(const DualDecomposition *decomposition, const Region *region) {
    return region->rounds <= decomposition->rounds;
}

/* The rounds come first. They follow the order of the rows, so that few regions are stale at any
 * time. Then comes the widest gap for the work. */
static int64_t urgency(const DualDecomposition *decomposition, int32_t name) {
    const Region *region = &decomposition->region[name];
    if (is_in_rounds(decomposition, region))
        return INT64_MAX - (int64_t)region->rounds * decomposition->tiling->count - name;
    return llround(1024 *
                   log2((double)MAX(open_gap(region), 1) / next_work(decomposition, region)));
}

/* A region without a gap waits for a neighbour to merge it. */
static Status enqueue(DualDecomposition *decomposition, int32_t name) {
    Region *region = &decomposition->region[name];
    if (!is_in_rounds(decomposition, region) && open_gap(region) <= 0) {
        region->misses = 0;
        return PCOVER_OK;
    }
    return heap_push(&decomposition->queue, urgency(decomposition, name), name) ? PCOVER_OK
                                                                                : PCOVER_NO_MEMORY;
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
            TRY(enqueue(decomposition, tile));
    return PCOVER_OK;
}

/* The neighbour with the heaviest seam for the work of the two, or -1 while that one is not solved.
 * A merger with a worse one would raise the work of all later ones, for little gain. `alone` says
 * whether there is no neighbour at all. */
static int32_t best_neighbour(DualDecomposition *decomposition, int32_t name, bool *alone) {
    const Lists *neighbours = &decomposition->graph->neighbours;
    double best_score = 0;
    int64_t *seam = decomposition->seam;
    int32_t best = -1;
    *alone = true;
    EACH_REGION_TILE (tile, decomposition, name)
        for (int64_t at = neighbours->start[tile]; at < neighbours->start[tile + 1]; at++) {
            int32_t other = decomposition->region_of[neighbours->item[at]];
            *alone &= other == name;
            const Region *region = other < 0 ? NULL : &decomposition->region[other];
            if (!region || other == name || region->misses)
                continue;
            seam[other] += decomposition->graph->weight[at];
            double score =
                (double)seam[other] / (double)(decomposition->region[name].work + region->work);
            if (score > best_score) {
                best_score = score;
                best = other;
            }
        }
    EACH_REGION_TILE (tile, decomposition, name)
        EACH (other, neighbours, tile)
            if (decomposition->region_of[*other] >= 0)
                seam[decomposition->region_of[*other]] = 0;
    const Region *found = best < 0 ? NULL : &decomposition->region[best];
    return !found || found->busy || is_in_rounds(decomposition, found) ? -1 : best;
}

/* The merged region's best value is at most the sum of the two, so it has both their gains. */
static void merge(DualDecomposition *decomposition, int32_t name, int32_t other) {
    Region *region = &decomposition->region[name], *part = &decomposition->region[other];
    EACH_REGION_TILE (tile, decomposition, other)
        decomposition->region_of[tile] = name;
    decomposition->next_tile[region->last_tile] = other;
    seams_merge(&decomposition->seams, name, other);
    region->last_tile = part->last_tile;
    region->gain += part->gain;
    region->lp_value += part->lp_value;
    region->start += part->start;
    region->work += part->work;
    region->tiles += part->tiles;
    decomposition->regions--;
    decomposition->waiting -= part->waiting;
}

static Region *region_of_copy(const DualDecomposition *decomposition, int32_t copy) {
    return &decomposition->region[decomposition->region_of[decomposition->seams.copy[copy].tile]];
}

/* Whether a region across one of its seams is still in an earlier round. */
static bool is_ahead(const DualDecomposition *decomposition, int32_t name) {
    const Seams *seams = &decomposition->seams;
    if (!decomposition->running && !decomposition->waiting) /* the queue goes round by round */
        return false;
    EACH_REGION_COPY (own, seams, name)
        EACH_COPY (i, seams, seams->copy[own].column)
            if (region_of_copy(decomposition, i)->rounds < decomposition->region[name].rounds)
                return true;
    return false;
}

/* Whether all the column's regions are idle and in this round, so that each will be solved again
 * before the round ends. */
static bool may_step(const DualDecomposition *decomposition, int32_t column, int32_t round) {
    EACH_COPY (i, &decomposition->seams, column) {
        const Region *region = region_of_copy(decomposition, i);
        if (decomposition->seams.copy[i].round == round || region->busy || region->rounds != round)
            return false;
    }
    return true;
}

/* A region's best value rises by no more than its prices fall, so its gain less that stands. */
static void move_multipliers(DualDecomposition *decomposition, int32_t name) {
    Seams *seams = &decomposition->seams;
    const DualCertificate *certificate = decomposition->certificate;
    int32_t round = decomposition->region[name].rounds;
    const Params *params = params_of(decomposition);
    double size =
        PARAM_REAL(params, seam_step) * pow(PARAM_REAL(params, seam_step_decay), round - 1);
    int64_t duals = certificate->dual_before[decomposition->tiling->matrix->rows.count];
    EACH_REGION_COPY (own, seams, name) {
        int32_t column = seams->copy[own].column;
        /* The second test keeps the gains in range. */
        if (!may_step(decomposition, column, round) || decomposition->gain < -duals)
            continue;
        int64_t *change = decomposition->seam;
        decomposition->run->stats.multiplier_steps++;
        double rows = fmax(intervals_rows(&decomposition->tiling->matrix->balls, column),
                           PARAM_REAL(params, seam_least_rows));
        seams_step(seams, column, size / rows, PARAM_REAL(params, seam_momentum), change);
        EACH_COPY (i, seams, column) {
            Region *region = region_of_copy(decomposition, i);
            int64_t loss = MAX(-*change, 0) << coarser_bits(certificate);
            region->gain -= loss;
            decomposition->gain -= loss;
            region->stale |= *change != 0;
            seams->copy[i].round = (int16_t)round;
            *change++ = 0;
        }
    }
}

static void set_aside(DualDecomposition *decomposition, Region *region) {
    region->waiting = 1;
    decomposition->waiting++;
}

static Status wake(DualDecomposition *decomposition, int32_t tile) {
    int32_t name = decomposition->region_of[tile];
    if (name < 0 || !decomposition->region[name].waiting)
        return PCOVER_OK;
    decomposition->region[name].waiting = 0;
    decomposition->waiting--;
    return enqueue(decomposition, name);
}

/* Those across its seams may have waited for its round, and the others to merge with it. */
static Status wake_neighbours(DualDecomposition *decomposition, int32_t name) {
    const Seams *seams = &decomposition->seams;
    if (!decomposition->waiting)
        return PCOVER_OK;
    EACH_REGION_COPY (own, seams, name)
        EACH_COPY (i, seams, seams->copy[own].column)
            TRY(wake(decomposition, seams->copy[i].tile));
    if (!is_in_rounds(decomposition, &decomposition->region[name]))
        EACH_REGION_TILE (tile, decomposition, name)
            EACH (next, &decomposition->graph->neighbours, tile)
                TRY(wake(decomposition, *next));
    return PCOVER_OK;
}

static Status enter_round(DualDecomposition *decomposition, int32_t name, int32_t round) {
    decomposition->region[name].rounds = round;
    decomposition->region[name].stale = 0;
    TRY(wake_neighbours(decomposition, name));
    return enqueue(decomposition, name);
}

/* A region without a best set leaves the rounds, and its seams stand still. */
static Status end_round(DualDecomposition *decomposition, int32_t name,
                        const RegionResult *solved) {
    int32_t round = decomposition->region[name].rounds, last = decomposition->rounds;
    if (!solved->exact || round >= last)
        return enter_round(decomposition, name, last + 1);
    EACH_REGION_COPY (i, &decomposition->seams, name)
        decomposition->seams.copy[i].taken = false;
    for (int32_t i = 0; i < solved->shared; i++)
        TRY(seams_note_taken(&decomposition->seams, solved->center[i], name));
    return enter_round(decomposition, name, round + 1);
}

/* Of a solve in the rounds. The first results to come back are those of trivial regions, and by
 * their mean alone all other regions would go to one rank in one bundle. */
static int64_t expected_work(const DualDecomposition *decomposition, const Region *region) {
    int64_t usual = PARAM_INT(params_of(decomposition), region_tile_work) * region->tiles;
    return region->work ? region->work
                        : MAX(decomposition->work / (decomposition->solves + 1), usual);
}

static Status build_task(DualDecomposition *decomposition, int32_t name, Task **task) {
    Region *region = &decomposition->region[name];
    TileSelection *selection = &decomposition->selection;
    selection->tiles.count = 0;
    EACH_REGION_TILE (tile, decomposition, name)
        TRY(index_list_add(&selection->tiles, tile));
    TRY(find_centers(&selection->tiles, decomposition->tiling, decomposition->set->chosen,
                     &selection->centers));
    int32_t shares = 0;
    EACH_REGION_COPY (i, &decomposition->seams, name) {
        const SeamCopy *copy = &decomposition->seams.copy[i];
        if (!RESERVE(decomposition->share, decomposition->share_room, (int64_t)shares + 1))
            return PCOVER_NO_MEMORY;
        decomposition->share[shares++] = (PriceShare){copy->price, copy->column};
    }
    RegionRequest request = {random_next(&decomposition->random),
                             region->misses >=
                                 PARAM_INT(params_of(decomposition), region_dp_misses),
                             (int64_t)fmin(next_work(decomposition, region), 0x1p60), region->gain};
    if (!(*task = region_task_new(name, request, selection, decomposition->share, shares)))
        return PCOVER_NO_MEMORY;
    (*task)->work = is_in_rounds(decomposition, region) ? expected_work(decomposition, region)
                                                        : request.least_work;
    region->busy = 1;
    decomposition->running++;
    return PCOVER_OK;
}

Status decomposition_next(DualDecomposition *decomposition, Task **task) {
    if (decomposition->next_chunk < decomposition->chunks) {
        int32_t chunk = decomposition->next_chunk++;
        *task = partition_task_new(chunk, decomposition->graph, chunk_tiles(decomposition, chunk),
                                   PARAM_INT(params_of(decomposition), region_size),
                                   random_next(&decomposition->random));
        return *task ? PCOVER_OK : PCOVER_NO_MEMORY;
    }
    while (!*task && decomposition->queue.count && !decomposition->run->poller.stopped) {
        HeapEntry next = heap_pop(&decomposition->queue);
        Region *region = &decomposition->region[next.index];
        if (decomposition->region_of[next.index] != next.index || region->busy || region->waiting ||
            next.key != urgency(decomposition, next.index))
            continue;
        if (is_in_rounds(decomposition, region)) {
            if (is_ahead(decomposition, next.index)) {
                set_aside(decomposition, region);
                continue;
            }
            move_multipliers(decomposition, next.index);
            if (region->work && !region->stale) {
                TRY(enter_round(decomposition, next.index, region->rounds + 1));
                continue;
            }
        } else if (!region->misses) {
            bool alone;
            int32_t other = best_neighbour(decomposition, next.index, &alone);
            if (other < 0 && !alone)
                set_aside(decomposition, region);
            if (other < 0)
                continue;
            merge(decomposition, next.index, other);
        }
        TRY(build_task(decomposition, next.index, task));
    }
    return PCOVER_OK;
}

Status decomposition_restore(DualDecomposition *decomposition, const int32_t *region_of,
                             const Region *region, const SeamCopy *copy, int32_t copies) {
    int32_t tiles = decomposition->tiling->count;
    for (int32_t tile = 0; tile < tiles; tile++) {
        if (region_of[tile] < 0)
            return PCOVER_OK;
        if (region_of[tile] >= tiles || region_of[region_of[tile]] != region_of[tile] ||
            region[tile].rounds < 0 || region[tile].work < 0)
            return PCOVER_BAD_INPUT;
    }
    decomposition->next_chunk = decomposition->chunks;
    decomposition->open_chunks = 0;
    for (int32_t name = 0; name < tiles; name++)
        if (region_of[name] == name) {
            Region *own = &decomposition->region[name];
            *own = region[name];
            if (own->busy && !is_in_rounds(decomposition, own)) /* a merger is yet to be solved */
                own->misses = MAX(own->misses, 1);
            own->tiles = own->busy = own->waiting = 0;
            decomposition->gain += own->gain;
            add_tile(decomposition, name, name);
            TRY(enqueue(decomposition, name));
        }
    for (int32_t tile = 0; tile < tiles; tile++)
        if (region_of[tile] != tile)
            add_tile(decomposition, region_of[tile], tile);
    return seams_restore(&decomposition->seams, copy, copies);
}

/* The proposals of a few rounds are recombined together. */
static Status propose(DualDecomposition *decomposition, int32_t name, const RegionResult *solved) {
    int32_t left = MAX(decomposition->rounds - decomposition->region[name].rounds, 0);
    if (left % PARAM_INT(params_of(decomposition), proposal_rounds) == 0)
        EACH_REGION_TILE (tile, decomposition, name)
            TRY(proposals_renew(&decomposition->proposals, tile));
    for (int32_t i = 0; i < solved->centers; i++)
        decomposition->proposals.chosen[solved->center[i]] =
            (uint8_t)PARAM_INT(params_of(decomposition), proposal_memory);
    return PCOVER_OK;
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
    if (solved->gain > region->gain) {
        decomposition->gain += solved->gain - region->gain;
        region->gain = solved->gain;
    }
    const Params *params = params_of(decomposition);
    region->lp_value = solved->lp_value;
    region->start = solved->start;
    region->misses = solved->exact ? 0 : region->misses + 1;
    if (solved->work || !region->work)
        region->work = MAX(solved->exact ? solved->work : MAX(solved->work, solved->allowed), 1);
    decomposition->too_coarse |=
        region->misses > PARAM_INT(params, region_dp_misses) &&
        region->tiles >= PARAM_REAL(params, region_largest_share) * decomposition->tiling->count;
    ASSERT(region->busy);
    region->busy = 0;
    decomposition->running--;
    decomposition->work += solved->work;
    decomposition->solves++;
    if (solved->proposes)
        TRY(propose(decomposition, (int32_t)result->id, solved));
    return end_round(decomposition, (int32_t)result->id, solved);
}
