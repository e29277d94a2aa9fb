#include "search/lagrangian/multiplier.h"

#include <math.h>
#include <stdlib.h>

#include "bound/pdhg.h"
#include "heuristic/partition_crossover.h"
#include "search/lagrangian/evaluation.h"
#include "search/lagrangian/splitting.h"

/* The evaluations nearest to the budget: one within it, and one beyond. One may be NULL. */
typedef struct Bracket {
    const Evaluation *fewer, *more;
    const Evaluation *near; /* `fewer` if there is one */
} Bracket;

static double slope_of(const Evaluation *evaluation) {
    return (double)evaluation->line.price / (double)evaluation->line.scale;
}

/* Needs an evaluation. */
static Bracket bracket_of(const Lagrangian *master) {
    Bracket bracket = {.near = master->evaluation};
    for (const Evaluation *t = master->evaluation; t < master->evaluation + master->evaluations;
         t++)
        if (t->spent <= master->goal->budget) {
            if (!bracket.fewer || slope_of(t) < slope_of(bracket.fewer))
                bracket.fewer = t;
        } else if (!bracket.more || slope_of(t) > slope_of(bracket.more)) {
            bracket.more = t;
        }
    if (bracket.fewer || bracket.more)
        bracket.near = bracket.fewer ? bracket.fewer : bracket.more;
    return bracket;
}

static Status cross_with(Lagrangian *master, const int32_t *centers, int32_t count) {
    ArenaMark mark = arena_mark(&master->scratch);
    int32_t *local;
    TRY(lagrangian_local_indices(master, centers, count, &local, &count));
    TRY(partition_crossover(&master->solution, local, count, budget_limit(master->goal->budget),
                            &master->scratch));
    arena_release(&master->scratch, mark);
    return PCOVER_OK;
}

/* Looks for a set on the lowest line: between the bracket's sets, and among their equals.
 * `margin` receives what the last center that had to be added or removed was worth. */
static Status repair_best_sets(Lagrangian *master, int64_t *margin) {
    Goal *goal = master->goal;
    Bracket bracket = bracket_of(master);
    TRY(lagrangian_set_solution(master, bracket.near->centers, bracket.near->count));
    if (bracket.fewer && bracket.more)
        TRY(cross_with(master, bracket.more->centers, bracket.more->count));
    TRY(lagrangian_offer(master, 0, margin));
    int64_t missing = MIN(goal->bound, goal->enough) - master->solution.covered;
    const Evaluation *near = bracket.near;
    double center = slope_of(near) * (near->count ? (double)near->spent / near->count : 1);
    if (!goal_settled(goal) &&
        (double)missing < PARAM_REAL(master_params(master), master_anneal_centers) * center)
        TRY(lagrangian_offer(master, PARAM_INT(master_params(master), master_sweeps), NULL));
    return PCOVER_OK;
}

Status reuse_evaluations(Lagrangian *master) {
    for (int64_t i = 0; i < master->evaluations; i++)
        goal_add_line(master->goal, master->evaluation[i].line);
    return master->evaluations && !goal_settled(master->goal) ? repair_best_sets(master, NULL)
                                                              : PCOVER_OK;
}

Multiplier multiplier_near(const Lagrangian *master, double value) {
    int64_t finest = MAX_TOTAL_WEIGHT / master->run->instance->total;
    double resolution = (double)PARAM_INT(master_params(master), multiplier_resolution);
    int64_t scale = 1;
    while (value * (double)scale < resolution && 2 * scale <= finest)
        scale *= 2;
    return (Multiplier){llround(fmin(value * (double)scale, MAX_TOTAL_WEIGHT)), scale};
}

static double height_of(const Lagrangian *master, const Evaluation *evaluation) {
    return (double)evaluation->line.base / (double)evaluation->line.scale +
           slope_of(evaluation) * (double)master->goal->budget;
}

/* With costs the dual has many breakpoints, so it is solved only roughly: by growing steps until
 * the budget is bracketed, and then by secant steps. No line lies below the chord of the bracket.
 */
static Multiplier next_with_costs(const Lagrangian *master, Bracket bracket) {
    const Params *params = master_params(master);
    const Goal *goal = master->goal;
    const Evaluation *fewer = bracket.fewer;
    const Evaluation *more = bracket.more;
    double slope = slope_of(bracket.near);
    double step =
        1 + fmin(PARAM_REAL(params, multiplier_step) * exp2((double)master->evaluations - 1), 1);
    if (!fewer)
        return multiplier_near(master, slope * step);
    if (!more)
        return multiplier_near(master, slope * (double)goal->budget < 1 ? 0 : slope / step);
    slope = (double)(more->covered - fewer->covered) / (double)(more->spent - fewer->spent);
    double chord = (double)fewer->covered + slope * (double)(goal->budget - fewer->spent);
    double lowest = fmin(height_of(master, fewer), height_of(master, more));
    if (lowest - chord <=
        PARAM_REAL(params, multiplier_tolerance) * (lowest - (double)goal_cutoff(goal) - 1))
        return (Multiplier){0, 1};
    int64_t finest = MAX_TOTAL_WEIGHT / master->run->instance->total;
    /* The secant is taken finely enough to lie strictly inside the bracket. */
    double room = fmin(slope - slope_of(more), slope_of(fewer) - slope);
    Multiplier price = multiplier_near(master, slope);
    while (room > 0 && room * (double)price.scale < 4 && 2 * price.scale <= finest)
        price.scale *= 2;
    price.price = llround(fmin(slope * (double)price.scale, MAX_TOTAL_WEIGHT));
    return room > 1e-9 * slope ? price : (Multiplier){0, 1};
}

/* Price 0 in place of a multiplier that has been evaluated. */
static Multiplier if_new(const Lagrangian *master, Multiplier price) {
    for (const Evaluation *t = master->evaluation; t < master->evaluation + master->evaluations;
         t++)
        if ((Wide)t->line.price * price.scale == (Wide)price.price * t->line.scale)
            return (Multiplier){0, 1};
    return price;
}

/* The secant step: the multiplier at which both sets are equally good, or a whole one near it. */
static Multiplier multiplier_between(const Lagrangian *master, Bracket bracket) {
    int64_t weight = bracket.more->covered - bracket.fewer->covered;
    int64_t count = bracket.more->count - bracket.fewer->count;
    int64_t lowest = bracket.more->line.price / bracket.more->line.scale + 1;
    int64_t highest = ceil_divide(bracket.fewer->line.price, bracket.fewer->line.scale) - 1;
    if (lowest <= highest) {
        int64_t whole = (weight + count / 2) / count;
        return (Multiplier){MIN(MAX(whole, lowest), highest), 1};
    }
    int64_t divisor = common_divisor(weight, count);
    Multiplier price = {weight / divisor, count / divisor};
    return (Wide)master->run->instance->total * price.scale <= MAX_TOTAL_WEIGHT
               ? price
               : (Multiplier){0, 1};
}

/* The next multiplier to try, or 0 if none can lower the bound. */
static Multiplier next_multiplier(const Lagrangian *master, int64_t margin) {
    Bracket bracket = bracket_of(master);
    int64_t whole = bracket.near->line.price / bracket.near->line.scale;
    if (master->run->instance->cost)
        return if_new(master, next_with_costs(master, bracket));
    if (bracket.fewer && bracket.more)
        return if_new(master, multiplier_between(master, bracket));
    /* Greedy changes overstate how far the price must move, so go a little more than half way. */
    int64_t move = MAX(llabs(margin - whole) * 2 / 3, 1 + whole / 64);
    if (bracket.more)
        return (Multiplier){whole + move, 1};
    return (Multiplier){whole > 1 ? whole - MIN(move, whole / 2) : 0, 1};
}

/* A multiplier that is too low leaves far larger components than need be. Where one is large, the
 * dual of the budget in the LP says first how much higher it should be. */
static Status raise_multiplier(Lagrangian *master, const Priced *priced, Multiplier *price) {
    const Kernel *kernel = &priced->kernel;
    const Split *split = &priced->split;
    const Instance *instance = master->run->instance;
    int64_t left =
        master->goal->budget - instance_spent(instance, kernel->taken, kernel->taken_count);
    if (!split->members.count || left <= 0 ||
        (instance->cost ? price->price == 1 : price->scale > 1) ||
        split->size[split->members.count - 1] <
            PARAM_INT(master_params(master), multiplier_lp_entries))
        return PCOVER_OK;
    Lp *lp;
    Pdhg *pdhg = NULL;
    PdhgProgress now = {0};
    Status status = lp_open(&(LpSetup){&kernel->cover, (Budget){left, price->price, PROHIBITIVE},
                                       .params = master_params(master)},
                            &master->scratch, &lp);
    if (status == PCOVER_OK && !(pdhg = pdhg_new(lp, &master->scratch)))
        status = PCOVER_NO_MEMORY;
    while (status == PCOVER_OK &&
           now.iterations < PARAM_INT(master_params(master), multiplier_lp_steps))
        status = pdhg_advance(pdhg, &master->run->poller, &now);
    if (status == PCOVER_OK)
        price->price = MAX(price->price, llround(fmin(lp_price(lp), 2.0 * (double)price->price)));
    lp_close(lp);
    return status;
}

static Line lowest_line(const Lagrangian *master) {
    Line best = {0, 1, 0};
    double lowest = INFINITY;
    for (const Evaluation *t = master->evaluation; t < master->evaluation + master->evaluations;
         t++) {
        double height = height_of(master, t);
        if (height < lowest) {
            lowest = height;
            best = t->line;
        }
    }
    return best;
}

Status search_multipliers(Lagrangian *master, Multiplier guess, Line *best) {
    Multiplier price = master->evaluations ? next_multiplier(master, guess.price) : guess;
    *best = (Line){0, 1, 0};
    bool whole = false;
    if (price.price > 1 && !goal_settled(master->goal))
        TRY(predict_one_component(master, price, &whole));
    if (whole)
        return PCOVER_OK;
    for (bool first = true; price.price && !goal_settled(master->goal); first = false) {
        ArenaMark mark = arena_mark(&master->scratch);
        Priced priced;
        TRY(priced_reduce(master, price, &priced));
        if (first && price.price > 1 &&
            !worth_splitting(master, &priced.kernel.cover, &priced.split))
            return PCOVER_OK;
        if (master->scratch.failed)
            return PCOVER_NO_MEMORY;
        if (!master->evaluations)
            TRY(raise_multiplier(master, &priced, &price));
        if (price.price != priced.price.price)
            TRY(priced_reduce(master, price, &priced));
        TRY(priced_solve(master, &priced));
        arena_release(&master->scratch, mark);
        int64_t margin;
        TRY(repair_best_sets(master, &margin));
        price = next_multiplier(master, margin);
    }
    *best = lowest_line(master);
    return PCOVER_OK;
}
