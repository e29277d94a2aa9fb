#include "search/regions/priced_submatrix.h"

#include "base/numbers.h"
#include "search/regions/region_solver.h"

TileSelection payload_selection(Payload *payload, int32_t tiles, int64_t words) {
    TileSelection selection = {.tiles = {PAYLOAD(payload, int32_t, tiles), .count = tiles}};
    selection.centers = PAYLOAD(payload, TileWord, words);
    return selection;
}

void payload_fill_selection(TileSelection *selection, TileSource source) {
    COPY(selection->tiles.item, source.tiles->item, source.tiles->count);
    tile_bits_gather(source.tiling, source.tiles, source.centers, selection->centers);
}

Status priced_submatrix_open(PricedSubmatrix *priced, Worker *worker,
                             const TileSelection *selection) {
    Submatrix *sub = &priced->sub;
    Tiling *tiling = &priced->view.tiling;
    TRY(worker_matrix(worker, &priced->view));
    for (int32_t i = 0; i < selection->tiles.count; i++)
        TRY(submatrix_add_tile(sub, tiling, selection->tiles.item[i]));
    TRY(submatrix_find_columns(sub, tiling));
    priced->chosen = TAKE(&worker->arena, uint8_t, sub->columns);
    priced->price = TAKE(&worker->arena, int64_t, sub->columns);
    priced->weight = TAKE(&worker->arena, int64_t, sub->rows);
    if (worker->arena.failed)
        return PCOVER_NO_MEMORY;
    tile_bits_mark(tiling, &selection->tiles, selection->centers, 1);
    for (int32_t i = 0; i < sub->columns; i++)
        priced->chosen[i] = tiling->column_mark[sub->column[i]];
    tile_bits_mark(tiling, &selection->tiles, selection->centers, 0);
    return PCOVER_OK;
}

void priced_submatrix_free(PricedSubmatrix *priced) {
    submatrix_free(&priced->sub);
    intervals_free(&priced->balls);
}

void priced_submatrix_mark(const PricedSubmatrix *priced, const uint8_t *chosen, uint8_t *covered) {
    memset(covered, 0, (size_t)priced->sub.rows);
    for (int32_t i = 0; i < priced->sub.columns; i++)
        if (chosen[i])
            EACH_ROW (row, &priced->balls, i)
                covered[row] = 1;
}

void priced_submatrix_move(PricedSubmatrix *priced, int32_t from, int32_t to) {
    intervals_move(&priced->balls, from, to);
    priced->sub.column[to] = priced->sub.column[from];
    priced->chosen[to] = priced->chosen[from];
    priced->price[to] = priced->price[from];
}

/* Consecutive rows between which no interval begins or ends are one element. `before` receives
 * the number of elements before each such boundary. */
static Status merge_rows(const PricedSubmatrix *priced, int32_t *before, Arena *arena,
                         Cover *cover) {
    int32_t rows = priced->sub.rows;
    int32_t *depth = TAKE_ZEROED(arena, int32_t, (int64_t)rows + 1);
    uint8_t *boundary = TAKE_ZEROED(arena, uint8_t, (int64_t)rows + 1);
    cover->weight = TAKE(arena, int64_t, rows);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t i = 0; i < intervals_total(&priced->balls); i++) {
        Interval in = priced->balls.interval[i];
        depth[in.begin]++;
        depth[in.end]--;
        boundary[in.begin] = boundary[in.end] = 1;
    }
    int64_t weight = 0;
    for (int32_t row = 0, coverers = 0; row <= rows; row++) {
        if (boundary[row] && weight) {
            cover->weight[cover->elements++] = weight;
            weight = 0;
        }
        before[row] = cover->elements;
        coverers += depth[row];
        weight += coverers ? priced->weight[row] : 0;
    }
    return PCOVER_OK;
}

/* All columns are charged the highest price, and a cheaper one earns the difference as its own. */
static Status make_cover(const PricedSubmatrix *priced, Arena *arena, Cover *cover,
                         int64_t *price) {
    int32_t n = priced->sub.columns;
    int32_t *before = TAKE(arena, int32_t, (int64_t)priced->sub.rows + 1);
    *cover = (Cover){n, .covers = {n, TAKE(arena, int64_t, (int64_t)n + 1), NULL},
                     .own = TAKE(arena, int64_t, n)};
    TRY(merge_rows(priced, before, arena, cover));
    int64_t entries = 0;
    *price = 1;
    for (int32_t c = 0; c < n; c++) {
        EACH_INTERVAL (in, &priced->balls, c)
            entries += before[in->end] - before[in->begin];
        *price = MAX(*price, priced->price[c]);
    }
    int32_t *item = cover->covers.item = TAKE(arena, int32_t, entries);
    if (!item)
        return PCOVER_NO_MEMORY;
    entries = cover->covers.start[0] = 0;
    for (int32_t c = 0; c < n; cover->covers.start[++c] = entries) {
        cover->own[c] = *price - priced->price[c];
        EACH_INTERVAL (in, &priced->balls, c)
            for (int32_t e = before[in->begin]; e < before[in->end]; e++)
                item[entries++] = e;
    }
    return lists_transpose(&cover->covers, cover->elements, arena, &cover->coverers);
}

Status priced_submatrix_solve(const PricedSubmatrix *priced, Worker *worker, PricedRegion *region,
                              Poller *poller, Error *error) {
    region->chosen = priced->chosen;
    TRY(make_cover(priced, &worker->arena, &region->cover, &region->price));
    poller->work += 4 * (lists_total(&region->cover.covers) + priced->sub.rows);
    return region_solve(worker, region, poller, error);
}
