/* The matrix's rows in small clusters, the tiles. LP blocks, regions and windows are sets of tiles,
 * and are cut out of the matrix through this index. */
#ifndef REGION_TILING_H
#define REGION_TILING_H

#include "region/matrix.h"

/* Zero-initialise it. */
typedef struct Tiling {
    const BallMatrix *matrix;
    Arena arena;
    int32_t count, size; /* no tile has more rows than `size` */
    int32_t *start;      /* the first row of each tile, and the number of rows */
    int32_t *of_row;     /* the tile of each row */

    Arena index_arena; /* holds the next */
    Lists columns;     /* the live columns that meet each tile */

    /* Scratch for whoever cuts a submatrix: 0 for each tile and for each column. */
    int32_t *tile_mark;
    uint8_t *column_mark; /* narrow, since each rank has its own */
} Tiling;

/* A submatrix: the rows of some tiles, numbered tile by tile, and columns that meet them.
 * Zero-initialised, it is empty. */
typedef struct Submatrix {
    int32_t *tile, *column;
    int32_t tiles, columns, rows;
    int64_t tile_room, column_room;
} Submatrix;

/* Call tiling_free even on failure. */
Status tiling_open(Tiling *tiling, const BallMatrix *matrix, int32_t size);
void tiling_free(Tiling *tiling);

/* Lists the columns of each tile. Call it again when the matrix's columns have changed. */
Status tiling_index(Tiling *tiling, Poller *poller);

static inline int32_t tile_size(const Tiling *tiling, int32_t tile) {
    return tiling->start[tile + 1] - tiling->start[tile];
}

/* Visits the tiles that a column meets, some of them more than once. */
#define EACH_TILE(name, tiling, column)                                                            \
    EACH_INTERVAL (name##_in, &(tiling)->matrix->balls, column)                                    \
        for (int32_t name = (tiling)->of_row[name##_in->begin],                                    \
                     name##_last = (tiling)->of_row[name##_in->end - 1];                           \
             name <= name##_last; name++)

/* The tile of the column's first interval. It must have one. */
static inline int32_t tiling_home(const Tiling *tiling, int32_t column) {
    const IntervalLists *balls = &tiling->matrix->balls;
    return tiling->of_row[balls->interval[balls->start[column]].begin];
}

static inline void tiling_mark_columns(Tiling *tiling, const int32_t *column, int32_t count,
                                       uint8_t mark) {
    uint8_t *marks = tiling->column_mark;
    for (int32_t i = 0; i < count; i++)
        marks[column[i]] = mark;
}

Status submatrix_add_tile(Submatrix *sub, const Tiling *tiling, int32_t tile);

/* Lists the columns that meet the tiles. */
Status submatrix_find_columns(Submatrix *sub, Tiling *tiling);

/* Appends the other tiles that the columns meet, and the other columns that meet those. */
Status submatrix_widen(Submatrix *sub, Tiling *tiling);

/* Replaces `clipped` by the columns' intervals within the submatrix, in its own rows. */
Status submatrix_clip(const Submatrix *sub, Tiling *tiling, IntervalLists *clipped);

void submatrix_free(Submatrix *sub);

/* Visits the submatrix's rows, as the matrix numbers them, in the submatrix's order. */
#define EACH_SUBMATRIX_ROW(name, sub, tiling)                                                      \
    for (const int32_t *name##_tile = (sub)->tile; name##_tile < (sub)->tile + (sub)->tiles;       \
         name##_tile++)                                                                            \
        for (int32_t name = (tiling)->start[*name##_tile];                                         \
             name < (tiling)->start[*name##_tile + 1]; name++)

#endif
