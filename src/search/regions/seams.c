#include "search/regions/seams.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"

Status seams_open(Seams *seams) {
    seams->after = NEW_ZEROED(int32_t, (int64_t)seams->tiling->matrix->columns + 1);
    seams->of_region = NEW_ZEROED(IndexList, seams->tiling->count);
    return seams->after && seams->of_region ? PCOVER_OK : PCOVER_NO_MEMORY;
}

void seams_close(Seams *seams) {
    for (int32_t tile = 0; seams->of_region && tile < seams->tiling->count; tile++)
        free(seams->of_region[tile].item);
    free(seams->of_region);
    free(seams->after);
    free(seams->copy);
}

static Status append(Seams *seams, SeamCopy copy) {
    if (seams->copies == INT32_MAX - 1 ||
        !RESERVE(seams->copy, seams->room, (int64_t)seams->copies + 1))
        return PCOVER_NO_MEMORY;
    TRY(index_list_add(&seams->of_region[copy.region], seams->copies));
    seams->copy[seams->copies] = copy;
    seams->after[copy.column] = ++seams->copies;
    return PCOVER_OK;
}

static void drop_inner_copies(Seams *seams, int32_t region) {
    IndexList *list = &seams->of_region[region];
    int32_t kept = 0;
    EACH_REGION_COPY (own, seams, region) {
        bool shared = false;
        EACH_COPY (i, seams, *own)
            shared |= seams->copy[i].region != region;
        list->item[kept] = *own;
        kept += shared;
    }
    list->count = kept;
}

Status seams_merge(Seams *seams, int32_t region, int32_t other) {
    IndexList *list = &seams->of_region[region], *part = &seams->of_region[other];
    if (!RESERVE(list->item, list->room, (int64_t)list->count + part->count))
        return PCOVER_NO_MEMORY;
    EACH_REGION_COPY (own, seams, other) {
        seams->copy[*own].region = region;
        list->item[list->count++] = *own;
    }
    free(part->item);
    *part = (IndexList){0};
    drop_inner_copies(seams, region);
    return PCOVER_OK;
}

static SeamCopy first_copy(const Seams *seams, int32_t column, int32_t region) {
    const Tiling *tiling = seams->tiling;
    const int64_t *dual_before = seams->certificate->dual_before;
    int64_t weight = 0, duals = 0;
    EACH_ROW (row, &tiling->matrix->balls, column)
        if (seams->region_of[tiling->of_row[row]] == region) {
            weight += matrix_weight(tiling->matrix, row);
            duals += dual_before[row + 1] - dual_before[row];
        }
    float length = (float)(PARAM_REAL(seams->params, seam_step) /
                           fmax(intervals_rows(&tiling->matrix->balls, column),
                                PARAM_REAL(seams->params, seam_least_rows)));
    return (SeamCopy){column, region,
                      certificate_share(seams->certificate, tiling->matrix, column, weight, duals),
                      .length = length, .first_length = length};
}

/* Stores the shares at which the regions have been solved so far. */
static Status store_copies(Seams *seams, int32_t column, int32_t region) {
    bool shared = false;
    EACH_TILE (tile, seams->tiling, column) {
        if (seams->region_of[tile] < 0)
            return PCOVER_OK;
        shared |= seams->region_of[tile] != region;
    }
    if (!shared || certificate_slack(seams->certificate, seams->tiling->matrix, column) < 0)
        return PCOVER_OK;
    int32_t first = seams->copies;
    EACH_TILE (tile, seams->tiling, column) {
        bool known = false;
        for (int32_t i = first; i < seams->copies; i++)
            known |= seams->copy[i].region == seams->region_of[tile];
        if (!known)
            TRY(append(seams, first_copy(seams, column, seams->region_of[tile])));
    }
    return PCOVER_OK;
}

Status seams_note_taken(Seams *seams, int32_t region, const int32_t *columns, int32_t count) {
    for (int32_t i = 0; i < count; i++)
        __builtin_prefetch(&seams->after[columns[i]]);
    seams_prefetch(seams, region);
    EACH_REGION_COPY (own, seams, region)
        seams->copy[*own].taken = false;
    for (const int32_t *column = columns; column < columns + count; column++) {
        if (!seams->after[*column])
            TRY(store_copies(seams, *column, region));
        int32_t last = seams->after[*column] - 1;
        if (last >= 0)
            EACH_COPY (i, seams, last)
                if (seams->copy[i].region == region)
                    seams->copy[i].taken = true;
    }
    return PCOVER_OK;
}

/* As in Rprop, a column's steps grow while the subgradient keeps their direction, and shrink when
 * it turns against them. */
static double adapt_length(const Seams *seams, int32_t any, double mean_taken) {
    const Params *params = seams->params;
    const SeamCopy *copy = &seams->copy[any];
    double agreement = 0;
    EACH_COPY (i, seams, any)
        agreement += seams->copy[i].direction * (seams->copy[i].taken - mean_taken);
    if (agreement > 0)
        return fmin(copy->length * PARAM_REAL(params, seam_step_growth),
                    copy->first_length * PARAM_REAL(params, seam_longest_step));
    if (agreement < 0)
        return fmax(copy->length * PARAM_REAL(params, seam_step_decay),
                    copy->first_length * PARAM_REAL(params, seam_shortest_step));
    return copy->length;
}

/* The wanted prices are cut off at 0, and scaled back to their old sum in integers. */
void seams_step(Seams *seams, int32_t any, int64_t *change) {
    int64_t total = 0, copies = 0, taken = 0, *next = change;
    EACH_COPY (i, seams, any) {
        total += seams->copy[i].price;
        taken += seams->copy[i].taken;
        copies++;
    }
    Wide wanted = 0;
    double mean_taken = (double)taken / (double)copies;
    double length = adapt_length(seams, any, mean_taken);
    double momentum = PARAM_REAL(seams->params, seam_momentum);
    EACH_COPY (i, seams, any) {
        SeamCopy *copy = &seams->copy[i];
        copy->length = (float)length;
        copy->direction = (float)(momentum * copy->direction + copy->taken - mean_taken);
        wanted += *next++ = MAX(copy->price + llround(length * (double)total * copy->direction), 0);
    }
    int64_t left = total;
    EACH_COPY (i, seams, any) {
        int64_t price = --copies && wanted ? (int64_t)(*change * (Wide)total / wanted) : left;
        ASSERT(price >= 0 && price <= left);
        left -= price;
        *change++ = price - seams->copy[i].price;
        seams->copy[i].price = price;
    }
}

Status seams_restore(Seams *seams, const SeamCopy *copy, int32_t copies) {
    const BallMatrix *matrix = seams->tiling->matrix;
    Wide sum = 0;
    for (int32_t i = 0; i < copies; i++) {
        int32_t column = copy[i].column;
        if (column < 0 || column >= matrix->columns || copy[i].region < 0 ||
            copy[i].region >= seams->tiling->count || copy[i].price < 0)
            return PCOVER_BAD_INPUT;
        sum = (i && copy[i - 1].column == column ? sum : 0) + copy[i].price;
        if (sum << coarser_bits(seams->certificate) >
            (Wide)seams->certificate->line.price * matrix->cost[column])
            return PCOVER_BAD_INPUT;
        SeamCopy own = copy[i];
        own.region = seams->region_of[own.region]; /* mergers rename only the copies on a seam */
        TRY(append(seams, own));
    }
    for (int32_t tile = 0; tile < seams->tiling->count; tile++)
        drop_inner_copies(seams, tile);
    return PCOVER_OK;
}
