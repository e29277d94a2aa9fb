/* The regions' best sets, kept for a Lagrangian heuristic. Each is optimal within its region, but
 * they disagree at the seams. So a window recombines them with the master's set. */
#ifndef SEARCH_REGIONS_PROPOSALS_H
#define SEARCH_REGIONS_PROPOSALS_H

#include "region/tile_bits.h"

/* Zero-initialise it. */
typedef struct Proposals {
    const Tiling *tiling;
    /* As whole bits: each tile's last batch of proposals, and the one before, which adds to the
     * choice. */
    TileWord *recent, *earlier;
    uint8_t *complete; /* of each tile: whether its last batch is */

    /* A tile is fresh while a complete batch of its proposals is yet to be recombined. The fresh
     * tiles go in generations, lest some wait for good where the master cannot keep up. */
    uint8_t *fresh;     /* of each tile: its generation, 1 or 2, or else 0 */
    uint8_t generation; /* that is being recombined */
    IndexList
        seeds[2]; /* of each generation: its tiles that are in no window, and perhaps others */
} Proposals;

/* Call proposals_free even on failure. */
Status proposals_open(Proposals *proposals, const Tiling *tiling);
void proposals_free(Proposals *proposals);

/* Takes in a set of these tiles, as packed bits. The `last` of a batch makes them fresh. */
Status proposals_add(Proposals *proposals, const IndexList *tiles, const TileWord *packed,
                     bool last);

/* Takes a tile of the present generation out of the seeds, or -1 if none is fresh. One that is in a
 * window comes back by proposals_release. */
int32_t proposals_next_seed(Proposals *proposals);
Status proposals_release(Proposals *proposals, int32_t tile);

/* The packed bits of the tiles' last two batches. */
void proposals_gather(const Proposals *proposals, const IndexList *tiles, TileWord *packed);

#endif
