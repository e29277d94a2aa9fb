#include "search/auto/prices.h"

#include <math.h>
#include <stdlib.h>

#include "bound/estimate.h"
#include "heuristic/cross.h"
#include "search/auto/tangent.h"

enum { LARGE_COMPONENT = 8000, ESTIMATE_STEPS = 90, LUCKY_CENTERS = 3 };

/* The tangents nearest to k: one with at most k centers, and one with more. One may be NULL. */
typedef struct Bracket {
    const Tangent *fewer, *more;
    const Tangent *near; /* `fewer` if there is one */
} Bracket;

static double slope_of(const Tangent *tangent) {
    return (double)tangent->line.price / (double)tangent->line.scale;
}

/* Needs a tangent. */
static Bracket bracket_of(const Planner *planner) {
    Bracket bracket = {.near = planner->tangent};
    for (const Tangent *t = planner->tangent; t < planner->tangent + planner->tangents; t++)
        if (t->count <= planner->goal->k) {
            if (!bracket.fewer || slope_of(t) < slope_of(bracket.fewer))
                bracket.fewer = t;
        } else if (!bracket.more || slope_of(t) > slope_of(bracket.more)) {
            bracket.more = t;
        }
    if (bracket.fewer || bracket.more)
        bracket.near = bracket.fewer ? bracket.fewer : bracket.more;
    return bracket;
}

static Status cross_with(Planner *planner, const int32_t *centers, int32_t count) {
    ArenaMark mark = arena_mark(&planner->scratch);
    int32_t *local;
    TRY(planner_localise(planner, centers, count, &local, &count));
    TRY(layout_cross(&planner->layout, local, count, budget_limit(planner->goal->k),
                     &planner->scratch));
    arena_release(&planner->scratch, mark);
    return PCOVER_OK;
}

/* Looks for k centers on the lowest line: between the bracket's sets, and among their equals.
 * `margin` receives what the last center that had to be added or removed was worth. */
static Status land_by_luck(Planner *planner, int64_t *margin) {
    Goal *goal = planner->goal;
    Bracket bracket = bracket_of(planner);
    TRY(planner_lay_out(planner, bracket.near->centers, bracket.near->count));
    if (bracket.fewer && bracket.more)
        TRY(cross_with(planner, bracket.more->centers, bracket.more->count));
    TRY(planner_offer(planner, 0, margin));
    int64_t missing = MIN(goal->bound, goal->enough) - planner->layout.covered;
    if (!goal_settled(goal) && (double)missing < LUCKY_CENTERS * slope_of(bracket.near))
        TRY(planner_offer(planner, SETTLING_SWEEPS, NULL));
    return PCOVER_OK;
}

Status recall_prices(Planner *planner) {
    for (int64_t i = 0; i < planner->tangents; i++)
        goal_draw(planner->goal, planner->tangent[i].line);
    return planner->tangents && !goal_settled(planner->goal) ? land_by_luck(planner, NULL)
                                                             : PCOVER_OK;
}

/* Where the two lines' sets are equally good; a whole price near it if there is one between. */
static Price price_between(const Planner *planner, Bracket bracket) {
    int64_t weight = bracket.more->covered - bracket.fewer->covered;
    int64_t count = bracket.more->count - bracket.fewer->count;
    int64_t lowest = bracket.more->line.price / bracket.more->line.scale + 1;
    int64_t highest = ceil_divide(bracket.fewer->line.price, bracket.fewer->line.scale) - 1;
    if (lowest <= highest) {
        int64_t whole = (weight + count / 2) / count;
        return (Price){MIN(MAX(whole, lowest), highest), 1};
    }
    int64_t divisor = common_divisor(weight, count);
    Price price = {weight / divisor, count / divisor};
    return (Wide)planner->run->instance->total * price.scale <= MAX_TOTAL_WEIGHT ? price
                                                                                 : (Price){0, 1};
}

/* The next price to try, or 0 if none can lower the bound at k. */
static Price next_price(const Planner *planner, int64_t margin) {
    Bracket bracket = bracket_of(planner);
    int64_t whole = bracket.near->line.price / bracket.near->line.scale;
    if (bracket.fewer && bracket.more) {
        Price price = price_between(planner, bracket);
        for (const Tangent *t = planner->tangent; t < planner->tangent + planner->tangents; t++)
            if (t->line.price == price.price && t->line.scale == price.scale)
                return (Price){0, 1};
        return price;
    }
    /* Greedy changes overstate how far the price must move, so go a little more than half way. */
    int64_t move = MAX(llabs(margin - whole) * 2 / 3, 1 + whole / 64);
    if (bracket.more)
        return (Price){whole + move, 1};
    return (Price){whole > 1 ? whole - MIN(move, whole / 2) : 0, 1};
}

/* A price that is too low leaves far larger components than need be. Where one is large, the LP
 * with the count in it says first how much higher the price should be. */
static Status raise_price(Planner *planner, const Priced *priced, Price *price) {
    const Kernel *kernel = &priced->kernel;
    const Split *split = &priced->split;
    int32_t count = planner->goal->k - kernel->taken_count;
    if (!split->members.count || count <= 0 || price->scale > 1 ||
        (split->size[split->members.count - 1] < LARGE_COMPONENT &&
         plans_with(planner, TECHNIQUE_PATIENCE)))
        return PCOVER_OK;
    Lp lp;
    Estimate estimate;
    Status status = lp_open(&lp, &kernel->cover, (Budget){count, price->price, PROHIBITIVE}, NULL,
                            0, 0, &planner->scratch);
    if (status == PCOVER_OK)
        status = estimate_open(&estimate, &lp, &planner->scratch);
    while (status == PCOVER_OK && estimate.total < ESTIMATE_STEPS)
        status = estimate_advance(&estimate, &planner->run->pulse);
    if (status == PCOVER_OK)
        price->price = MAX(price->price, llround(fmin(lp_price(&lp), 2.0 * (double)price->price)));
    lp_close(&lp);
    return status;
}

static Line lowest_line(const Planner *planner) {
    Line best = {0, 1, 0};
    double lowest = INFINITY;
    for (const Tangent *t = planner->tangent; t < planner->tangent + planner->tangents; t++) {
        double height =
            (double)t->line.base / (double)t->line.scale + slope_of(t) * planner->goal->k;
        if (height < lowest) {
            lowest = height;
            best = t->line;
        }
    }
    return best;
}

Status search_prices(Planner *planner, int64_t guess, Line *best) {
    Price price = planner->tangents ? next_price(planner, guess) : (Price){guess, 1};
    *best = (Line){0, 1, 0};
    for (bool first = true; price.price && !goal_settled(planner->goal); first = false) {
        ArenaMark mark = arena_mark(&planner->scratch);
        Priced priced;
        TRY(priced_reduce(planner, price, &priced));
        if (first && price.price > 1 &&
            !worth_splitting(planner, &priced.kernel.cover, &priced.split))
            return PCOVER_OK;
        if (!planner->tangents)
            TRY(raise_price(planner, &priced, &price));
        if (price.price != priced.price.price)
            TRY(priced_reduce(planner, price, &priced));
        TRY(priced_solve(planner, &priced));
        arena_release(&planner->scratch, mark);
        int64_t margin;
        TRY(land_by_luck(planner, &margin));
        price = next_price(planner, margin);
    }
    *best = lowest_line(planner);
    return PCOVER_OK;
}
