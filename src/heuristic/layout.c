#include "heuristic/layout.h"

#include <string.h>

#include "base/heap.h"
#include "base/memory.h"
#include "base/numbers.h"

Status layout_open(Layout *layout, const Cover *cover, Arena *arena) {
    *layout =
        (Layout){cover, TAKE(arena, Spot, cover->elements), TAKE(arena, int32_t, cover->candidates),
                 .place = TAKE(arena, int32_t, cover->candidates),
                 .alone = TAKE(arena, int64_t, cover->candidates)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    layout_set(layout, NULL, 0, PROHIBITIVE);
    return PCOVER_OK;
}

void layout_set(Layout *layout, const int32_t *centers, int32_t count, int64_t cap) {
    const Cover *cover = layout->cover;
    for (int32_t e = 0; e < cover->elements; e++)
        layout->spot[e] = (Spot){0, 0, MIN(cover->weight[e], cap)};
    memset(layout->place, -1, (size_t)cover->candidates * sizeof *layout->place);
    layout->covered = layout->count = 0;
    for (int32_t i = 0; i < count; i++)
        layout_add(layout, centers[i]);
}

void layout_add(Layout *layout, int32_t candidate) {
    int64_t gain = layout->cover->own[candidate];
    EACH (e, &layout->cover->covers, candidate) {
        Spot *spot = &layout->spot[*e];
        if (spot->times == 0)
            gain += spot->weight;
        else if (spot->times == 1)
            layout->alone[spot->owners] -= spot->weight;
        spot->times++;
        spot->owners ^= candidate;
    }
    layout->alone[candidate] = gain;
    layout->covered += gain;
    layout->center[layout->place[candidate] = layout->count++] = candidate;
}

void layout_remove(Layout *layout, int32_t center) {
    EACH (e, &layout->cover->covers, center) {
        Spot *spot = &layout->spot[*e];
        spot->owners ^= center;
        if (--spot->times == 1)
            layout->alone[spot->owners] += spot->weight;
    }
    layout->covered -= layout->alone[center];
    int32_t last = layout->center[--layout->count];
    layout->center[layout->place[last] = layout->place[center]] = last;
    layout->place[center] = -1;
}

int64_t layout_gain(const Layout *layout, int32_t candidate) {
    int64_t gain = layout->cover->own[candidate];
    EACH (e, &layout->cover->covers, candidate)
        gain += layout->spot[*e].times ? 0 : layout->spot[*e].weight;
    return gain;
}

/* Removals only raise what the others alone cover, so stale keys err on the safe side. */
static Status shed(Layout *layout, Budget budget, Heap *heap, Pulse *pulse, int64_t *margin) {
    for (int32_t i = 0; i < layout->count; i++) {
        int32_t c = layout->center[i];
        if (layout->alone[c] <= budget_step(budget, layout->count) &&
            !heap_push(heap, -layout->alone[c], c))
            return PCOVER_NO_MEMORY;
    }
    while (heap->count && -heap->entry[0].key <= budget_step(budget, layout->count)) {
        HeapEntry next = heap_pop(heap);
        if (-next.key == layout->alone[next.index]) {
            *margin = -next.key;
            layout_remove(layout, next.index);
        } else {
            heap_push(heap, -layout->alone[next.index], next.index);
        }
        pulse->work += 50 + lists_size(&layout->cover->covers, next.index);
    }
    return PCOVER_OK;
}

static Status fill(Layout *layout, Budget budget, Heap *heap, Pulse *pulse, int64_t *margin) {
    int64_t cost = MAX(budget_step(budget, layout->count + 1), 1);
    for (int32_t c = 0; c < layout->cover->candidates && cost < PROHIBITIVE; c++) {
        int64_t gain = layout->place[c] < 0 ? layout_gain(layout, c) : 0;
        if (gain >= cost && !heap_push(heap, gain, c))
            return PCOVER_NO_MEMORY;
    }
    pulse->work += 2 * lists_total(&layout->cover->covers);
    while (heap->count && heap->entry[0].key >= MAX(budget_step(budget, layout->count + 1), 1)) {
        HeapEntry next = heap_pop(heap);
        int64_t gain = layout_gain(layout, next.index);
        if (gain == next.key) {
            *margin = gain;
            layout_add(layout, next.index);
        } else if (gain >= cost) {
            heap_push(heap, gain, next.index);
        }
        pulse->work += 50 + lists_size(&layout->cover->covers, next.index);
    }
    return PCOVER_OK;
}

Status layout_fit(Layout *layout, Budget budget, Pulse *pulse, int64_t *margin) {
    Heap heap = {0};
    int64_t last = 0;
    Status status = shed(layout, budget, &heap, pulse, &last);
    heap.count = 0;
    if (status == PCOVER_OK)
        status = fill(layout, budget, &heap, pulse, &last);
    free(heap.entry);
    if (margin)
        *margin = last;
    return status;
}
