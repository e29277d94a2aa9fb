/* The regions' best sets, kept for a Lagrangian heuristic. Each is optimal within its region, but
 * they disagree at the seams. So a window recombines them with the master's set. */
#ifndef SEARCH_REGIONS_PROPOSALS_H
#define SEARCH_REGIONS_PROPOSALS_H

#include "region/tiling.h"

/* Zero-initialise it. */
typedef struct Proposals {
    uint8_t *chosen; /* of each column: how many more recombinations it is to join; 0 for most */
    uint8_t *fresh;  /* of each tile: whether its last proposal is yet to be recombined */
    IndexList seeds; /* each fresh tile that is in no window, and perhaps others */
} Proposals;

/* Call proposals_free even on failure. */
Status proposals_open(Proposals *proposals, const Tiling *tiling);
void proposals_free(Proposals *proposals);

/* Notes that there is a new proposal for the tile. */
Status proposals_renew(Proposals *proposals, int32_t tile);

/* Notes that the tile's proposals have gone out in a recombination. */
void proposals_age(Proposals *proposals, const Tiling *tiling, int32_t tile);

#endif
