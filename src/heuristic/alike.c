#include "heuristic/alike.h"

#include <string.h>

#include "base/numbers.h"

enum { LARGE_BALL = 24, FEWEST_KIN = 4, PATIENCE = 24, ROOM_PER_ENTRY = 32, MOST_ROOM = 64 << 20 };

Status likeness_open(Likeness *likeness, const Cover *cover, Arena *arena) {
    *likeness = (Likeness){.cover = cover, .arena = arena, .patience = PATIENCE};
    if (lists_total(&cover->covers) <= LARGE_BALL * (int64_t)cover->candidates)
        return PCOVER_OK;
    likeness->room = MIN(ROOM_PER_ENTRY * lists_total(&cover->covers), MOST_ROOM);
    likeness->kin = TAKE_ZEROED(arena, Kin *, cover->candidates);
    likeness->shared = TAKE_ZEROED(arena, int32_t, cover->candidates);
    likeness->touched = TAKE(arena, int32_t, (int64_t)cover->candidates + 1);
    likeness->covering = TAKE_ZEROED(arena, uint32_t, cover->elements);
    likeness->found = TAKE(arena, Difference, (int64_t)cover->elements + 1);
    return arena->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}

/* Kin differ on fewer elements than c covers. Unless a few differ on far fewer, c gets
 * none: moves to them would mostly be moves to a part of its ball. */
static int64_t find_nearest(Likeness *likeness, int32_t c, int32_t *nearest) {
    const Cover *cover = likeness->cover;
    int32_t count = 0;
    int64_t work = 0;
    EACH (e, &cover->covers, c) {
        EACH (d, &cover->coverers, *e) {
            likeness->touched[count] = *d;
            count += !likeness->shared[*d]++;
        }
        work += 3 * (int64_t)lists_size(&cover->coverers, *e);
    }
    int64_t size = lists_size(&cover->covers, c);
    int64_t distance[ALIKE]; /* the elements in only one of the two balls */
    for (int32_t i = 0; i < ALIKE; i++) {
        nearest[i] = c;
        distance[i] = i ? size : -1;
    }
    for (int32_t i = 0; i < count; i++) {
        int32_t d = likeness->touched[i];
        int64_t next = size + lists_size(&cover->covers, d) - 2 * (int64_t)likeness->shared[d];
        likeness->shared[d] = 0;
        int32_t at = ALIKE - 1;
        if (d == c || next >= distance[at])
            continue;
        for (; next < distance[at - 1]; at--) {
            distance[at] = distance[at - 1];
            nearest[at] = nearest[at - 1];
        }
        distance[at] = next;
        nearest[at] = d;
    }
    if (5 * distance[FEWEST_KIN] > 3 * size)
        nearest[1] = c;
    return work;
}

/* Moves the differences on this ball from `covering` to `found`. */
static int32_t collect(Likeness *likeness, int32_t candidate, uint32_t flip, int32_t count) {
    EACH (e, &likeness->cover->covers, candidate) {
        likeness->found[count] = (Difference){*e, likeness->covering[*e] ^ flip};
        count += likeness->covering[*e] != flip;
        likeness->covering[*e] = 0;
    }
    return count;
}

static int64_t compare_kin(Likeness *likeness, Kin *kin) {
    const Cover *cover = likeness->cover;
    int32_t candidate = kin->candidate[0];
    for (int32_t i = 0; i < ALIKE; i++) {
        kin->own[i] = (float)(cover->own[kin->candidate[i]] - cover->own[candidate]);
        EACH (e, &cover->covers, kin->candidate[i])
            likeness->covering[*e] |= UINT32_C(1) << i;
    }
    kin->count = kin->inside = collect(likeness, candidate, UINT32_MAX, 0);
    for (int32_t i = 1; i < ALIKE; i++)
        kin->count = collect(likeness, kin->candidate[i], 0, kin->count);
    return (int64_t)lists_size(&cover->covers, candidate) * 5 * ALIKE;
}

int64_t likeness_find(Likeness *likeness, int32_t candidate) {
    if (likeness->room <= 0 || likeness->patience <= 0)
        return 0;
    Kin head = {0};
    int64_t work = find_nearest(likeness, candidate, head.candidate);
    bool alone = head.candidate[1] == candidate;
    likeness->patience += alone ? -1 : 3;
    if (!alone)
        work += compare_kin(likeness, &head);
    size_t bytes = (size_t)head.count * sizeof(Difference);
    Kin *kin = likeness->kin[candidate] = arena_take(likeness->arena, 1, sizeof head + bytes);
    likeness->room -= (int64_t)(sizeof head + bytes);
    if (kin) {
        *kin = head;
        memcpy(kin->difference, likeness->found, bytes);
    }
    return work;
}
