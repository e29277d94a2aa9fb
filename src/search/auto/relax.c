#include "search/auto/relax.h"

#include <math.h>

#include "bound/cuts.h"
#include "bound/estimate.h"
#include "search/auto/improve.h"
#include "search/auto/node.h"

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

/* A long solve goes in stages, between which the bound is recorded and incumbents get their turn.
 */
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
                                : steps_above(hunt, frame, -1e30, STAGE, &outcome);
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
    int32_t most = (int32_t)(300 + 0.3 * frame->kernel.cover.candidates);
    for (int32_t next_try = 0; estimate.total < most;) {
        TRY(estimate_advance(&estimate, hunt->pulse));
        double gap = estimate.upper - (double)frame_target(hunt, frame);
        double doubt = estimate.upper - estimate.lower;
        if (gap < 0)
            break;
        if (doubt < 0.4 * gap && estimate.total >= next_try) {
            next_try = 2 * estimate.total;
            TRY(improve_at_root(hunt, frame));
            gap = estimate.upper - (double)frame_target(hunt, frame);
        }
        if (doubt < 0.4 * gap)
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
    TRY(add_odd_cuts(lp, 8 + (int32_t)(lp->now.size * 0.3), hunt->pulse, hunt->arena, &added));
    if (!added)
        return PCOVER_OK;
    hunt->stats->cuts += added;
    TRY(relax(hunt, frame));
    if (node_closed(hunt, frame))
        return PCOVER_OK;
    lp_drop_idle_cuts(lp);
    TRY(lp_commit(lp));
    return improve_if_due(hunt, frame, true);
}

/* Cuts cost time at every node below. Where they have closed little of the gap lately, only every
 * few frames try them. */
Status relax_with_cuts(Hunt *hunt, Frame *frame) {
    enum { MOST_ROUNDS = 50, RETRY = 16 };
    Lp *lp = &frame->lp;
    Auto *learned = hunt->learned;
    if (!uses(hunt, TECHNIQUE_CUTS) ||
        (frame->depth && levels_left(hunt, frame) < 3 && uses(hunt, TECHNIQUE_PATIENCE)) ||
        (frame->depth && learned->cut_failure > 0.7 && ++learned->cut_skips % RETRY))
        return PCOVER_OK;
    const double *duals = TAKE_COPY(hunt->arena, double, lp->now.dual, lp->now.rows);
    if (!duals)
        return PCOVER_NO_MEMORY;
    /* A round has to rival a branch, which closes less of the gap the more is fractional. */
    double stall = fmin(6.0 / (lp->now.size + 1), 0.1);
    double first = lp_value(lp);
    double gap = first - (double)frame_target(hunt, frame);
    for (int32_t round = 0; round < MOST_ROUNDS; round++) {
        double before = lp_value(lp);
        TRY(cut_round(hunt, frame));
        gap = lp_value(lp) - (double)frame_target(hunt, frame);
        if (node_closed(hunt, frame) || hunt->pulse->work > frame->quest->deadline ||
            before - lp_value(lp) <= stall * gap)
            break;
    }
    double left = node_closed(hunt, frame) ? 0 : gap / (gap + first - lp_value(lp) + 1e-9);
    learned->cut_failure +=
        (left - learned->cut_failure) / (frame->depth || !frame->quest->whole ? 4 : 1);
    return left > 0.9 && lp->now.rows > lp->cover->elements + 1 ? retract_cuts(hunt, frame, duals)
                                                                : PCOVER_OK;
}
