#include "search/lagrangian/cost_bound.h"

#include "bound/pdhg.h"
#include "bound/safe_bound.h"

/* The LP's duals prove a line, and presolve under a hard limit is sound for every lower one too. */
static Status solve_roughly(Lagrangian *master, const Kernel *kernel, Lp *lp) {
    Arena *arena = &master->scratch;
    Goal *goal = master->goal;
    SafeBound bound = {
        .reduced = TAKE(arena, Wide, (int64_t)kernel->cover.candidates + kernel->cover.elements)};
    Pdhg *pdhg = pdhg_new(lp, arena);
    if (!pdhg || !bound.reduced)
        return PCOVER_NO_MEMORY;
    PdhgProgress progress = {0};
    while (progress.iterations < PARAM_INT(master_params(master), cost_bound_steps))
        TRY(pdhg_advance(pdhg, &master->run->poller, &progress));
    master->run->poller.work += lp_safe_bound(lp, &bound);
    Wide excess = bound.value - to_fixed_point(&bound, goal->query->question.t);
    if (excess < 0)
        goal_tighten(goal, from_fixed_point(&bound, bound.value));
    else if (bound.price > 0 && excess / bound.price < goal->budget) {
        /* The line falls below the target so many units of cost short of the budget. */
        Wide spare = excess / bound.price * bound.cost_scale +
                     excess % bound.price * bound.cost_scale / bound.price;
        query_note_least_cost(goal->query, goal->budget - (int64_t)MIN(spare, goal->budget));
    }
    return PCOVER_OK;
}

Status bound_cost_by_lp(Lagrangian *master, const Kernel *kernel, double guess) {
    if (budget_is_price(kernel->budget))
        return PCOVER_OK;
    ArenaMark mark = arena_mark(&master->scratch);
    LpSetup setup = {&kernel->cover, kernel->budget, .price = guess,
                     .params = master_params(master)};
    Lp *lp;
    Status status = lp_open(&setup, &master->scratch, &lp);
    if (status == PCOVER_OK)
        status = solve_roughly(master, kernel, lp);
    lp_close(lp);
    arena_release(&master->scratch, mark);
    return status;
}
