#include "search/auto/improve.h"

#include <math.h>

#include "heuristic/anneal.h"
#include "search/auto/node.h"
#include "search/auto/window.h"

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
    return round_lp(hunt, frame, (int64_t)12 * anneal_sweep(&frame->kernel.cover));
}

/* Large while better sets keep coming and the search is long, and small once they have dried up. */
static double heuristic_share(Hunt *hunt) {
    Auto *learned = hunt->learned;
    int64_t total = work_so_far(hunt);
    if (hunt->link->best != learned->found) {
        learned->found = hunt->link->best;
        learned->found_at = total;
    }
    if (total > 4 * learned->found_at &&
        learned->window_work > 5000 * anneal_sweep(&hunt->part->cover))
        return 0.05;
    return total < 2000000000 ? 0.12 : 0.55;
}

static int64_t window_work(const Hunt *hunt, int64_t spent) {
    return MAX(MIN(spent / 3, 1500000000), 40 * anneal_sweep(&hunt->part->cover));
}

Status run_errand(Hunt *hunt, int64_t work) {
    Status status = PCOVER_OK;
    for (int64_t until = hunt->pulse->work + work;
         status == PCOVER_OK && hunt->pulse->work < until && hunt->link->wanted <= 0;)
        status = improve_window(hunt, window_work(hunt, 2 * work));
    return status == PCOVER_STOPPED ? PCOVER_OK : status;
}

static Status send_errands(Hunt *hunt) {
    int64_t work = work_so_far(hunt) / 4;
    bool worth_it = work > 10000000 || !uses(hunt, TECHNIQUE_PATIENCE);
    for (int32_t i = hunt->link->wanted; i > 0 && worth_it; i--) {
        TRY(node_give_errand(hunt, MIN(work, 2000000000)));
        hunt->learned->window_work += i == 1 ? work / 2 : 0;
    }
    return PCOVER_OK;
}

Status improve_if_due(Hunt *hunt, Frame *frame, bool solved) {
    Auto *learned = hunt->learned;
    if (!uses(hunt, TECHNIQUE_HEURISTICS))
        return PCOVER_OK;
    double allowed = heuristic_share(hunt) * (double)work_so_far(hunt);
    int64_t before = hunt->pulse->work;
    if (solved &&
        (double)learned->rounding_work < fmin(allowed / 2, 0.1 * (double)work_so_far(hunt))) {
        TRY(round_lp(hunt, frame, (int64_t)8 * anneal_sweep(&frame->kernel.cover)));
        learned->rounding_work += hunt->pulse->work - before;
    }
    if (!frame->quest->whole)
        return PCOVER_OK;
    if (!frame->depth && !frame->levels)
        TRY(send_errands(hunt));
    for (;;) {
        int64_t work = window_work(hunt, learned->window_work);
        if ((double)(learned->window_work + work / 2) > allowed ||
            (hunt->link->wanted > 0 && frame->levels))
            return PCOVER_OK;
        before = hunt->pulse->work;
        Status status = improve_window(hunt, work);
        learned->window_work += hunt->pulse->work - before;
        TRY(status);
    }
}
