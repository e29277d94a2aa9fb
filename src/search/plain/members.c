#include "search/plain/members.h"

/* Elements that the same members cover. Kind 0 has no coverer. */
typedef struct Kind {
    int64_t weight;
    int32_t coverers;
    int32_t last;  /* the member, plus 1, that split or listed it last */
    int32_t image; /* the kind that this member split off; in the end, the element plus 1 */
} Kind;

/* Each member in turn splits every kind into what it covers and what it does not. */
static void sort_into_kinds(const Node *node, const Cover *members, int32_t *kind_of, Kind *kind) {
    int32_t kinds = 1;
    for (int32_t c = 0; c < members->candidates; c++)
        EACH (e, &node->cover->covers, members->origin[c]) {
            if (!node->weight[*e])
                continue;
            Kind *old = &kind[kind_of[*e]];
            if (old->last != c + 1) {
                old->last = c + 1;
                old->image = kinds;
                kind[kinds++].coverers = old->coverers + 1;
            }
            kind_of[*e] = old->image;
            old->weight -= node->weight[*e];
            kind[old->image].weight += node->weight[*e];
        }
    for (int32_t i = 0; i < kinds; i++)
        kind[i].last = kind[i].image = 0;
}

static void list_kinds(const Node *node, const int32_t *kind_of, Kind *kind, Cover *members) {
    Lists *covers = &members->covers;
    for (int32_t c = 0; c < members->candidates; c++) {
        members->own[c] = node->cover->own[members->origin[c]];
        covers->start[c + 1] = covers->start[c];
        EACH (e, &node->cover->covers, members->origin[c]) {
            Kind *its = &kind[kind_of[*e]];
            if (!its->coverers || its->last == c + 1)
                continue;
            its->last = c + 1;
            if (its->coverers == 1) {
                members->own[c] += its->weight;
                continue;
            }
            if (!its->image) {
                members->weight[members->elements] = its->weight;
                its->image = ++members->elements;
            }
            covers->item[covers->start[c + 1]++] = its->image - 1;
        }
    }
}

Status members_cover(const Node *node, Cover *cover) {
    Arena *arena = &node->tree->worker->arena;
    int32_t *origin = TAKE(arena, int32_t, node->cover->candidates);
    if (!origin)
        return PCOVER_NO_MEMORY;
    int32_t count = 0;
    int64_t items = 0;
    for (int32_t c = 0; c < node->cover->candidates; c++)
        if (node->role[c] >= 0) {
            origin[count++] = c;
            items += lists_size(&node->cover->covers, c);
        }
    if (items >= INT32_MAX)
        return PCOVER_NO_MEMORY;
    *cover = (Cover){.candidates = count,
                     .covers = {count, TAKE_ZEROED(arena, int64_t, (int64_t)count + 1),
                                TAKE(arena, int32_t, items)},
                     .weight = TAKE(arena, int64_t, node->cover->elements),
                     .own = TAKE(arena, int64_t, count),
                     .origin = origin};
    ArenaMark mark = arena_mark(arena);
    int32_t *kind_of = TAKE_ZEROED(arena, int32_t, node->cover->elements);
    Kind *kind = TAKE_ZEROED(arena, Kind, items + 1);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    sort_into_kinds(node, cover, kind_of, kind);
    list_kinds(node, kind_of, kind, cover);
    arena_release(arena, mark);
    if (pulse_beat(&node->tree->pulse, STOP_REDUCE, 15 * items))
        return PCOVER_STOPPED;
    return lists_transpose(&cover->covers, cover->elements, arena, &cover->coverers);
}
