#include "search/regions/region_merger.h"

#include "base/assert.h"

int32_t region_best_neighbour(DualDecomposition *decomposition, int32_t name, bool *alone) {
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
    return best;
}

/* The merged region's best value is at most the sum of the two, so it has both their gains. */
Status region_merge(DualDecomposition *decomposition, int32_t name, int32_t other) {
    Region *region = &decomposition->region[name], *part = &decomposition->region[other];
    ASSERT(!region->busy && !part->busy);
    TRY(seams_merge(&decomposition->seams, name, other));
    EACH_REGION_TILE (tile, decomposition, other)
        decomposition->region_of[tile] = name;
    decomposition->next_tile[region->last_tile] = other;
    region->last_tile = part->last_tile;
    region->gain += part->gain;
    region->lp_value += part->lp_value;
    region->start += part->start;
    region->work += part->work;
    region->tiles += part->tiles;
    decomposition->regions--;
    decomposition->waiting -= part->waiting;
    return PCOVER_OK;
}
