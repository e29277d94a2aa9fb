#include "search/branch_cut/frontier_bound.h"

#include <math.h>

#include "base/clock.h"
#include "dp/frontier/frontier.h"
#include "search/branch_cut/node.h"
#include "search/branch_cut/primal.h"

struct FrontierBound {
    FrontierProblem problem;
    Arena arena;
    FrontierDp *dp; /* NULL before its first turn, and after its last */
    bool over;
    int64_t began; /* in the poller's work, less that of the heuristics */
    int64_t work;
    int64_t wasted_work;           /* its part of the part state's */
    double uncut_value, cut_value; /* of the root's LP */
};

Status frontier_bound_start(Search *search, Subtree *subtree) {
    const Params *params = search->params;
    const Cover *cover = &subtree->kernel.cover;
    const Lp *lp = subtree->tree->lp;
    if (!uses(search, PARAM_frontier_bound))
        return PCOVER_OK;
    FrontierBound *bound = TAKE(search->arena, FrontierBound, 1);
    float *dual = TAKE(search->arena, float, cover->elements);
    FrontierProblem problem = {
        .cover = cover,
        .choice = TAKE_COPY(search->arena, Choice, lp_choices(lp), cover->candidates),
        .budget = subtree->kernel.budget,
        .price = lp_price(lp),
        .dual = dual,
        .memory_limit = search->settings->memory_limit,
        .most_width = (int32_t)(PARAM_REAL(params, frontier_width_share) * cover->elements),
        .orders = (int32_t)PARAM_INT(params, frontier_root_orders),
        .first_cap = PARAM_REAL(params, frontier_first_cap),
        .races = true,
        .params = params,
        .random = &search->state->random,
        .centers = TAKE(search->arena, int32_t, cover->candidates)};
    if (search->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < cover->elements; e++)
        dual[e] = (float)lp_dual(lp, e);
    *bound = (FrontierBound){problem, .began = subtree->tree->began - search->state->heuristic_work,
                             .uncut_value = lp_value(lp), .cut_value = lp_value(lp)};
    subtree->tree->frontier = bound;
    return PCOVER_OK;
}

void frontier_bound_free(FrontierBound *bound) {
    if (!bound)
        return;
    frontier_close(bound->dp);
    arena_free(&bound->arena);
    bound->dp = NULL;
    bound->over = true;
}

/* How much more of the LP's gap the DP has closed than the cuts have, as a ratio. */
static double lead(const Search *search, const FrontierBound *bound) {
    if (!bound->dp)
        return 0;
    double gap = fmax(bound->uncut_value - (double)(bound->problem.known + 1), 1e-9);
    return fmax(gap - frontier_answer(bound->dp)->excess, 0) /
           (fmax(bound->uncut_value - bound->cut_value, 0) +
            PARAM_REAL(search->params, frontier_cut_credit) * gap);
}

/* The DP's share grows with its lead, and with the time that the cuts and the tree have failed to
 * end in. It keeps one rank busy, so it has less while others wait for the tree. */
static bool is_due(const Search *search, const FrontierBound *bound) {
    const Params *params = search->params;
    if (bound->over)
        return false;
    double other_work =
        (double)(search->poller->work - search->state->heuristic_work - bound->began - bound->work);
    double most = PARAM_REAL(params, frontier_most_share);
    double level_share = fmin(other_work / PARAM_REAL(params, frontier_lead_work), sqrt(most));
    double share =
        fmin(pow(lead(search, bound), 2) * level_share, most / MAX(search->link->wanted, 1));
    return (double)bound->work < share * other_work ||
           (other_work >= PARAM_REAL(params, frontier_delay) *
                              (double)lists_total(&bound->problem.cover->covers) &&
            (double)(search->state->frontier_wasted_work - bound->wasted_work + bound->work) <=
                PARAM_REAL(params, frontier_share) * (double)work_so_far(search));
}

static void lower_bounds(Subtree *subtree, int64_t bound) {
    subtree->bound = MIN(subtree->bound, bound);
    for (int32_t i = 0; i < subtree->levels; i++)
        subtree->tree->level[i].bound = MIN(subtree->tree->level[i].bound, bound);
}

static Status take_turn(Search *search, Subtree *subtree) {
    FrontierBound *bound = subtree->tree->frontier;
    int64_t known = bound->problem.known = subtree_target(search, subtree) - 1;
    bool opens = !bound->dp;
    Status status =
        bound->dp ? frontier_advance(bound->dp, known, subtree->objective->deadline, search->poller)
                  : frontier_open(&bound->problem, search->poller, &bound->arena, &bound->dp);
    if (status != PCOVER_OK) {
        frontier_bound_free(bound);
        return status == PCOVER_TOO_LARGE ? PCOVER_OK : status;
    }
    const FrontierAnswer *answer = frontier_answer(bound->dp);
    bound->over = answer->finished;
    search->stats->dp_runs += opens;
    search->stats->frontier_passes += !opens;
    if (answer->count >= 0)
        TRY(subtree_offer(search, subtree, bound->problem.centers, answer->count, answer->value));
    lower_bounds(subtree, answer->bound + subtree->kernel.offset);
    return PCOVER_OK;
}

/* Work counts as wasted until the DP is ahead. From then on the nodes are not handed back to the
 * pool, which would lose the DP. */
static void account(Search *search, const Subtree *subtree, int64_t work) {
    FrontierBound *bound = subtree->tree->frontier;
    subtree->tree->frontier_leads = lead(search, bound) > 1;
    bool ahead = subtree->tree->frontier_leads || node_pruned(search, subtree);
    int64_t wasted = ahead ? -bound->wasted_work : work;
    bound->work += work;
    bound->wasted_work += wasted;
    search->state->frontier_wasted_work += wasted;
    if (ahead && subtree->objective->whole)
        search->yield_at =
            MAX(search->yield_at, search->poller->work + PARAM_INT(search->params, yield_work));
}

Status frontier_bound_if_due(Search *search, Subtree *subtree) {
    FrontierBound *bound = subtree->tree->frontier;
    if (!bound || node_pruned(search, subtree))
        return PCOVER_OK;
    if (!subtree->levels)
        bound->cut_value = lp_value(subtree->tree->lp);
    subtree->tree->frontier_leads = lead(search, bound) > 1;
    while (is_due(search, bound)) {
        int64_t before = search->poller->work;
        double began = clock_now();
        TRY(take_turn(search, subtree));
        search->stats->dp_microseconds += llround(1e6 * (clock_now() - began));
        account(search, subtree, search->poller->work - before);
        if (bound->over)
            frontier_bound_free(bound);
        if (!node_pruned(search, subtree))
            TRY(improve_if_due(search, subtree, false));
        TRY(node_donate(search));
    }
    return PCOVER_OK;
}
