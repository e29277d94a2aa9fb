#include "search/branch_cut/primal.h"

#include <math.h>

#include "heuristic/anneal.h"
#include "search/branch_cut/lns.h"
#include "search/branch_cut/lp_tree.h"
#include "search/branch_cut/population_search.h"
#include "search/branch_cut/recombination.h"
#include "search/branch_cut/rounding.h"
#include "search/branch_cut/weighting_search.h"
#include "search/branch_cut/working_solution.h"

Status primal_open(Search *search) {
    PartState *state = search->state;
    if (!state->primal) {
        int32_t *working = TAKE(&state->arena, int32_t, search->part->cover.candidates);
        if (!working || !(state->primal = TAKE_ZEROED(&state->arena, Primal, 1)))
            return PCOVER_NO_MEMORY;
        state->primal->working = working;
        state->primal->full_cover = is_full_cover(&search->part->cover, search->part->budget);
    }
    search->primal = state->primal;
    search->primal->delegated_at = 0;
    return PCOVER_OK;
}

Status offer_rounded(Search *search, Subtree *subtree) {
    return round_lp(search, subtree, 0);
}

Status improve_at_root(Search *search, Subtree *subtree) {
    if (!uses(search, PARAM_heuristics) || subtree->depth)
        return PCOVER_OK;
    return round_lp(search, subtree, PARAM_INT(params_of(search), rounding_root_sweeps));
}

static int32_t ranks_on_part(const Search *search) {
    return search->state->shared ? search->settings->other_ranks + 1 : 1;
}

static bool gap_is_wide(const Search *search) {
    const Primal *primal = search->primal;
    return primal->center_worth > 0 &&
           (double)(primal->top_bound - search->link->best) >
               PARAM_REAL(params_of(search), primal_wide_gap) * primal->center_worth;
}

/* More centers have more local optima to get past. */
static double thorough_work(const Search *search) {
    double centers = search->link->center_count / PARAM_REAL(params_of(search), stall_centers);
    double sweeps = PARAM_REAL(params_of(search), stall_sweeps) *
                    fmin(fmax(centers * centers * centers, 0.1), 8);
    if (gap_is_wide(search) && !search->primal->full_cover)
        sweeps *= PARAM_REAL(params_of(search), stall_wide_factor);
    return sweeps * (double)anneal_sweep(&search->part->cover);
}

/* The incumbent has stood for 3/4 of the work, though all ranks together have searched thoroughly,
 * or though annealing from scratch keeps ending at its value. */
static bool stalled(const Search *search) {
    const Primal *primal = search->primal;
    const Population *population = primal->population;
    int32_t ranks = ranks_on_part(search);
    bool repeated =
        population && population->best >= search->link->best &&
        population->repeats >= ceil_divide(PARAM_INT(params_of(search), stall_repeats), ranks);
    return work_so_far(search) > 4 * primal->found_at &&
           (repeated || (double)primal->search_work > thorough_work(search) / ranks);
}

/* The root's bound replaces the last one, as it falls while its LP is solved and cut. */
static void note_bound(Search *search, const Subtree *subtree, bool solved) {
    Primal *primal = search->primal;
    bool root = !subtree->depth && !subtree->levels;
    bool higher = solved && (primal->center_worth == 0 || subtree->bound > primal->top_bound);
    if (!subtree->objective->whole || !(root || higher))
        return;
    const Cover *cover = &subtree->kernel.cover;
    Budget budget = subtree->kernel.budget;
    double price = budget_is_price(budget) ? (double)budget.below : lp_price(subtree->tree->lp);
    primal->top_bound = subtree->bound;
    primal->center_worth = fmax(price * (double)cover_total_cost(cover) / cover->candidates, 1);
}

static bool proof_is_near(const Search *search) {
    double gap = (double)(search->primal->top_bound - search->link->best);
    return gap > 0 &&
           gap < PARAM_REAL(params_of(search), primal_near_height) * search->state->branch_fall;
}

static double heuristic_share(const Search *search) {
    const Params *params = params_of(search);
    if (stalled(search))
        return PARAM_REAL(params, primal_stalled_share) / sqrt(ranks_on_part(search));
    if (work_so_far(search) < PARAM_INT(params, primal_long_work) || proof_is_near(search))
        return PARAM_REAL(params, primal_short_share);
    return gap_is_wide(search) ? PARAM_REAL(params, primal_wide_share)
                               : PARAM_REAL(params, primal_long_share);
}

static void note_best(Search *search) {
    Primal *primal = search->primal;
    if (primal->found != search->link->best)
        primal->found_at = work_so_far(search);
    primal->found = search->link->best;
}

static bool population_is_due(const Search *search) {
    const Primal *primal = search->primal;
    int64_t spent = primal->population ? primal->population->work : 0;
    return uses(search, PARAM_population) &&
           (!uses(search, PARAM_lns) ||
            (double)spent <
                PARAM_REAL(params_of(search), population_share) * (double)primal->search_work);
}

static bool weighting_is_due(const Search *search) {
    const Primal *primal = search->primal;
    return primal->full_cover && uses(search, PARAM_weighting) &&
           (double)primal->weighting_work <=
               PARAM_REAL(params_of(search), weighting_share) * (double)primal->search_work;
}

static bool recombination_is_due(const Search *search) {
    const Primal *primal = search->primal;
    return uses(search, PARAM_recombination) && primal->population &&
           primal->population->count > 2 &&
           (double)primal->recombination_work <
               PARAM_REAL(params_of(search), recombination_share) * (double)primal->search_work;
}

/* Once the heuristics have stalled, only a set that they find themselves restarts them. */
static Status run_round(Search *search, int64_t work) {
    int64_t best = search->link->best;
    int64_t before = search->poller->work;
    Status status;
    if (weighting_is_due(search)) {
        status = weighting_search(search, work, MIN(search->part->ceiling, search->part->enough));
        search->primal->weighting_work += search->poller->work - before;
    } else if (recombination_is_due(search)) {
        status = recombine_population(search, work);
        search->primal->recombination_work += search->poller->work - before;
    } else {
        status =
            population_is_due(search) ? population_search(search, work) : lns_step(search, work);
    }
    search->primal->search_work += search->poller->work - before;
    search->state->heuristic_work += search->poller->work - before;
    if (search->link->best > best || !stalled(search))
        note_best(search);
    return status;
}

static int64_t round_work(const Search *search, int64_t spent) {
    return MAX(MIN(spent / 3, PARAM_INT(params_of(search), primal_round_work)),
               PARAM_INT(params_of(search), primal_round_sweeps) *
                   anneal_sweep(&search->part->cover));
}

Status run_heuristic_task(Search *search) {
    Status status;
    do
        status = run_round(search, round_work(search, search->primal->search_work));
    while (status == PCOVER_OK && !poller_tick(search->poller, STOP_HEURISTIC, 1000));
    return status == PCOVER_STOPPED ? PCOVER_OK : status;
}

/* Leaves the heuristics to idle ranks, and counts their share as done. The task may lapse
 * unnoticed, so it is sent again whenever the work has grown by a quarter. */
static Status delegate(Search *search, double allowed) {
    note_best(search);
    search->primal->search_work = MAX(search->primal->search_work, (int64_t)allowed);
    int64_t work = work_so_far(search);
    if (4 * work < 5 * search->primal->delegated_at)
        return PCOVER_OK;
    search->primal->delegated_at = work;
    return search->link->give(search->link, heuristic_new(search->subproblem->bound));
}

/* The share is of all ranks' work, so a large one is more than a few idle ranks can supply. A part
 * at a price is solved mainly for its bound, which only the root's rank can improve. */
static Status make_up_share(Search *search) {
    if (budget_is_price(search->part->budget))
        return PCOVER_OK;
    double idle = search->link->wanted;
    double own = (heuristic_share(search) * (idle + 1) - idle) * (double)work_so_far(search);
    while ((double)search->state->heuristic_work < own)
        TRY(run_round(search, round_work(search, search->state->heuristic_work)));
    return PCOVER_OK;
}

Status improve_if_due(Search *search, Subtree *subtree, bool solved) {
    Primal *primal = search->primal;
    if (!uses(search, PARAM_heuristics))
        return PCOVER_OK;
    note_bound(search, subtree, solved);
    double allowed = heuristic_share(search) * (double)work_so_far(search);
    int64_t before = search->poller->work;
    if (solved && (double)primal->rounding_work <
                      fmin(allowed / 2, PARAM_REAL(params_of(search), rounding_share) *
                                            (double)work_so_far(search))) {
        TRY(round_lp(search, subtree, PARAM_INT(params_of(search), rounding_node_sweeps)));
        primal->rounding_work += search->poller->work - before;
    }
    if (!subtree->objective->whole || !(uses(search, PARAM_population) || uses(search, PARAM_lns)))
        return PCOVER_OK;
    bool lasting = work_so_far(search) > PARAM_INT(params_of(search), primal_task_work);
    if (lasting && search->link->wanted > 0 && !subtree->depth && !subtree->levels) {
        TRY(delegate(search, allowed));
        return make_up_share(search);
    }
    for (;;) {
        int64_t work = round_work(search, primal->search_work);
        if ((double)primal->search_work + (double)work / 2 > allowed ||
            (search->link->wanted > 0 && subtree->levels))
            return PCOVER_OK;
        TRY(run_round(search, work));
    }
}
