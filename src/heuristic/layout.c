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

/* The center at `place` now covers these elements too. Written without branches, which would
 * mispredict all the time. */
static void reach(Layout *layout, int32_t place, const int32_t *element, int32_t count,
                  int64_t own) {
    int64_t gain = own;
    for (int32_t i = 0; i < count; i++) {
        Spot *spot = &layout->spot[element[i]];
        int64_t single = -(int64_t)(spot->times == 1);
        gain += spot->weight & -(int64_t)(spot->times == 0);
        layout->alone[spot->owners & single] -= spot->weight & single;
        spot->times++;
        spot->owners ^= place;
    }
    layout->alone[place] += gain;
    layout->covered += gain;
}

static void leave(Layout *layout, int32_t place, const int32_t *element, int32_t count,
                  int64_t own) {
    int64_t loss = own;
    for (int32_t i = 0; i < count; i++) {
        Spot *spot = &layout->spot[element[i]];
        spot->times--;
        spot->owners ^= place;
        int64_t single = -(int64_t)(spot->times == 1);
        loss += spot->weight & -(int64_t)(spot->times == 0);
        layout->alone[spot->owners & single] += spot->weight & single;
    }
    layout->alone[place] -= loss;
    layout->covered -= loss;
}

static void seat(Layout *layout, int32_t place, int32_t candidate) {
    const Lists *covers = &layout->cover->covers;
    layout->center[layout->place[candidate] = place] = candidate;
    layout->alone[place] = 0;
    reach(layout, place, covers->item + covers->start[candidate], lists_size(covers, candidate),
          layout->cover->own[candidate]);
}

static int32_t unseat(Layout *layout, int32_t center) {
    const Lists *covers = &layout->cover->covers;
    int32_t place = layout->place[center];
    layout->place[center] = -1;
    leave(layout, place, covers->item + covers->start[center], lists_size(covers, center),
          layout->cover->own[center]);
    return place;
}

void layout_add(Layout *layout, int32_t candidate) {
    seat(layout, layout->count++, candidate);
}

void layout_remove(Layout *layout, int32_t center) {
    int32_t place = unseat(layout, center);
    if (place == --layout->count)
        return;
    int32_t last = layout->center[layout->count];
    EACH (e, &layout->cover->covers, last)
        layout->spot[*e].owners ^= place ^ layout->count;
    layout->center[layout->place[last] = place] = last;
    layout->alone[place] = layout->alone[layout->count];
}

void layout_swap(Layout *layout, int32_t center, int32_t candidate) {
    seat(layout, unseat(layout, center), candidate);
}

void layout_shift(Layout *layout, int32_t center, const Shift *shift) {
    int32_t place = layout->place[center];
    layout->place[center] = -1;
    layout->center[layout->place[shift->to] = place] = shift->to;
    leave(layout, place, shift->element, shift->lost, layout->cover->own[center]);
    reach(layout, place, shift->element + shift->lost, shift->gained,
          layout->cover->own[shift->to]);
}

int64_t layout_gain(const Layout *layout, int32_t candidate) {
    int64_t gain = layout->cover->own[candidate];
    EACH (e, &layout->cover->covers, candidate)
        gain += layout->spot[*e].weight & -(int64_t)!layout->spot[*e].times;
    return gain;
}

/* Removals only raise what the others alone cover, so stale keys err on the safe side. */
static Status shed(Layout *layout, Budget budget, Heap *heap, Pulse *pulse, int64_t *margin) {
    for (int32_t i = 0; i < layout->count; i++) {
        int32_t c = layout->center[i];
        if (layout->alone[i] <= budget_step(budget, layout->count) &&
            !heap_push(heap, -layout->alone[i], c))
            return PCOVER_NO_MEMORY;
    }
    while (heap->count && -heap->entry[0].key <= budget_step(budget, layout->count)) {
        HeapEntry next = heap_pop(heap);
        if (-next.key == layout_alone(layout, next.index)) {
            *margin = -next.key;
            layout_remove(layout, next.index);
        } else {
            heap_push(heap, -layout_alone(layout, next.index), next.index);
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
    pulse->work += cost < PROHIBITIVE ? 2 * lists_total(&layout->cover->covers) : 0;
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
