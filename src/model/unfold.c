#include "model/unfold.h"

#include <string.h>

static bool unfolds(const Cover *cover, const bool *wanted, int32_t candidate) {
    return cover->own[candidate] > 0 && (!wanted || wanted[candidate]);
}

Status cover_unfold(Cover *cover, const bool *wanted, Arena *arena) {
    int32_t owners = 0;
    for (int32_t c = 0; c < cover->candidates; c++)
        owners += unfolds(cover, wanted, c);
    if (!owners)
        return PCOVER_OK;
    int64_t elements = (int64_t)cover->elements + owners;
    Lists covers = {cover->candidates, TAKE_ZEROED(arena, int64_t, (int64_t)cover->candidates + 1),
                    TAKE(arena, int32_t, lists_total(&cover->covers) + owners)};
    int64_t *weight = TAKE(arena, int64_t, elements);
    int64_t *own = TAKE_COPY(arena, int64_t, cover->own, cover->candidates);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    if (cover->elements)
        memcpy(weight, cover->weight, (size_t)cover->elements * sizeof *weight);
    int64_t entries = 0;
    for (int32_t c = 0; c < cover->candidates; c++) {
        EACH (e, &cover->covers, c)
            covers.item[entries++] = *e;
        if (unfolds(cover, wanted, c)) {
            own[c] = 0;
            weight[cover->elements] = cover->own[c];
            covers.item[entries++] = cover->elements++;
        }
        covers.start[c + 1] = entries;
    }
    cover->covers = covers;
    cover->weight = weight;
    cover->own = own;
    return lists_transpose(&covers, cover->elements, arena, &cover->coverers);
}
