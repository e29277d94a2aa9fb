/* From a seed to a frame: reduce, split into components, and hand over to the DP or the tree. */
#include <string.h>

#include "reduce/split.h"
#include "search/auto/hunt.h"
#include "search/auto/node.h"
#include "search/auto/table.h"
#include "search/auto/tree.h"

/* A component that is set aside can be neither shared nor saved, so it must not take long. */
static const int64_t ASIDE_WORK = 200000000;

static Status hand_down(const Notes *from, const int32_t *to_element, int32_t from_count,
                        int32_t to_count, Arena *arena, Notes *to) {
    Notes notes = {from->dual ? TAKE_ZEROED(arena, double, to_count) : NULL,
                   TAKE(arena, int32_t, to_count), from->price, from->exact};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = from_count - 1; e >= 0; e--) {
        if (to_element[e] < 0)
            continue;
        notes.name[to_element[e]] = from->name[e];
        if (notes.dual)
            notes.dual[to_element[e]] += from->dual[e];
    }
    *to = notes;
    return PCOVER_OK;
}

/* Cuts components first .. last - 1 of the frame's kernel out. */
static Status cut(Hunt *hunt, const Frame *frame, Split *split, int32_t first, int32_t last,
                  Cover *piece, Notes *notes) {
    const Cover *cover = &frame->kernel.cover;
    TRY(split_cut(cover, split, first, last, hunt->arena, piece));
    *notes = (Notes){frame->notes.dual ? TAKE(hunt->arena, double, piece->elements) : NULL,
                     TAKE(hunt->arena, int32_t, piece->elements), frame->notes.price,
                     frame->notes.exact};
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int64_t at = split->members.start[first]; at < split->members.start[last]; at++)
        EACH (e, &cover->covers, split->members.item[at]) {
            notes->name[split->number[*e]] = frame->notes.name[*e];
            if (notes->dual)
                notes->dual[split->number[*e]] = frame->notes.dual[*e];
        }
    return PCOVER_OK;
}

/* Solves one component as a quest of its own and, unless that is abandoned, takes its centers. */
static Status solve_aside(Hunt *hunt, Frame *frame, Split *split, int32_t component, Kernel *rest,
                          bool *solved) {
    Quest quest = {.best = -1,
                   .centers = rest->taken + rest->taken_count,
                   .deadline = MIN(frame->quest->deadline, hunt->pulse->work + ASIDE_WORK)};
    Frame aside = {&quest, .kernel.budget = rest->budget, .bound = PROHIBITIVE};
    TRY(cut(hunt, frame, split, component, component + 1, &aside.kernel.cover, &aside.notes));
    bool recurs = frame->depth > 0;
    MemoKey key = recurs ? memo_key(&aside.kernel.cover, rest->budget.below) : (MemoKey){0};
    const MemoEntry *known = recurs ? memo_find(&hunt->learned->memo, key) : NULL;
    hunt->stats->components++;
    if (known) {
        hunt->stats->remembered_components++;
        quest.best = known->value;
        quest.count = known->count;
        memcpy(quest.centers, known->centers, (size_t)known->count * sizeof *quest.centers);
    } else {
        TRY(search_frame(hunt, &aside));
        if (recurs && !quest.abandoned)
            memo_keep(&hunt->learned->memo,
                      (MemoEntry){key, quest.best, quest.centers, quest.count});
    }
    *solved = !quest.abandoned;
    if (*solved) {
        rest->offset += quest.best;
        rest->taken_count += quest.count;
    }
    return PCOVER_OK;
}

/* At a price no constraint joins the components. All but the largest are solved at once, and the
 * frame goes on with what is left. */
static Status set_components_aside(Hunt *hunt, Frame *frame) {
    Split split;
    TRY(split_cover(&frame->kernel.cover, hunt->arena, &split));
    Kernel rest = frame->kernel;
    int32_t first = 0;
    for (bool solved = true; solved && first < split.members.count - 1; first += solved) {
        ArenaMark mark = arena_mark(hunt->arena);
        TRY(solve_aside(hunt, frame, &split, first, &rest, &solved));
        arena_release(hunt->arena, mark);
    }
    if (!first)
        return PCOVER_OK;
    Notes notes;
    memset(split.number, -1, (size_t)rest.cover.elements * sizeof *split.number);
    TRY(cut(hunt, frame, &split, first, split.members.count, &rest.cover, &notes));
    frame->kernel = rest;
    frame->notes = notes;
    return PCOVER_OK;
}

/* Values move in steps of the common divisor of all that a choice can change. At a price some best
 * set covers each element that pays for a coverer, so those weights are constants. */
static void find_step(Frame *frame) {
    const Cover *cover = &frame->kernel.cover;
    Budget budget = frame->kernel.budget;
    int64_t step = budget.above < PROHIBITIVE ? budget.above - budget.below : 0;
    frame->residue = 0;
    for (int32_t c = 0; c < cover->candidates && step != 1; c++)
        step = common_divisor(cover->own[c] - budget.below, step);
    for (int32_t e = 0; e < cover->elements && step != 1; e++)
        if (cover_pays(cover, budget, e))
            frame->residue += cover->weight[e];
        else
            step = common_divisor(cover->weight[e], step);
    frame->step = MAX(step, 1);
}

Status search_frame(Hunt *hunt, Frame *frame) {
    find_step(frame);
    if (!frame->kernel.cover.candidates)
        return frame_offer(hunt, frame, NULL, 0, 0);
    Tabling tabling = {0};
    TRY(table_if_cheap(hunt, frame, &tabling));
    return tabling.done ? PCOVER_OK : search_tree(hunt, frame, &tabling);
}

static Status open_frame(Hunt *hunt, Frame *above, const Seed *seed, Frame *frame) {
    Kernel *kernel = &frame->kernel;
    TRY(reduce(&seed->reduction, hunt->arena, kernel));
    TRY(hand_down(&seed->notes, kernel->element, seed->reduction.cover->elements,
                  kernel->cover.elements, hunt->arena, &frame->notes));
    int32_t before = above->kernel.taken_count;
    int32_t *taken = TAKE(hunt->arena, int32_t,
                          (int64_t)before + kernel->taken_count + kernel->cover.candidates);
    if (!taken)
        return PCOVER_NO_MEMORY;
    if (before)
        memcpy(taken, above->kernel.taken, (size_t)before * sizeof *taken);
    memcpy(taken + before, kernel->taken, (size_t)kernel->taken_count * sizeof *taken);
    kernel->taken = taken;
    kernel->taken_count += before;
    kernel->offset += above->kernel.offset + seed->offset;
    return PCOVER_OK;
}

Status explore(Hunt *hunt, Frame *above, const Seed *seed) {
    ArenaMark mark = arena_mark(hunt->arena);
    Frame *deepest = hunt->deepest;
    Frame frame = {above->quest, above, .bound = above->bound,
                   .depth = above->depth + (int32_t)above->levels};
    Status status = open_frame(hunt, above, seed, &frame);
    if (status == PCOVER_OK && frame.kernel.offset > -PROHIBITIVE / 2) {
        if (frame.quest->whole)
            hunt->deepest = &frame;
        if (frame.kernel.budget.below == frame.kernel.budget.above)
            status = set_components_aside(hunt, &frame);
        if (status == PCOVER_OK)
            status = search_frame(hunt, &frame);
    }
    status = node_unwind(hunt, &frame, status);
    hunt->deepest = deepest;
    arena_release(hunt->arena, mark);
    return status;
}
