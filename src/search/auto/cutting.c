#include "search/auto/cutting.h"

#include <math.h>

#include "bound/cuts.h"
#include "search/auto/improve.h"
#include "search/auto/relax.h"

enum { MOST_ROUNDS = 50, RETRY = 16, FEWEST_LEVELS = 3 };

/* Shares of the gap that cuts leave open: past the first they are seldom tried again, and past the
 * second they are taken out. */
static const double POOR = 0.7;
static const double USELESS = 0.9;

static const int64_t DEAR_WORK = 200000000;

/* Takes all cuts out again. */
static Status retract_cuts(Hunt *hunt, Frame *frame, const double *duals) {
    Lp *lp = &frame->lp;
    int32_t plain = lp->cover->elements + 1;
    for (int32_t i = 0; i < lp->now.rows; i++)
        lp->now.dual[i] = i < plain ? duals[i] : 0;
    lp_restart(lp);
    lp_drop_idle_cuts(lp);
    TRY(lp_commit(lp));
    return relax(hunt, frame);
}

static Status cut_round(Hunt *hunt, Frame *frame) {
    Lp *lp = &frame->lp;
    int32_t added;
    TRY(add_odd_cuts(lp, 8 + lp->now.size * 3 / 10, hunt->pulse, hunt->arena, &added));
    if (!added)
        return PCOVER_OK;
    hunt->stats->cuts += added;
    TRY(relax(hunt, frame));
    if (node_closed(hunt, frame))
        return PCOVER_OK;
    lp_drop_idle_cuts(lp);
    return lp_commit(lp);
}

/* Cuts cost time at every node below. Where they have closed little of the gap lately, only every
 * few frames try them, and where next to nothing, none does. */
static bool worth_cutting(Hunt *hunt, const Frame *frame) {
    Auto *learned = hunt->learned;
    if (!frame->depth)
        return true;
    if (levels_left(hunt, frame) < FEWEST_LEVELS && uses(hunt, TECHNIQUE_PATIENCE))
        return false;
    return learned->cut_failure <= POOR ||
           (learned->cut_failure <= USELESS && ++learned->cut_skips % RETRY == 0);
}

Status relax_with_cuts(Hunt *hunt, Frame *frame) {
    Lp *lp = &frame->lp;
    Auto *learned = hunt->learned;
    if (!uses(hunt, TECHNIQUE_CUTS) || !worth_cutting(hunt, frame))
        return PCOVER_OK;
    const double *duals = TAKE_COPY(hunt->arena, double, lp->now.dual, lp->now.rows);
    if (!duals)
        return PCOVER_NO_MEMORY;
    /* A round has to rival a branch, which closes less of the gap the more is fractional. */
    double stall = fmin(6.0 / (lp->now.size + 1), 0.1);
    double first = lp_value(lp);
    double gap = first - (double)frame_target(hunt, frame);
    int64_t work = 0;
    for (int32_t round = 0; round < MOST_ROUNDS; round++) {
        double before = lp_value(lp);
        int64_t began = hunt->pulse->work;
        TRY(cut_round(hunt, frame));
        work += hunt->pulse->work - began;
        if (!node_closed(hunt, frame))
            TRY(improve_if_due(hunt, frame, true));
        gap = lp_value(lp) - (double)frame_target(hunt, frame);
        if (node_closed(hunt, frame) || hunt->pulse->work > frame->quest->deadline ||
            before - lp_value(lp) <= stall * gap)
            break;
    }
    double closed = fmax(first - lp_value(lp), 0);
    gap = fmax(gap, 1e-9);
    double left = node_closed(hunt, frame) ? 0 : gap / (gap + closed);
    if (left < POOR && (work > DEAR_WORK || !uses(hunt, TECHNIQUE_PATIENCE)))
        frame->cuts_dear_until = hunt->pulse->work + work;
    if (frame->quest->whole)
        learned->cut_failure += (left - learned->cut_failure) / (frame->depth ? 4 : 1);
    return left > USELESS && lp->now.rows > lp->cover->elements + 1
               ? retract_cuts(hunt, frame, duals)
               : PCOVER_OK;
}
