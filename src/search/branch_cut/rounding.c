#include "search/branch_cut/rounding.h"

#include "heuristic/anneal.h"

/* The core problem has the candidates that the LP uses or finds nearly worth their price. A good
 * set has few others, and presolve leaves little of the core. Returns its share of the entries. */
static double choose_core(const Search *search, const Subtree *subtree, Choice *choice) {
    const Cover *cover = &subtree->kernel.cover;
    const Lp *lp = subtree->tree->lp;
    double slack = PARAM_REAL(search->params, rounding_core_slack) * lp_price(lp) / lp_unit(lp);
    int64_t entries = 0;
    for (int32_t c = 0; c < cover->candidates; c++) {
        bool inside =
            subtree->x[c] > 0 || subtree->reduced[c] <= slack * (double)cover_cost(cover, c);
        choice[c] = inside ? CHOICE_FREE : CHOICE_OUT;
        entries += inside ? lists_size(&cover->covers, c) : 0;
    }
    return (double)entries / (double)MAX(lists_total(&cover->covers), 1);
}

/* `core` names the subtree's candidates by their indices. It is all of them unless that pays. */
static Status open_core(Search *search, const Subtree *subtree, int64_t sweeps, Kernel *core) {
    Cover cover = subtree->kernel.cover;
    cover.origin = NULL;
    Choice *choice = TAKE(search->arena, Choice, cover.candidates);
    if (!choice)
        return PCOVER_NO_MEMORY;
    if (sweeps &&
        choose_core(search, subtree, choice) <= PARAM_REAL(search->params, rounding_core_share))
        return reduce(&(Reduction){&cover, choice, subtree->kernel.budget, NO_MARGINS,
                                   search->poller, &(Stats){0}, .params = search->params},
                      search->arena, core);
    *core = (Kernel){.cover = cover,
                     .budget = subtree->kernel.budget,
                     .taken = TAKE(search->arena, int32_t, cover.candidates)};
    return core->taken ? PCOVER_OK : PCOVER_NO_MEMORY;
}

static Status round_and_offer(Search *search, const Subtree *subtree, int64_t sweeps) {
    Kernel core;
    Solution solution;
    TRY(open_core(search, subtree, sweeps, &core));
    TRY(solution_open(&solution, &core.cover, search->arena));
    double *x = TAKE(search->arena, double, core.cover.candidates);
    if (!x)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < core.cover.candidates; c++)
        x[c] = subtree->x[cover_origin(&core.cover, c)];
    int64_t enough =
        subtree->objective->whole ? MIN(subtree->bound, search->part->enough) : subtree->bound;
    Annealing annealing = {core.budget,
                           sweeps * anneal_sweep(&core.cover),
                           PARAM_REAL(search->params, anneal_rounding_heat),
                           enough - subtree->kernel.offset - core.offset,
                           &search->state->random,
                           .poller = search->poller,
                           .params = search->params};
    Status status = anneal_rounded(&solution, x, &annealing, search->arena);
    if (status == PCOVER_NO_MEMORY)
        return status;
    for (int32_t i = 0; i < solution.count; i++)
        core.taken[core.taken_count++] = cover_origin(&core.cover, solution.center[i]);
    TRY(subtree_offer(search, subtree, core.taken, core.taken_count,
                      core.offset + solution_value(&solution, core.budget)));
    return status;
}

Status round_lp(Search *search, const Subtree *subtree, int64_t sweeps) {
    ArenaMark mark = arena_mark(search->arena);
    Status status = round_and_offer(search, subtree, sweeps);
    arena_release(search->arena, mark);
    return status;
}
