#include "reduce/reduce.h"

#include <string.h>

#include "base/assert.h"
#include "base/numbers.h"
#include "reduce/presolve.h"

static inline int64_t keep_if_numbered(int32_t *item, int64_t at, int32_t number) {
    item[at] = number;
    return at + (number >= 0);
}

/* Copies the lists whose `kept` is not negative, and of them the items whose `number` is not, as
 * that number. `to` may be `from`. */
static void filter_lists(const Lists *from, const int32_t *kept, const int32_t *number, Lists *to) {
    int32_t count = 0;
    int64_t at = 0;
    for (int32_t i = 0, lists = from->count; i < lists; i++) {
        if (kept[i] < 0)
            continue;
        int64_t first = at;
        const int32_t *item = from->item + from->start[i], *end = from->item + from->start[i + 1];
        for (; end - item >= QUAD; item += QUAD) {
            Quad renumbered = quad_look_up(number, quad_at(item));
            for (int32_t lane = 0; lane < QUAD; lane++)
                at = keep_if_numbered(to->item, at, renumbered.at[lane]);
        }
        for (; item < end; item++)
            at = keep_if_numbered(to->item, at, number[*item]);
        to->start[count++] = first;
    }
    to->start[to->count = count] = at;
}

/* Copies the free candidates and the elements with weight; `to` may be `from`. `number` receives
 * each element's new index, and `place` each candidate's. */
static void compact(const Cover *from, const Choice *choice, const int64_t *weight, int32_t *number,
                    int32_t *place, Cover *to) {
    int32_t elements = 0, candidates = 0;
    int64_t coverers = 0;
    for (int32_t e = 0; e < from->elements; e++) {
        bool kept = weight[e] != 0;
        number[e] = kept ? elements : -1;
        coverers += kept ? lists_size(&from->coverers, e) : 0;
        to->weight[elements] = weight[e];
        elements += kept;
    }
    for (int32_t c = 0; c < from->candidates; c++) {
        place[c] = !choice || choice[c] == CHOICE_FREE ? candidates : -1;
        if (place[c] < 0)
            continue;
        to->own[candidates] = from->own[c];
        if (to->cost)
            to->cost[candidates] = cover_cost(from, c);
        to->origin[candidates++] = cover_origin(from, c);
    }
    filter_lists(&from->covers, place, number, &to->covers);
    to->candidates = candidates;
    to->elements = elements;
    /* An entry takes about three times as long to transpose as to filter. */
    if (coverers < 3 * lists_total(&to->covers))
        filter_lists(&from->coverers, number, place, &to->coverers);
    else
        lists_transpose_into(&to->covers, elements, &to->coverers);
}

/* Takes the centers that are chosen already. Their elements lose their weight. */
static void take_chosen(const Reduction *reduction, int64_t *weight, Kernel *kernel) {
    const Cover *cover = reduction->cover;
    for (int32_t c = 0; reduction->choice && c < cover->candidates; c++) {
        if (reduction->choice[c] != CHOICE_IN)
            continue;
        int64_t gain = cover->own[c];
        EACH (e, &cover->covers, c) {
            gain += weight[*e];
            weight[*e] = 0;
        }
        kernel_take(kernel, cover_origin(cover, c), gain, cover_cost(cover, c));
    }
}

/* The first compaction copies the lists, and later ones work in place. */
static void compact_into_storage(Presolve *presolve, Cover from, const Choice *choice,
                                 int32_t *number, int32_t *place) {
    presolve->cover.covers = presolve->covers_storage;
    presolve->cover.coverers = presolve->coverers_storage;
    compact(&from, choice, presolve->cover.weight, number, place, &presolve->cover);
}

/* Where the choices leave most of the cover, presolve begins on the caller's lists. It often
 * removes nearly all, and then never copies them. */
static bool borrow_lists(Presolve *presolve, const Cover *cover, int64_t free_entries) {
    Cover *own = &presolve->cover;
    bool whole =
        4 * free_entries >= 3 * lists_total(&cover->covers) && !presolve->kernel->taken_count;
    for (int32_t e = 0; whole && e < cover->elements; e++) {
        whole = own->weight[e] != 0;
        presolve->kernel->element[e] = e;
    }
    if (!whole)
        return false;
    *own =
        (Cover){cover->candidates,     cover->elements, cover->covers,         cover->coverers,
                .weight = own->weight, .own = own->own, .origin = own->origin, .cost = own->cost};
    for (int32_t c = 0; c < cover->candidates; c++) {
        own->own[c] = cover->own[c];
        own->origin[c] = cover_origin(cover, c);
        if (cover->cost)
            own->cost[c] = cover->cost[c];
    }
    return true;
}

/* Applies the given choices. `open` receives those that the presolve state's cover still has. */
static Status open_presolve(const Reduction *reduction, Arena *arena, Presolve *presolve,
                            const Choice **open) {
    const Cover *cover = reduction->cover;
    Kernel *kernel = presolve->kernel;
    int64_t n = cover->candidates, m = cover->elements, entries = 0;
    for (int32_t c = 0; c < n; c++)
        if (!reduction->choice || reduction->choice[c] == CHOICE_FREE)
            entries += lists_size(&cover->covers, c);
    *kernel = (Kernel){.budget = reduction->budget,
                       .taken = TAKE(arena, int32_t, n),
                       .element = TAKE(arena, int32_t, m)};
    presolve->covers_storage =
        (Lists){0, TAKE(arena, int64_t, n + 1), TAKE(arena, int32_t, entries + 1)};
    presolve->coverers_storage =
        (Lists){0, TAKE(arena, int64_t, m + 2), TAKE(arena, int32_t, entries + 1)};
    presolve->cover = (Cover){.weight = TAKE_COPY(arena, int64_t, cover->weight, m),
                              .own = TAKE(arena, int64_t, n),
                              .origin = TAKE(arena, int32_t, n),
                              .cost = cover->cost ? TAKE(arena, int64_t, n) : NULL};
    ArenaMark mark = arena_mark(arena);
    int32_t *place = TAKE(arena, int32_t, n);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    take_chosen(reduction, presolve->cover.weight, kernel);
    bool borrowed = borrow_lists(presolve, cover, entries);
    if (!borrowed)
        compact_into_storage(presolve, *cover, reduction->choice, kernel->element, place);
    *open = borrowed ? reduction->choice : NULL;
    arena_release(arena, mark);
    return PCOVER_OK;
}

static void compact_state(Presolve *presolve, int32_t inputs, int32_t *number) {
    compact_into_storage(presolve, presolve->cover, presolve->choice, number, presolve->pending);
    int32_t *element = presolve->kernel->element;
    for (int32_t e = 0; e < inputs; e++) {
        if (element[e] < 0)
            continue;
        int32_t merged_into = element[e];
        while (presolve->merged_into[merged_into] != merged_into)
            merged_into = presolve->merged_into[merged_into] =
                presolve->merged_into[presolve->merged_into[merged_into]];
        element[e] = number[merged_into];
    }
    poller_tick(presolve->poller, STOP_REDUCE, 6 * lists_total(&presolve->cover.covers));
}

static Status compare_lists(Presolve *presolve, int32_t *scratch, Arena *arena) {
    ArenaMark mark = arena_mark(arena);
    Signatures signatures;
    TRY(signatures_build(&presolve->cover, presolve->params, arena, &signatures));
    bool finished = (!PARAM_ON(presolve->params, dominance) ||
                     drop_dominated(presolve, &signatures, scratch)) &&
                    (!PARAM_ON(presolve->params, implied_elements) ||
                     merge_implied(presolve, &signatures, scratch));
    ASSERT(presolve_is_valid(presolve));
    arena_release(arena, mark);
    return finished ? PCOVER_OK : PCOVER_STOPPED;
}

static Status run_rounds(Presolve *presolve, const Reduction *reduction, const Choice *open,
                         Arena *arena) {
    int32_t inputs = reduction->cover->elements;
    int64_t n = presolve->cover.candidates;
    int64_t m = presolve->cover.elements;
    presolve->choice = TAKE(arena, Choice, n);
    presolve->gain = TAKE(arena, int64_t, n);
    presolve->pending = TAKE(arena, int32_t, n + 1);
    presolve->is_pending = TAKE(arena, uint8_t, n);
    presolve->degree = TAKE(arena, int32_t, m);
    presolve->merged_into = TAKE(arena, int32_t, m);
    int32_t *scratch = TAKE(arena, int32_t, MAX(n, 2 * m));
    uint64_t *hashes = TAKE(arena, uint64_t, m);
    int64_t *cheapest = TAKE(arena, int64_t, presolve->cover.cost ? m : 0);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    presolve_reset(presolve, open);
    bool decided = presolve->entries < lists_total(&reduction->cover->covers);
    presolve_propagate(presolve);
    if (reduction->is_kernel && !presolve->removed && !decided)
        return PCOVER_OK;
    for (bool again = true;;) {
        if (presolve->cover.cost && PARAM_ON(presolve->params, multiple_dominance) &&
            !drop_overpriced(presolve, cheapest))
            return PCOVER_STOPPED;
        if (!merge_twins(presolve, scratch, hashes))
            return PCOVER_STOPPED;
        ASSERT(presolve_is_valid(presolve));
        if (!again)
            break;
        if (presolve->removed > presolve->entries / 4) {
            compact_state(presolve, inputs, scratch);
            presolve_reset(presolve, NULL);
        }
        presolve_propagate(presolve);
        int64_t removed = presolve->removed;
        TRY(compare_lists(presolve, scratch, arena));
        again =
            (presolve->removed - removed) * PARAM_INT(presolve->params, presolve_round_divisor) >
            presolve->entries;
        presolve_propagate(presolve);
    }
    if (presolve->removed || presolve->cover.covers.item != presolve->covers_storage.item)
        compact_state(presolve, inputs, scratch);
    return PCOVER_OK;
}

Status reduce(const Reduction *reduction, Arena *arena, Kernel *kernel) {
    Presolve presolve = {.kernel = kernel,
                         .margins = reduction->margins,
                         .poller = reduction->poller,
                         .stats = reduction->stats,
                         .params = reduction->params};
    const Choice *open;
    TRY(open_presolve(reduction, arena, &presolve, &open));
    ArenaMark mark = arena_mark(arena);
    Status status = run_rounds(&presolve, reduction, open, arena);
    arena_release(arena, mark);
    kernel->cover = presolve.cover;
    return status;
}
