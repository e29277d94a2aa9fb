/* The regions' best sets, kept for a Lagrangian heuristic. Each is optimal within its region, but
 * they disagree at the seams. So a window recombines them with the master's set. */
#ifndef SEARCH_REGIONS_PROPOSALS_H
#define SEARCH_REGIONS_PROPOSALS_H

#include "region/tiling.h"

/* Zero-initialise it. */
typedef struct Proposals {
    uint8_t *chosen; /* of each column: for how many more proposals it stays; 0 for most */
    uint8_t *fresh;  /* of each tile: whether its last proposal is yet to be recombined */
    IndexList seeds; /* each fresh tile that is in no window, and perhaps others */
} Proposals;

/* Call proposals_free even on failure. */
Status proposals_open(Proposals *proposals, const Tiling *tiling);
void proposals_free(Proposals *proposals);

/* For a new proposal: ages the centers whose home is the tile, and makes it fresh. */
Status proposals_renew(Proposals *proposals, const Tiling *tiling, int32_t tile);

#endif
