#include "decompose/decomposition.h"

#include "base/numbers.h"

int32_t decomposition_width(const Decomposition *decomposition) {
    int32_t largest = 0;
    for (int32_t bag = 0; bag < decomposition->bags.count; bag++)
        largest = MAX(largest, lists_size(&decomposition->bags, bag));
    return largest - 1;
}

static void append_bag(const Elimination *elimination, int32_t step, Lists *bags) {
    int64_t at = bags->start[bags->count];
    bags->item[at++] = elimination->order[step];
    EACH (other, &elimination->later, step)
        bags->item[at++] = elimination->order[*other];
    bags->start[++bags->count] = at;
}

static void append_edge(Decomposition *decomposition, int32_t a, int32_t b) {
    int32_t *ends = decomposition->ends + 2 * (int64_t)decomposition->edges++;
    ends[0] = a;
    ends[1] = b;
}

Status decomposition_from_elimination(const Elimination *elimination, Arena *arena,
                                      Decomposition *decomposition) {
    const Lists *later = &elimination->later;
    int32_t n = later->count;
    Lists bags = {0, TAKE_ZEROED(arena, int64_t, (int64_t)n + 1),
                  TAKE(arena, int32_t, n + lists_total(later))};
    *decomposition = (Decomposition){n, bags, TAKE(arena, int32_t, 2 * (int64_t)n), 0};
    int32_t *bag = TAKE_ZEROED(arena, int32_t, n); /* that holds each step's own, plus 1 */
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t step = 0; step < n; step++) {
        if (!bag[step]) {
            append_bag(elimination, step, &decomposition->bags);
            bag[step] = decomposition->bags.count;
        }
        /* The later steps all lie in the parent's bag, so if they are as many they are that bag. */
        const int32_t *parent = later->item + later->start[step];
        if (lists_size(later, step) && lists_size(later, step) == lists_size(later, *parent) + 1)
            bag[*parent] = bag[step];
    }
    for (int32_t step = 0; step < n - 1; step++) {
        int32_t parent = lists_size(later, step) ? later->item[later->start[step]] : n - 1;
        if (bag[parent] != bag[step])
            append_edge(decomposition, bag[step] - 1, bag[parent] - 1);
    }
    return PCOVER_OK;
}
