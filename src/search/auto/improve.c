#include "search/auto/improve.h"

#include "heuristic/anneal.h"

static int64_t work_so_far(const Hunt *hunt) {
    return hunt->learned->work + hunt->pulse->work - hunt->began;
}

/* Fits the layout to the budget, anneals it and offers the result. */
static Status polish(Hunt *hunt, const Frame *frame, Layout *layout, int64_t work, double heat) {
    Budget budget = frame->kernel.budget;
    TRY(layout_fit(layout, budget, hunt->pulse, NULL));
    int64_t enough = frame->bound;
    if (frame->quest->whole)
        enough = MIN(enough, hunt->part->enough);
    Annealing annealing = {
        budget, work, heat, enough - frame->kernel.offset, &hunt->learned->random, hunt->pulse};
    Status status = work ? anneal(layout, &annealing, hunt->arena) : PCOVER_OK;
    if (status != PCOVER_OK && status != PCOVER_STOPPED)
        return status;
    TRY(frame_offer(hunt, frame, layout->center, layout->count, layout_value(layout, budget)));
    return status;
}

static Status round_lp(Hunt *hunt, Frame *frame, int64_t work) {
    ArenaMark mark = arena_mark(hunt->arena);
    Layout layout;
    Status status = layout_open(&layout, &frame->kernel.cover, hunt->arena);
    if (status == PCOVER_OK) {
        for (int32_t c = 0; c < frame->kernel.cover.candidates; c++)
            if (frame->x[c] > (work ? 0.3 : 0.5))
                layout_add(&layout, c);
        status = polish(hunt, frame, &layout, work, 0.5);
    }
    arena_release(hunt->arena, mark);
    return status;
}

Status offer_rounded(Hunt *hunt, Frame *frame) {
    return round_lp(hunt, frame, 0);
}

Status improve_at_root(Hunt *hunt, Frame *frame) {
    if (!uses(hunt, TECHNIQUE_HEURISTICS) || frame->depth)
        return PCOVER_OK;
    return round_lp(hunt, frame, (int64_t)20 * anneal_sweep(&frame->kernel.cover));
}

/* Anneals the whole part from its best set, each time for longer. */
static Status anneal_part(Hunt *hunt, int64_t work) {
    const Part *part = hunt->part;
    int32_t n = part->cover.candidates;
    Quest quest = {true, .centers = TAKE(hunt->arena, int32_t, n)};
    Frame whole = {&quest, .kernel = {part->cover, part->budget}, .bound = part->ceiling};
    whole.kernel.cover.origin = TAKE(hunt->arena, int32_t, n);
    Layout layout;
    TRY(layout_open(&layout, &whole.kernel.cover, hunt->arena));
    for (int32_t c = 0; c < n; c++)
        whole.kernel.cover.origin[c] = c;
    layout_set(&layout, hunt->link->centers, MAX(hunt->link->center_count, 0), PROHIBITIVE);
    double heat = 0.4 + 0.8 * random_unit(&hunt->learned->random);
    Status status = polish(hunt, &whole, &layout, work, heat);
    return status;
}

Status improve_if_due(Hunt *hunt, Frame *frame, bool solved) {
    Auto *learned = hunt->learned;
    int64_t total = work_so_far(hunt);
    int64_t before = hunt->pulse->work;
    if (!uses(hunt, TECHNIQUE_HEURISTICS))
        return PCOVER_OK;
    double share = 0.1 * (total < 4 * learned->found_at ? 2 : 0.5);
    if (solved && (double)learned->rounding_work < share * (double)total) {
        TRY(round_lp(hunt, frame, (int64_t)20 * anneal_sweep(&frame->kernel.cover)));
        learned->rounding_work += hunt->pulse->work - before;
        return PCOVER_OK;
    }
    int64_t work = MAX(learned->annealing_work / 3, 50 * anneal_sweep(&hunt->part->cover));
    if (!frame->quest->whole || (double)(learned->annealing_work + work) > share * (double)total)
        return PCOVER_OK;
    ArenaMark mark = arena_mark(hunt->arena);
    Status status = anneal_part(hunt, work);
    arena_release(hunt->arena, mark);
    learned->annealing_work += hunt->pulse->work - before;
    return status;
}
