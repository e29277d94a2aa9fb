#include "dp/frontier/penalties.h"

#include <math.h>

#include "base/assert.h"
#include "model/unfold.h"

/* The fixed point gives the price so many bits, unless the total weight would get more. */
enum { PRICE_BITS = 20, TOTAL_BITS = 46 };
/* A sum of as many as a frontier has elements must not overflow. */
#define MAX_PENALTY (INT64_C(1) << 51)

static Wide scaled(const FrontierPenalties *penalties, int64_t amount) {
    return (Wide)amount * (INT64_C(1) << penalties->fraction_bits);
}

static int64_t cut_off(Wide amount, int64_t most) {
    return (int64_t)MIN(amount, most);
}

static Wide price_of(const FrontierPenalties *penalties, int32_t candidate) {
    return (Wide)penalties->price * cover_cost(&penalties->cover, candidate);
}

static void set_price(FrontierPenalties *penalties, const FrontierProblem *problem) {
    Budget budget = problem->budget;
    double price = fmin(fmax(problem->price, (double)budget.below), (double)budget.above);
    double total = 1 + (double)cover_total_weight(problem->cover);
    penalties->fraction_bits =
        MAX(MIN(PRICE_BITS - ilogb(price + 1), TOTAL_BITS - ilogb(total)), 0);
    Wide near = llround(ldexp(price, penalties->fraction_bits));
    penalties->price =
        (int64_t)MIN(MAX(near, scaled(penalties, budget.below)), scaled(penalties, budget.above));
    penalties->limited = !budget_is_price(budget);
    penalties->limit = budget.limit;
}

/* The DP takes a center only for an element. At a price that loses nothing, unless its own weight
 * exceeds the price. Under a limit, set_rates makes up for those that it leaves out, and does so
 * generously enough to spoil the bound unless their own weights are well below the price. */
static bool needs_element(const FrontierPenalties *penalties, int32_t candidate) {
    return scaled(penalties, penalties->cover.own[candidate]) * (penalties->limited ? 2 : 1) >
           price_of(penalties, candidate);
}

static Status add_own_elements(FrontierPenalties *penalties, Arena *arena) {
    bool *wanted = TAKE(arena, bool, penalties->cover.candidates);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < penalties->cover.candidates; c++)
        wanted[c] = needs_element(penalties, c);
    return cover_unfold(&penalties->cover, wanted, arena);
}

static Wide ball_dual(const Cover *cover, int32_t candidate, const int64_t *dual) {
    Wide sum = 0;
    EACH (e, &cover->covers, candidate)
        sum += dual[*e];
    return sum;
}

static bool is_out(const FrontierProblem *problem, int32_t candidate) {
    return problem->choice && problem->choice[candidate] == CHOICE_OUT;
}

/* Rounds the duals, and lowers them until they are feasible. */
static void fit_duals(const FrontierPenalties *penalties, const FrontierProblem *problem,
                      int64_t *dual) {
    const Cover *cover = &penalties->cover;
    double unit = ldexp(1, penalties->fraction_bits);
    for (int32_t e = 0; e < cover->elements; e++) {
        double guess = e < problem->cover->elements ? problem->dual[e] : (double)cover->weight[e];
        guess = fmin(guess * unit + 0.5, 0x1p62);
        dual[e] = guess > 0 ? cut_off(scaled(penalties, cover->weight[e]), (int64_t)guess) : 0;
    }
    for (int32_t c = 0; c < cover->candidates; c++) {
        int64_t room =
            cut_off(price_of(penalties, c) - scaled(penalties, cover->own[c]), INT64_MAX);
        Wide sum = ball_dual(cover, c, dual);
        if (sum > room && !is_out(problem, c))
            EACH (e, &cover->covers, c)
                dual[*e] = (int64_t)((Wide)dual[*e] * room / sum);
    }
}

/* Budget that a set leaves could buy centers for their own weight alone, so it is credited at the
 * best such rate. That can only raise the bound. */
static void set_rates(FrontierPenalties *penalties, Budget budget) {
    const Cover *cover = &penalties->cover;
    Wide credit = scaled(penalties, budget.below);
    for (int32_t c = 0; penalties->limited && c < cover->candidates; c++) {
        int64_t cost = cover_cost(cover, c);
        credit = MAX(credit, (scaled(penalties, cover->own[c]) + cost - 1) / cost);
    }
    penalties->under_rate = (int64_t)(penalties->price - credit);
    penalties->over_rate = cut_off(scaled(penalties, budget.above) - penalties->price, MAX_PENALTY);
}

Status frontier_penalties(const FrontierProblem *problem, Arena *arena,
                          FrontierPenalties *penalties) {
    *penalties = (FrontierPenalties){.cover = *problem->cover};
    const Cover *cover = &penalties->cover;
    ASSERT(problem->budget.limit >= 0);
    set_price(penalties, problem);
    if (penalties->limited && cover_total_cost(cover) > INT32_MAX)
        return PCOVER_TOO_LARGE;
    TRY(add_own_elements(penalties, arena));
    int64_t *dual = penalties->overlap = TAKE(arena, int64_t, cover->elements);
    penalties->miss = TAKE(arena, int64_t, cover->elements);
    penalties->slack = TAKE(arena, int64_t, cover->candidates);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    fit_duals(penalties, problem, dual);
    penalties->relaxed =
        (penalties->price - scaled(penalties, problem->budget.below)) * problem->budget.limit;
    for (int32_t e = 0; e < cover->elements; e++)
        penalties->relaxed += scaled(penalties, cover->weight[e]) - dual[e];
    int64_t gap = penalties->gap = frontier_gap(penalties, problem->known);
    if (gap == MAX_PENALTY)
        return PCOVER_TOO_LARGE;
    for (int32_t c = 0; c < cover->candidates; c++)
        penalties->slack[c] =
            is_out(problem, c) ? gap
                               : cut_off(price_of(penalties, c) - scaled(penalties, cover->own[c]) -
                                             ball_dual(cover, c, dual),
                                         gap);
    for (int32_t e = 0; e < cover->elements; e++) {
        penalties->miss[e] = cut_off(scaled(penalties, cover->weight[e]) - dual[e], gap);
        penalties->overlap[e] = MIN(dual[e], gap);
    }
    set_rates(penalties, problem->budget);
    return PCOVER_OK;
}

int64_t frontier_gap(const FrontierPenalties *penalties, int64_t value) {
    return cut_off(MAX(penalties->relaxed - scaled(penalties, value + 1) + 1, 0), MAX_PENALTY);
}

int64_t frontier_value(const FrontierPenalties *penalties, int64_t penalty) {
    return cut_off((penalties->relaxed - penalty) >> penalties->fraction_bits, INT64_MAX);
}

int64_t frontier_cost_penalty(const FrontierPenalties *penalties, int64_t spent) {
    Wide excess = (Wide)spent - penalties->limit;
    return cut_off(excess * (excess < 0 ? -penalties->under_rate : penalties->over_rate),
                   penalties->gap);
}
