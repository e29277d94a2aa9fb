#include "search/regions/region_queue.h"

#include <math.h>

static int64_t open_gap(const Region *region) {
    return region->lp_value - region->gain - region->start;
}

/* The rounds come first. They follow the order of the rows, so that few regions are stale at any
 * time. Then comes the widest gap for the work. */
static int64_t urgency(const DualDecomposition *decomposition, int32_t name) {
    const Region *region = &decomposition->region[name];
    if (region_is_in_rounds(decomposition, region))
        return INT64_MAX - (int64_t)region->rounds * decomposition->tiling->count - name;
    return llround(
        1024 * log2((double)MAX(open_gap(region), 1) / region_next_work(decomposition, region)));
}

Status region_queue_push(DualDecomposition *decomposition, int32_t name) {
    Region *region = &decomposition->region[name];
    if (!region_is_in_rounds(decomposition, region) && open_gap(region) <= 0) {
        region->misses = 0;
        return PCOVER_OK;
    }
    return heap_push(&decomposition->queue, urgency(decomposition, name), name) ? PCOVER_OK
                                                                                : PCOVER_NO_MEMORY;
}

int32_t region_queue_pop(DualDecomposition *decomposition) {
    while (decomposition->queue.count) {
        HeapEntry next = heap_pop(&decomposition->queue);
        const Region *region = &decomposition->region[next.index];
        if (decomposition->region_of[next.index] == next.index && !region->busy &&
            !region->waiting && next.key == urgency(decomposition, next.index))
            return next.index;
    }
    return -1;
}

void region_queue_set_aside(DualDecomposition *decomposition, int32_t name) {
    decomposition->region[name].waiting = 1;
    decomposition->waiting++;
}

static Status wake(DualDecomposition *decomposition, int32_t name) {
    if (name < 0 || !decomposition->region[name].waiting)
        return PCOVER_OK;
    decomposition->region[name].waiting = 0;
    decomposition->waiting--;
    return region_queue_push(decomposition, name);
}

/* Those across its seams may have waited for its round, and the others to merge with it. */
Status region_queue_wake_neighbours(DualDecomposition *decomposition, int32_t name) {
    const Seams *seams = &decomposition->seams;
    if (!decomposition->waiting)
        return PCOVER_OK;
    EACH_REGION_COPY (own, seams, name)
        EACH_COPY (i, seams, *own)
            TRY(wake(decomposition, seams->copy[i].region));
    if (!region_is_in_rounds(decomposition, &decomposition->region[name]))
        EACH_REGION_TILE (tile, decomposition, name)
            EACH (next, &decomposition->graph->neighbours, tile)
                TRY(wake(decomposition, decomposition->region_of[*next]));
    return PCOVER_OK;
}
