/* How the price of a column that meets several regions is divided among its copies. These shares
 * are the multipliers of the dual decomposition: any that add up to no more than the price give a
 * bound.
 *
 * At first each copy pays the duals of its own rows, and a share of the column's slack in
 * proportion to their weight. Once a region has taken a copy, the column's shares are stored, and
 * subgradient steps move them towards the regions that take it. */
#ifndef SEARCH_REGIONS_SEAMS_H
#define SEARCH_REGIONS_SEAMS_H

#include "region/tiling.h"
#include "search/regions/certificate.h"

typedef struct SeamCopy {
    int32_t column;
    int32_t tile;    /* one of its region's */
    int64_t price;   /* in the regions' fixed point; never negative */
    float direction; /* of the last step */
    int16_t taken;   /* by its region's last set */
    int16_t round;   /* of the last step */
} SeamCopy;

/* Zero-initialise it, and set the fields down to `region_of`. */
typedef struct Seams {
    const Tiling *tiling;
    const DualCertificate *certificate;
    const int32_t *region_of; /* of each tile, or -1 */

    int32_t *after; /* for each column, the end of its stored copies, or 0 */
    SeamCopy *copy; /* those of a column are adjacent */
    int32_t copies;
    int32_t *first_in_region; /* for each tile that names a region, a copy, or -1 */
    int32_t *next_in_region;  /* for each copy, likewise */
    int64_t room, link_room;
} Seams;

/* Visits the stored copies of a column. */
#define EACH_COPY(name, seams, of)                                                                 \
    for (int32_t name = (seams)->after[of] - 1; name >= 0 && (seams)->copy[name].column == (of);   \
         name--)

/* Visits the stored copies of a region. */
#define EACH_REGION_COPY(name, seams, region)                                                      \
    for (int32_t name = (seams)->first_in_region[region]; name >= 0;                               \
         name = (seams)->next_in_region[name])

/* Call seams_close even on failure. */
Status seams_open(Seams *seams);
void seams_close(Seams *seams);

/* Takes up stored copies, once every tile has its region. PCOVER_BAD_INPUT unless their shares
 * give a bound. */
Status seams_restore(Seams *seams, const SeamCopy *copy, int32_t copies);

/* Gives the region the copies of another. */
void seams_merge(Seams *seams, int32_t region, int32_t other);

/* Notes that the region's set takes the column. */
Status seams_note_taken(Seams *seams, int32_t column, int32_t region);

/* One subgradient step with momentum on a stored column, of `size` times its price. `change`
 * receives what it adds to the price of each copy, in the order of EACH_COPY; that adds up to 0. */
void seams_step(Seams *seams, int32_t column, double size, double momentum, int64_t *change);

#endif
