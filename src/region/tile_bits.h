/* A set of columns, held tile by tile: a bit for each column in each tile's list. The master copies
 * a few words for each tile of a task, and the rank that runs the task looks the columns up.
 *
 * "Whole" bits are those of all tiles. "Packed" ones are those of a list of tiles, in its order. */
#ifndef REGION_TILE_BITS_H
#define REGION_TILE_BITS_H

#include "region/tiling.h"

typedef uint32_t TileWord;
enum { TILE_WORD_BITS = 32 };

/* Where a tile's words begin in whole bits. The spare word for each tile saves a table. */
static inline int64_t tile_bits_first(const Tiling *tiling, int32_t tile) {
    return (int64_t)((uint64_t)tiling->columns.start[tile] / TILE_WORD_BITS) + tile;
}

/* Visits the places of a tile's words in whole bits. */
#define EACH_TILE_WORD(name, tiling, tile)                                                         \
    for (int64_t name = tile_bits_first(tiling, tile),                                             \
                 name##_end = tile_bits_first(tiling, (tile) + 1);                                 \
         name < name##_end; name++)

/* Whole bits of the columns whose `mark` is not 0, or of none if that is NULL. Release them with
 * free(). NULL if memory runs out. */
TileWord *tile_bits_new(const Tiling *tiling, const uint8_t *mark);

/* The words in the packed bits of these tiles. */
int64_t tile_bits_size(const Tiling *tiling, const IndexList *tiles);

/* Copies the tiles' words out of whole bits, or adds packed ones back modulo 2. */
void tile_bits_gather(const Tiling *tiling, const IndexList *tiles, const TileWord *whole,
                      TileWord *packed);
void tile_bits_toggle(const Tiling *tiling, const IndexList *tiles, const TileWord *packed,
                      TileWord *whole);

/* Packs the bits of these columns, or sets the tiling's marks of those in packed bits. */
void tile_bits_pack(Tiling *tiling, const IndexList *tiles, const int32_t *columns, int32_t count,
                    TileWord *packed);
void tile_bits_mark(Tiling *tiling, const IndexList *tiles, const TileWord *packed, uint8_t mark);

#endif
