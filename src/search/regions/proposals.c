#include "search/regions/proposals.h"

#include "base/memory.h"

Status proposals_open(Proposals *proposals, const Tiling *tiling) {
    *proposals = (Proposals){tiling,
                             tile_bits_new(tiling, NULL),
                             tile_bits_new(tiling, NULL),
                             NEW_ZEROED(uint8_t, tiling->count),
                             NEW_ZEROED(uint8_t, tiling->count),
                             .generation = 1};
    return proposals->recent && proposals->earlier && proposals->complete && proposals->fresh
               ? PCOVER_OK
               : PCOVER_NO_MEMORY;
}

void proposals_free(Proposals *proposals) {
    free(proposals->recent);
    free(proposals->earlier);
    free(proposals->complete);
    free(proposals->fresh);
    free(proposals->seeds[0].item);
    free(proposals->seeds[1].item);
    *proposals = (Proposals){0};
}

static uint8_t next_generation(const Proposals *proposals) {
    return 3 - proposals->generation;
}

Status proposals_release(Proposals *proposals, int32_t tile) {
    uint8_t generation = proposals->fresh[tile];
    return generation ? index_list_add(&proposals->seeds[generation - 1], tile) : PCOVER_OK;
}

Status proposals_add(Proposals *proposals, const IndexList *tiles, const TileWord *packed,
                     bool last) {
    for (const int32_t *tile = tiles->item; tile < tiles->item + tiles->count; tile++) {
        EACH_TILE_WORD (at, proposals->tiling, *tile) {
            if (proposals->complete[*tile]) {
                proposals->earlier[at] = proposals->recent[at];
                proposals->recent[at] = 0;
            }
            proposals->recent[at] |= *packed++;
        }
        proposals->complete[*tile] = last;
        if (last && !proposals->fresh[*tile]) {
            proposals->fresh[*tile] = next_generation(proposals);
            TRY(proposals_release(proposals, *tile));
        }
    }
    return PCOVER_OK;
}

int32_t proposals_next_seed(Proposals *proposals) {
    while (proposals->seeds[0].count || proposals->seeds[1].count) {
        IndexList *seeds = &proposals->seeds[proposals->generation - 1];
        if (!seeds->count)
            proposals->generation = next_generation(proposals);
        else if (proposals->fresh[seeds->item[--seeds->count]] == proposals->generation)
            return seeds->item[seeds->count];
    }
    return -1;
}

void proposals_gather(const Proposals *proposals, const IndexList *tiles, TileWord *packed) {
    for (int32_t i = 0; i < tiles->count; i++)
        EACH_TILE_WORD (at, proposals->tiling, tiles->item[i])
            *packed++ = proposals->recent[at] | proposals->earlier[at];
}
