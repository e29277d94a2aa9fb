#include "search/branch_cut/branch.h"

#include <math.h>

#include "search/branch_cut/pseudocost.h"
#include "search/branch_cut/relax.h"

void branch_apply(Subtree *subtree, Branch branch, bool up) {
    Lp *lp = subtree->tree->lp;
    if (!branch.implicit)
        lp_fix(lp, branch.index, up ? CHOICE_IN : CHOICE_OUT);
    else if (up)
        lp_require(lp, branch.index);
    else
        EACH (c, &subtree->kernel.cover.coverers, branch.index)
            lp_fix(lp, *c, CHOICE_OUT);
}

/* The product rule. */
static double score_of(const Search *search, Branching option, double gap) {
    double least = 1e-4 * gap + 1e-9;
    return fmax(option.fall[0], least) * fmax(option.fall[1], least) *
           (option.branch.implicit ? PARAM_REAL(search->params, implicit_score) : 1);
}

/* Tries both children for a few iterations. A child that is pruned forces the other. */
static Status strong_branch(Search *search, Subtree *subtree, const LpState *here, bool thorough,
                            Branching *option) {
    Lp *lp = subtree->tree->lp;
    double value = lp_value(lp);
    int64_t iterations = (PARAM_INT(search->params, strong_iterations) + lp_basis_size(lp) / 20) *
                         (thorough ? 3 : 1);
    for (int32_t up = 1; up >= 0 && option->kind == BRANCHING_TWO_WAY; up--) {
        LpOutcome outcome;
        branch_apply(subtree, option->branch, up);
        Status status = relax_briefly(search, subtree, MIN(iterations, LP_SHORT_SOLVE), &outcome);
        double fall = value - lp_value(lp);
        if (outcome == LP_CUT_OFF && relax_safe_bound(search, subtree) - subtree->kernel.offset <
                                         subtree_target(search, subtree)) {
            option->kind = BRANCHING_FORCED;
            option->up = !up;
        }
        lp_restore(lp, here);
        search->poller->work += 4 * (int64_t)(lp_rows(lp) + lp_columns(lp));
        TRY(status);
        option->fall[up] =
            pseudocost_update(search, subtree, option->branch, up, fall, lp_gap(search, subtree));
    }
    return PCOVER_OK;
}

static Branching estimate(const Search *search, const Subtree *subtree, LpFraction fraction) {
    Branch branch = {fraction.is_element, fraction.index, fraction.value};
    return (Branching){BRANCHING_TWO_WAY,
                       branch,
                       false,
                       {pseudocost_fall(search, subtree, branch, false),
                        pseudocost_fall(search, subtree, branch, true)}};
}

/* A poor branch can double the tree below it, so the lookahead grows with that tree's size, which
 * is 2^(gap / fall) if every level does as well as the best option.
 *
 * While ranks are idle, all wait for it. A lookahead of e then costs e + c nodes / (e ranks), which
 * is least at a square root. And a rank's own path follows the larger child, whose LP is much like
 * its parent's, so the pseudocosts of one level serve the next few. */
static int32_t extra_lookahead(const Search *search, const Subtree *subtree, double gap,
                               double best_score) {
    const Params *params = search->params;
    double worth = PARAM_REAL(params, lookahead_per_node) * exp2(fmin(gap / sqrt(best_score), 40));
    double depth = (double)(subtree->depth + subtree->levels);
    double extra = fmin(worth, PARAM_REAL(params, max_lookahead) / (1 + depth / 2));
    if (search->link->wanted <= 0)
        return (int32_t)extra;
    worth /= 1 + search->settings->other_ranks;
    if (subtree->levels % PARAM_INT(params, ramp_up_levels))
        extra = fmin(extra, worth / PARAM_REAL(params, ramp_up_discount));
    return (int32_t)fmin(extra, sqrt(worth));
}

/* While ranks are idle, time counts and work does not. Strong branching takes several times as long
 * as the rest of a node, and does not repay that in a tree of a few nodes for each rank. */
static bool may_strong_branch(const Search *search, const Subtree *subtree) {
    double nodes = exp2(fmin(expected_height(search, subtree), 40));
    return uses(search, PARAM_strong_branching) &&
           (search->link->wanted <= 0 || !master_is_dedicated(search->settings) ||
            nodes > PARAM_REAL(search->params, ramp_up_nodes) * search->settings->other_ranks);
}

/* Active-constraint branching (Patel and Chinneck): a candidate in many active rows moves the bound
 * most, as does one with a small steepest-edge weight. Each candidate gets a factor for its score,
 * and their geometric mean is 1, as is the factor of an element. */
static Status weigh_by_active_rows(Search *search, const Lp *lp, const LpFraction *fraction,
                                   int32_t count, double *factor) {
    int32_t *active = TAKE_ZEROED(search->arena, int32_t, lp_columns(lp));
    if (!active)
        return PCOVER_NO_MEMORY;
    search->poller->work += lp_count_active_rows(lp, active);
    double rows_power = PARAM_REAL(search->params, active_rows_power);
    double norm_power = PARAM_REAL(search->params, active_norm_power);
    double sum = 0;
    int32_t candidates = 0; /* they come first */
    for (; candidates < count && !fraction[candidates].is_element; candidates++) {
        const LpFraction *one = &fraction[candidates];
        sum += factor[candidates] =
            rows_power * log(active[one->index] + 1) - norm_power * log(one->norm);
    }
    for (int32_t i = 0; i < count; i++)
        factor[i] = i < candidates ? exp(factor[i] - sum / candidates) : 1;
    return PCOVER_OK;
}

static Status choose(Search *search, Subtree *subtree, const LpState *here, Branching *chosen) {
    const Lp *lp = subtree->tree->lp;
    int32_t room = lp_basis_size(lp) + subtree->kernel.cover.elements;
    LpFraction *fraction = TAKE(search->arena, LpFraction, room);
    double *score = TAKE(search->arena, double, room);
    double *factor = TAKE(search->arena, double, room);
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    int32_t count = lp_fractions(lp, uses(search, PARAM_implicit_branching), fraction);
    TRY(weigh_by_active_rows(search, lp, fraction, count, factor));
    double gap = fmax(lp_gap(search, subtree), 0);
    for (int32_t i = 0; i < count; i++)
        score[i] = factor[i] * score_of(search, estimate(search, subtree, fraction[i]), gap);
    search->poller->work += 30 * (int64_t)count + 3 * (int64_t)lp_rows(lp);
    *chosen = (Branching){.kind = BRANCHING_INTEGRAL};
    double best = -1;
    int64_t lookahead = PARAM_INT(search->params, lookahead);
    int32_t extra = 0;
    bool strong = may_strong_branch(search, subtree);
    for (int32_t tried = 0, failed = 0; tried < count && failed < lookahead + extra;
         tried++, failed++) {
        int32_t next = 0;
        for (int32_t i = 1; i < count; i++)
            next = score[i] > score[next] ? i : next;
        score[next] = -1;
        Branching option = estimate(search, subtree, fraction[next]);
        bool thorough = extra >= lookahead;
        strong &= search->poller->work <= subtree->objective->deadline;
        if (strong && (thorough || !pseudocost_is_reliable(search, subtree, option.branch)))
            TRY(strong_branch(search, subtree, here, thorough, &option));
        if (option.kind == BRANCHING_FORCED) {
            *chosen = option;
            return PCOVER_OK;
        }
        double rank = score_of(search, option, gap) *
                      pow(factor[next], PARAM_REAL(search->params, active_choice_power));
        if (rank > best) {
            best = rank;
            *chosen = option;
            chosen->up = option.fall[1] <= option.fall[0];
            failed = -1;
            extra = extra_lookahead(search, subtree, gap, score_of(search, option, gap));
        }
    }
    return PCOVER_OK;
}

Status branch_choose(Search *search, Subtree *subtree, const LpState *here, Branching *chosen) {
    ArenaMark mark = arena_mark(search->arena);
    Status status = choose(search, subtree, here, chosen);
    arena_release(search->arena, mark);
    return status;
}
