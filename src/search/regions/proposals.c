#include "search/regions/proposals.h"

#include "base/memory.h"

Status proposals_open(Proposals *proposals, const Tiling *tiling) {
    proposals->chosen = NEW_ZEROED(uint8_t, tiling->matrix->columns);
    proposals->fresh = NEW_ZEROED(uint8_t, tiling->count);
    return proposals->chosen && proposals->fresh ? PCOVER_OK : PCOVER_NO_MEMORY;
}

void proposals_free(Proposals *proposals) {
    free(proposals->chosen);
    free(proposals->fresh);
    free(proposals->seeds.item);
    *proposals = (Proposals){0};
}

Status proposals_renew(Proposals *proposals, int32_t tile) {
    if (proposals->fresh[tile])
        return PCOVER_OK;
    proposals->fresh[tile] = 1;
    return index_list_add(&proposals->seeds, tile);
}

void proposals_age(Proposals *proposals, const Tiling *tiling, int32_t tile) {
    proposals->fresh[tile] = 0;
    EACH (c, &tiling->columns, tile)
        if (proposals->chosen[*c] && tiling_home(tiling, *c) == tile)
            proposals->chosen[*c]--;
}
