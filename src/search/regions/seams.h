/* How the price of a column that meets several regions is divided among its copies. These shares
 * are the multipliers of the dual decomposition: any that add up to no more than the price give a
 * bound.
 *
 * At first each copy pays the duals of its own rows, and a share of the column's slack in
 * proportion to their weight. Once a region has taken a copy, the column's shares are stored, and
 * subgradient steps move them towards the regions that take it. */
#ifndef SEARCH_REGIONS_SEAMS_H
#define SEARCH_REGIONS_SEAMS_H

#include "base/numbers.h"
#include "model/params.h"
#include "region/tiling.h"
#include "search/regions/certificate.h"

typedef struct SeamCopy {
    int32_t column;
    int32_t region;
    int64_t price;              /* in the regions' fixed point; never negative */
    float direction;            /* of the last step */
    float length, first_length; /* of the column's steps, as shares of its price */
    int16_t taken;              /* by its region's last set */
    int16_t round;              /* of the last step */
} SeamCopy;

/* Zero-initialise it, and set the fields down to `region_of`. */
typedef struct Seams {
    const Tiling *tiling;
    const DualCertificate *certificate;
    const Params *params;
    const int32_t *region_of; /* of each tile, or -1 */

    int32_t *after; /* for each column, the end of its stored copies, or 0 */
    SeamCopy *copy; /* those of a column are adjacent */
    int32_t copies;
    int64_t room;
    IndexList *of_region; /* for each tile that names a region, its copies that are on a seam */
} Seams;

/* The last stored copy of the same column. */
static inline int32_t seams_last_copy(const Seams *seams, int32_t copy) {
    while (copy + 1 < seams->copies && seams->copy[copy + 1].column == seams->copy[copy].column)
        copy++;
    return copy;
}

/* Visits all stored copies of a column, given one of them. */
#define EACH_COPY(name, seams, any)                                                                \
    for (int32_t name = seams_last_copy(seams, any);                                               \
         name >= 0 && (seams)->copy[name].column == (seams)->copy[any].column; name--)

/* Visits the copies on a region's seams, by pointers to their indices. */
#define EACH_REGION_COPY(name, seams, region)                                                      \
    for (const int32_t *name = (seams)->of_region[region].item,                                    \
                       *name##_end = name ? name + (seams)->of_region[region].count : NULL;        \
         name != name##_end; name++)

/* They lie far apart, and hardly any is in the cache when the region's turn comes. */
static inline void seams_prefetch(const Seams *seams, int32_t region) {
    EACH_REGION_COPY (own, seams, region) {
        __builtin_prefetch(&seams->copy[MAX(*own - 1, 0)]);
        __builtin_prefetch(&seams->copy[*own + 1]);
    }
}

/* Call seams_close even on failure. */
Status seams_open(Seams *seams);
void seams_close(Seams *seams);

/* Takes up stored copies, once every tile has its region. PCOVER_BAD_INPUT unless their shares
 * give a bound. */
Status seams_restore(Seams *seams, const SeamCopy *copy, int32_t copies);

/* Gives the region the copies of another. A column that is then on no seam has its whole price
 * again, which its shares never exceed. */
Status seams_merge(Seams *seams, int32_t region, int32_t other);

/* Notes which columns on its seams the region's set takes. */
Status seams_note_taken(Seams *seams, int32_t region, const int32_t *columns, int32_t count);

/* One subgradient step with momentum on the column of a copy. `change`
 * receives what it adds to the price of each copy, in the order of EACH_COPY; that adds up to 0. */
void seams_step(Seams *seams, int32_t any, int64_t *change);

#endif
