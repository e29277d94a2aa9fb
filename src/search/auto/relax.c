#include "search/auto/relax.h"

#include <math.h>

#include "bound/estimate.h"
#include "search/auto/improve.h"
#include "search/auto/node.h"

/* The estimate goes on until its own doubt is this share of the gap. */
static const double DOUBT = 0.4;

double levels_left(const Hunt *hunt, const Frame *frame) {
    const History *average = &hunt->learned->average[0];
    double gap = lp_value(&frame->lp) - (double)frame_target(hunt, frame);
    return gap / (sqrt((double)average->fall[0] * average->fall[1]) + 1e-9);
}

static Status steps_above(Hunt *hunt, Frame *frame, double cutoff, int64_t steps,
                          LpOutcome *outcome) {
    int64_t before = frame->lp.iterations;
    *outcome = lp_solve(&frame->lp, cutoff, steps, hunt->pulse);
    hunt->stats->lp_iterations += frame->lp.iterations - before;
    if (*outcome == LP_NO_MEMORY)
        return PCOVER_NO_MEMORY;
    return *outcome == LP_STOPPED ? PCOVER_STOPPED : PCOVER_OK;
}

Status relax_steps(Hunt *hunt, Frame *frame, int64_t steps, LpOutcome *outcome) {
    return steps_above(hunt, frame, (double)frame_target(hunt, frame) - 0.01, steps, outcome);
}

int64_t relax_proven(Hunt *hunt, Frame *frame) {
    hunt->pulse->work += prove(&frame->lp, &frame->proof);
    return proof_whole(&frame->proof, frame->proof.value) + frame->kernel.offset;
}

/* A column that goes against its reduced cost lowers the bound by that much. */
static void fix_by_reduced_costs(Hunt *hunt, Frame *frame) {
    const Proof *proof = &frame->proof;
    Wide gap = proof->value - proof_scaled(proof, frame_target(hunt, frame));
    for (int32_t c = 0; c < frame->kernel.cover.candidates; c++)
        if (frame->lp.now.choice[c] == CHOICE_FREE &&
            (proof->reduced[c] > gap || -proof->reduced[c] > gap)) {
            lp_fix(&frame->lp, c, proof->reduced[c] > 0 ? CHOICE_OUT : CHOICE_IN);
            hunt->stats->fixed_by_bound++;
        }
}

/* A long solve goes in stages, between which incumbents get their turn. If the LP stops at a cutoff
 * that the proof does not confirm, it goes on without one. */
Status relax(Hunt *hunt, Frame *frame) {
    enum { STAGE = 500 };
    Lp *lp = &frame->lp;
    int64_t last = lp->iterations + 1000 + 20 * (int64_t)(lp->now.rows + lp->now.columns);
    bool trusted = true;
    frame->x = lp->now.x;
    for (;;) {
        LpOutcome outcome;
        int64_t before = lp->iterations;
        Status status = trusted ? relax_steps(hunt, frame, STAGE, &outcome)
                                : steps_above(hunt, frame, -INFINITY, STAGE, &outcome);
        int64_t proven = relax_proven(hunt, frame);
        frame->bound = MIN(frame->bound, proven);
        TRY(status);
        if (node_closed(hunt, frame))
            return PCOVER_OK;
        trusted &= outcome != LP_CUT_OFF;
        if (outcome == LP_OPTIMAL || lp->iterations >= last ||
            (outcome == LP_UNFINISHED && lp->iterations < before + STAGE))
            break;
        frame->quest->abandoned = hunt->pulse->work > frame->quest->deadline;
        if (frame->quest->abandoned)
            return PCOVER_OK;
        if (outcome == LP_UNFINISHED) {
            TRY(improve_if_due(hunt, frame, false));
            TRY(node_share(hunt));
        }
    }
    if (!node_closed(hunt, frame))
        fix_by_reduced_costs(hunt, frame);
    return PCOVER_OK;
}

static Status converge(Hunt *hunt, Frame *frame) {
    Estimate estimate;
    TRY(estimate_open(&estimate, &frame->lp, hunt->arena));
    frame->x = estimate.columns.next;
    int32_t most = 300 + frame->kernel.cover.candidates / 3;
    for (int32_t next_try = 0; estimate.total < most;) {
        TRY(estimate_advance(&estimate, hunt->pulse));
        double gap = estimate.upper - (double)frame_target(hunt, frame);
        double doubt = estimate.upper - estimate.lower;
        if (gap < 0)
            break;
        if (doubt < DOUBT * gap && estimate.total >= next_try) {
            next_try = 2 * estimate.total;
            TRY(improve_at_root(hunt, frame));
            gap = estimate.upper - (double)frame_target(hunt, frame);
        }
        if (doubt < DOUBT * gap)
            break;
    }
    return PCOVER_OK;
}

Status relax_roughly(Hunt *hunt, Frame *frame) {
    ArenaMark mark = arena_mark(hunt->arena);
    Status status = converge(hunt, frame);
    arena_release(hunt->arena, mark);
    frame->x = NULL;
    int64_t proven = relax_proven(hunt, frame);
    frame->bound = MIN(frame->bound, proven);
    TRY(status);
    lp_restart(&frame->lp);
    if (!node_closed(hunt, frame))
        fix_by_reduced_costs(hunt, frame);
    return PCOVER_OK;
}
