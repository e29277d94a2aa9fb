#include "search/regions/seams.h"

#include <math.h>
#include <string.h>

#include "base/assert.h"

Status seams_open(Seams *seams) {
    seams->after = NEW_ZEROED(int32_t, (int64_t)seams->tiling->matrix->columns + 1);
    seams->first_in_region = NEW(int32_t, seams->tiling->count);
    if (!seams->after || !seams->first_in_region)
        return PCOVER_NO_MEMORY;
    memset(seams->first_in_region, -1,
           (size_t)seams->tiling->count * sizeof *seams->first_in_region);
    return PCOVER_OK;
}

void seams_close(Seams *seams) {
    free(seams->after);
    free(seams->copy);
    free(seams->first_in_region);
    free(seams->next_in_region);
}

/* There is room for it. */
static void append(Seams *seams, SeamCopy copy) {
    int32_t *first = &seams->first_in_region[seams->region_of[copy.tile]];
    seams->copy[seams->copies] = copy;
    seams->next_in_region[seams->copies] = *first;
    *first = seams->copies;
    seams->after[copy.column] = ++seams->copies;
}

static bool reserve(Seams *seams, int64_t copies) {
    return copies < INT32_MAX && RESERVE(seams->copy, seams->room, copies) &&
           RESERVE(seams->next_in_region, seams->link_room, copies);
}

void seams_merge(Seams *seams, int32_t region, int32_t other) {
    int32_t *end = &seams->first_in_region[other];
    while (*end >= 0)
        end = &seams->next_in_region[*end];
    *end = seams->first_in_region[region];
    seams->first_in_region[region] = seams->first_in_region[other];
    seams->first_in_region[other] = -1;
}

static SeamCopy first_copy(const Seams *seams, int32_t column, int32_t tile) {
    const Tiling *tiling = seams->tiling;
    const int64_t *dual_before = seams->certificate->dual_before;
    int64_t weight = 0, duals = 0;
    EACH_ROW (row, &tiling->matrix->balls, column)
        if (seams->region_of[tiling->of_row[row]] == seams->region_of[tile]) {
            weight += matrix_weight(tiling->matrix, row);
            duals += dual_before[row + 1] - dual_before[row];
        }
    return (SeamCopy){
        column, tile,
        .price = certificate_share(seams->certificate, tiling->matrix, column, weight, duals)};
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
    EACH_TILE (tile, seams->tiling, column) {
        bool known = false;
        EACH_COPY (i, seams, column)
            known |= seams->region_of[seams->copy[i].tile] == seams->region_of[tile];
        if (known)
            continue;
        if (!reserve(seams, (int64_t)seams->copies + 1))
            return PCOVER_NO_MEMORY;
        append(seams, first_copy(seams, column, tile));
    }
    return PCOVER_OK;
}

Status seams_note_taken(Seams *seams, int32_t column, int32_t region) {
    if (!seams->after[column])
        TRY(store_copies(seams, column, region));
    EACH_COPY (i, seams, column)
        if (seams->region_of[seams->copy[i].tile] == region)
            seams->copy[i].taken = true;
    return PCOVER_OK;
}

/* The wanted prices are cut off at 0, and scaled back to their old sum in integers. */
void seams_step(Seams *seams, int32_t column, double size, double momentum, int64_t *change) {
    int64_t total = 0, copies = 0, taken = 0, *next = change;
    EACH_COPY (i, seams, column) {
        total += seams->copy[i].price;
        taken += seams->copy[i].taken;
        copies++;
    }
    Wide wanted = 0;
    size *= (double)total;
    EACH_COPY (i, seams, column) {
        SeamCopy *copy = &seams->copy[i];
        double subgradient = copy->taken - (double)taken / (double)copies;
        copy->direction = (float)(momentum * copy->direction + subgradient);
        wanted += *next++ = MAX(copy->price + llround(size * copy->direction), 0);
    }
    int64_t left = total;
    EACH_COPY (i, seams, column) {
        int64_t price = --copies && wanted ? (int64_t)(*change * (Wide)total / wanted) : left;
        ASSERT(price >= 0 && price <= left);
        left -= price;
        *change++ = price - seams->copy[i].price;
        seams->copy[i].price = price;
    }
}

Status seams_restore(Seams *seams, const SeamCopy *copy, int32_t copies) {
    const BallMatrix *matrix = seams->tiling->matrix;
    if (!reserve(seams, copies))
        return PCOVER_NO_MEMORY;
    Wide sum = 0;
    for (int32_t i = 0; i < copies; i++) {
        int32_t column = copy[i].column;
        if (column < 0 || column >= matrix->columns || copy[i].tile < 0 ||
            copy[i].tile >= seams->tiling->count || copy[i].price < 0)
            return PCOVER_BAD_INPUT;
        sum = (i && copy[i - 1].column == column ? sum : 0) + copy[i].price;
        if (sum << coarser_bits(seams->certificate) >
            (Wide)seams->certificate->line.price * matrix->cost[column])
            return PCOVER_BAD_INPUT;
        append(seams, copy[i]);
    }
    return PCOVER_OK;
}
