#include "heuristic/alike.h"

Status likeness_open(Likeness *likeness, const Cover *cover, Arena *arena) {
    *likeness = (Likeness){cover,
                           arena,
                           TAKE_ZEROED(arena, Shift *, cover->candidates),
                           TAKE_ZEROED(arena, int32_t, cover->candidates),
                           TAKE(arena, int32_t, (int64_t)cover->candidates + 1),
                           TAKE_ZEROED(arena, uint8_t, cover->elements)};
    return arena->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

/* Leaves each shift's `to`, and its numbers of elements. Unfilled places shift to c itself. */
static int64_t find_nearest(Likeness *likeness, int32_t c, Shift *shift) {
    const Cover *cover = likeness->cover;
    int32_t size = lists_size(&cover->covers, c);
    int32_t count = 0;
    int64_t work = 0;
    EACH (e, &cover->covers, c) {
        EACH (d, &cover->coverers, *e) {
            likeness->touched[count] = *d;
            count += !likeness->shared[*d]++;
        }
        work += 3 * (int64_t)lists_size(&cover->coverers, *e);
    }
    int32_t found = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t d = likeness->touched[i];
        Shift next = {d, size - likeness->shared[d],
                      lists_size(&cover->covers, d) - likeness->shared[d], NULL};
        likeness->shared[d] = 0;
        if (d == c)
            continue;
        int32_t at = found;
        found += found < ALIKE;
        for (; at && next.lost + next.gained < shift[at - 1].lost + shift[at - 1].gained; at--)
            if (at < ALIKE)
                shift[at] = shift[at - 1];
        if (at < ALIKE)
            shift[at] = next;
    }
    while (found < ALIKE)
        shift[found++] = (Shift){.to = c};
    return work;
}

/* Writes the elements that `from` covers and `other` does not. */
static int32_t *list_difference(Likeness *likeness, int32_t from, int32_t other, int32_t *to) {
    const Lists *covers = &likeness->cover->covers;
    EACH (e, covers, other)
        likeness->marked[*e] = 1;
    EACH (e, covers, from) {
        *to = *e;
        to += !likeness->marked[*e];
    }
    EACH (e, covers, other)
        likeness->marked[*e] = 0;
    return to;
}

int64_t likeness_find(Likeness *likeness, int32_t candidate) {
    Shift *shift = TAKE(likeness->arena, Shift, ALIKE);
    if (!shift)
        return 0;
    int64_t work = find_nearest(likeness, candidate, shift);
    int64_t total = 1;
    for (int32_t i = 0; i < ALIKE; i++)
        total += shift[i].lost + shift[i].gained;
    int32_t *element = TAKE(likeness->arena, int32_t, total);
    for (int32_t i = 0; element && i < ALIKE; i++) {
        shift[i].element = element;
        element = list_difference(likeness, candidate, shift[i].to, element);
        element = list_difference(likeness, shift[i].to, candidate, element);
    }
    likeness->shifts[candidate] = element ? shift : NULL;
    return work + (int64_t)lists_size(&likeness->cover->covers, candidate) * 8 * ALIKE;
}
