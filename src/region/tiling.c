#include "region/tiling.h"

#include <string.h>

#include "base/numbers.h"

Status tiling_open(Tiling *tiling, const BallMatrix *matrix, int32_t size) {
    Arena *arena = &tiling->arena;
    tiling->matrix = matrix;
    tiling->size = size;
    TRY(locality_clusters(&matrix->rows, size, arena, &tiling->start, &tiling->count));
    tiling->of_row = TAKE(arena, int32_t, matrix->rows.count);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t tile = 0; tile < tiling->count; tile++)
        for (int32_t row = tiling->start[tile]; row < tiling->start[tile + 1]; row++)
            tiling->of_row[row] = tile;
    return PCOVER_OK;
}

void tiling_free(Tiling *tiling) {
    arena_free(&tiling->arena);
    arena_free(&tiling->index_arena);
    *tiling = (Tiling){0};
}

/* Counts each tile's columns into end[tile], and lists them there if `item` is not NULL. */
static Status scan_columns(Tiling *tiling, int32_t *last, int64_t *end, int32_t *item,
                           Poller *poller) {
    const BallMatrix *matrix = tiling->matrix;
    memset(last, -1, (size_t)tiling->count * sizeof *last);
    for (int32_t c = 0; c < matrix->columns && !poller->stopped; c++) {
        if (!matrix_is_live(matrix, c))
            continue;
        EACH_TILE (tile, tiling, c) {
            if (item && last[tile] != c)
                item[end[tile]] = c;
            end[tile] += last[tile] != c;
            last[tile] = c;
        }
        poller_tick(poller, STOP_DECOMPOSE, 5 * (int64_t)intervals_size(&matrix->balls, c));
    }
    return poller->stopped ? PCOVER_STOPPED : PCOVER_OK;
}

Status tiling_index(Tiling *tiling, Poller *poller) {
    Arena *arena = &tiling->index_arena;
    arena_release(arena, (ArenaMark){0});
    int64_t *start = TAKE_ZEROED(arena, int64_t, (int64_t)tiling->count + 2);
    int32_t *last = TAKE(arena, int32_t, tiling->count); /* column that met each tile */
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(scan_columns(tiling, last, start + 2, NULL, poller));
    for (int32_t tile = 0; tile < tiling->count; tile++)
        start[tile + 2] += start[tile + 1];
    tiling->columns = (Lists){tiling->count, start, TAKE(arena, int32_t, start[tiling->count + 1])};
    return arena->failed ? PCOVER_NO_MEMORY
                         : scan_columns(tiling, last, start + 1, tiling->columns.item, poller);
}

Status submatrix_add_tile(Submatrix *sub, const Tiling *tiling, int32_t tile) {
    if (!RESERVE(sub->tile, sub->tile_room, sub->tiles + 1))
        return PCOVER_NO_MEMORY;
    sub->tile[sub->tiles++] = tile;
    sub->rows += tile_size(tiling, tile);
    return PCOVER_OK;
}

/* Appends the unlisted columns of the tiles from `first` on. */
static Status add_columns_of_tiles(Submatrix *sub, Tiling *tiling, int32_t first) {
    uint8_t *listed = tiling->column_mark;
    bool room = true;
    tiling_mark_columns(tiling, sub->column, sub->columns, 1);
    for (int32_t i = first; i < sub->tiles && room; i++) {
        int32_t count = sub->columns;
        room = RESERVE(sub->column, sub->column_room,
                       (int64_t)count + lists_size(&tiling->columns, sub->tile[i]) + 1);
        int32_t *column = sub->column;
        if (room)
            EACH (c, &tiling->columns, sub->tile[i]) {
                column[count] = *c;
                count += !listed[*c];
                listed[*c] = 1;
            }
        sub->columns = count;
    }
    tiling_mark_columns(tiling, sub->column, sub->columns, 0);
    return room ? PCOVER_OK : PCOVER_NO_MEMORY;
}

Status submatrix_find_columns(Submatrix *sub, Tiling *tiling) {
    sub->columns = 0;
    return add_columns_of_tiles(sub, tiling, 0);
}

/* Marks each tile with 1 and its first row in the submatrix. */
static void number_tiles(const Submatrix *sub, Tiling *tiling) {
    for (int32_t i = 0, row = 0; i < sub->tiles; row += tile_size(tiling, sub->tile[i++]))
        tiling->tile_mark[sub->tile[i]] = row + 1;
}

static void forget_tiles(const Submatrix *sub, Tiling *tiling) {
    for (int32_t i = 0; i < sub->tiles; i++)
        tiling->tile_mark[sub->tile[i]] = 0;
}

static Status add_tiles_of_columns(Submatrix *sub, Tiling *tiling) {
    for (int32_t i = 0; i < sub->columns; i++)
        EACH_TILE (tile, tiling, sub->column[i])
            if (!tiling->tile_mark[tile]) {
                TRY(submatrix_add_tile(sub, tiling, tile));
                tiling->tile_mark[tile] = 1;
            }
    return PCOVER_OK;
}

Status submatrix_widen(Submatrix *sub, Tiling *tiling) {
    int32_t tiles = sub->tiles;
    number_tiles(sub, tiling);
    Status status = add_tiles_of_columns(sub, tiling);
    forget_tiles(sub, tiling);
    return status == PCOVER_OK ? add_columns_of_tiles(sub, tiling, tiles) : status;
}

static bool clip_column(const Tiling *tiling, int32_t column, IntervalLists *clipped) {
    const IntervalLists *balls = &tiling->matrix->balls;
    Interval *out = intervals_open(clipped, intervals_rows(balls, column));
    if (!out)
        return false;
    int64_t size = 0;
    EACH_INTERVAL (in, balls, column)
        for (int32_t row = in->begin, tile = tiling->of_row[row]; row < in->end; tile++) {
            int32_t end = MIN(in->end, tiling->start[tile + 1]);
            int32_t shift = tiling->tile_mark[tile] - 1 - tiling->start[tile];
            if (tiling->tile_mark[tile] && size && out[size - 1].end == row + shift)
                out[size - 1].end = end + shift;
            else if (tiling->tile_mark[tile])
                out[size++] = (Interval){row + shift, end + shift};
            row = end;
        }
    intervals_close(clipped, size);
    return true;
}

Status submatrix_clip(const Submatrix *sub, Tiling *tiling, IntervalLists *clipped) {
    clipped->count = 0;
    bool room = intervals_open(clipped, 0);
    number_tiles(sub, tiling);
    for (int32_t i = 0; i < sub->columns && room; i++)
        room = clip_column(tiling, sub->column[i], clipped);
    forget_tiles(sub, tiling);
    return room ? PCOVER_OK : PCOVER_NO_MEMORY;
}

void submatrix_free(Submatrix *sub) {
    free(sub->tile);
    free(sub->column);
    *sub = (Submatrix){0};
}
