#include "region/tile_bits.h"

#include "base/numbers.h"

/* Returns the end of the tile's words. */
static TileWord *pack_tile(const Tiling *tiling, int32_t tile, const uint8_t *mark, TileWord *out) {
    const int32_t *column = tiling->columns.item + tiling->columns.start[tile];
    int32_t left = lists_size(&tiling->columns, tile);
    EACH_TILE_WORD (at, tiling, tile) {
        int32_t count = MIN(left, TILE_WORD_BITS);
        TileWord word = 0;
        for (int32_t i = 0; i < count; i++)
            word |= (TileWord)(mark[column[i]] != 0) << i;
        *out++ = word;
        column += count;
        left -= count;
    }
    return out;
}

TileWord *tile_bits_new(const Tiling *tiling, const uint8_t *mark) {
    TileWord *whole = NEW_ZEROED(TileWord, tile_bits_first(tiling, tiling->count)), *end = whole;
    for (int32_t tile = 0; whole && mark && tile < tiling->count; tile++)
        end = pack_tile(tiling, tile, mark, end);
    return whole;
}

int64_t tile_bits_size(const Tiling *tiling, const IndexList *tiles) {
    int64_t words = 0;
    for (const int32_t *tile = tiles->item; tile < tiles->item + tiles->count; tile++)
        words += tile_bits_first(tiling, *tile + 1) - tile_bits_first(tiling, *tile);
    return words;
}

void tile_bits_gather(const Tiling *tiling, const IndexList *tiles, const TileWord *whole,
                      TileWord *packed) {
    for (int32_t i = 0; i < tiles->count; i++)
        EACH_TILE_WORD (at, tiling, tiles->item[i])
            *packed++ = whole[at];
}

void tile_bits_toggle(const Tiling *tiling, const IndexList *tiles, const TileWord *packed,
                      TileWord *whole) {
    for (int32_t i = 0; i < tiles->count; i++)
        EACH_TILE_WORD (at, tiling, tiles->item[i])
            whole[at] ^= *packed++;
}

void tile_bits_pack(Tiling *tiling, const IndexList *tiles, const int32_t *columns, int32_t count,
                    TileWord *packed) {
    tiling_mark_columns(tiling, columns, count, 1);
    for (int32_t i = 0; i < tiles->count; i++)
        packed = pack_tile(tiling, tiles->item[i], tiling->column_mark, packed);
    tiling_mark_columns(tiling, columns, count, 0);
}

void tile_bits_mark(Tiling *tiling, const IndexList *tiles, const TileWord *packed, uint8_t mark) {
    for (int32_t i = 0; i < tiles->count; i++) {
        int64_t first = tiling->columns.start[tiles->item[i]];
        EACH_TILE_WORD (at, tiling, tiles->item[i]) {
            for (TileWord word = *packed++; word; word &= word - 1)
                tiling->column_mark[tiling->columns.item[first + __builtin_ctz(word)]] = mark;
            first += TILE_WORD_BITS;
        }
    }
}
