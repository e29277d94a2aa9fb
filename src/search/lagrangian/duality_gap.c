#include "search/lagrangian/duality_gap.h"

#include <string.h>

#include "search/lagrangian/evaluation.h"
#include "search/lagrangian/knapsack.h"
#include "search/lagrangian/splitting.h"

/* The costs that are still to be looked at in a component: those from `first` to `last`, all up to
 * them, or all from them on. A set that covers no more than `beaten` has a cheaper equal. */
typedef struct CostRange {
    int32_t component;
    int32_t direction; /* 0, -1 or +1; only with 0 do `first` and `last` differ */
    int64_t first, last, beaten;
} CostRange;

typedef struct CountBranching {
    Lagrangian *master;
    Line line;
    Kernel kernel; /* its weights are scaled */
    int32_t components;
    Cover *cover;
    int64_t *best;       /* each component's greatest priced value */
    int64_t *total_cost; /* of each component */
    Profile *profile;
    int64_t ceiling; /* of the line at the budget, scaled */

    CostRange *open, *next;
    int64_t open_count, next_count, room;
    Part *part;
    Answer *answer;
} CountBranching;

static int64_t gap_of(const CountBranching *branching) {
    return branching->ceiling - branching->line.scale * (goal_cutoff(branching->master->goal) + 1);
}

static int64_t charge(const CountBranching *branching, int64_t cost) {
    return charge_at(branching->line.price, cost);
}

/* Unless the range runs down, a set that costs less than its first is charged for that much. */
static int64_t prepaid(const CountBranching *branching, CostRange range) {
    return range.direction < 0 ? 0 : charge(branching, range.first);
}

static Part part_for(const CountBranching *branching, CostRange range) {
    int64_t price = branching->line.price;
    Budget budget = {range.last, range.direction < 0 ? price : 0,
                     range.direction > 0 ? price : PROHIBITIVE};
    int64_t least = branching->best[range.component] + prepaid(branching, range);
    return (Part){METHOD_AUTO,
                  branching->cover[range.component],
                  budget,
                  .floor = MAX(least - gap_of(branching) - 1, range.beaten),
                  .enough = PROHIBITIVE,
                  .ceiling = least + charge(branching, range.last - range.first)};
}

static void enqueue(CountBranching *branching, CostRange range) {
    int64_t total = branching->total_cost[range.component];
    if (range.first < 0 || range.first > MIN(range.last, total))
        return;
    range.last = MIN(range.last, total);
    branching->next[branching->next_count++] = range;
}

/* Counts go one by one, so that all are searched at once. */
static void enqueue_between(CountBranching *branching, CostRange range, int32_t order) {
    if (branching->kernel.cover.cost) {
        enqueue(branching, range);
        return;
    }
    for (int64_t i = 0; i <= range.last - range.first; i++) {
        int64_t count = order < 0 ? range.last - i : range.first + i;
        enqueue(branching, (CostRange){range.component, 0, count, count, -1});
    }
}

/* The costs above a set's. An upward range would find that set again as long as it is within the
 * gap, so with costs it starts beyond that. */
static void enqueue_above(CountBranching *branching, int32_t component, int64_t cost,
                          int64_t loss) {
    int64_t next = cost + 1;
    if (branching->kernel.cover.cost) {
        int64_t covered = branching->best[component] - loss + charge(branching, cost);
        next += MAX(gap_of(branching) - loss, 0) / branching->line.price;
        enqueue(branching, (CostRange){component, 0, cost + 1, next - 1, covered});
    }
    enqueue(branching, (CostRange){component, +1, next, next, -1});
}

/* A range's best set splits it at that set's cost. */
static Status record(CountBranching *branching, CostRange range, const Answer *answer) {
    if (answer->center_count < 0)
        return PCOVER_OK;
    int32_t i = range.component;
    int64_t cost = cover_spent(&branching->cover[i], answer->centers, answer->center_count);
    int64_t loss = branching->best[i] - (answer->value - prepaid(branching, range));
    if (range.direction >= 0)
        cost = MAX(cost, range.first);
    if (!range.direction)
        loss += charge(branching, cost - range.first);
    TRY(profile_add(&branching->profile[i], &branching->cover[i], cost, loss, answer->centers,
                    answer->center_count, &branching->master->scratch));
    if (range.direction < 0) {
        int64_t covered = answer->value + charge(branching, cost);
        enqueue_between(branching, (CostRange){i, 0, cost + 1, range.last, covered}, -1);
        enqueue(branching, (CostRange){i, -1, cost - 1, cost - 1, -1});
    } else if (range.direction > 0) {
        enqueue_between(branching, (CostRange){i, 0, range.first, cost - 1, -1}, +1);
        enqueue_above(branching, i, cost, loss);
    } else {
        /* No cheaper set covers more, so to be within the gap it must save the rest of the loss. */
        range.last = cost - MAX(ceil_divide(loss - gap_of(branching), branching->line.price), 1);
        enqueue(branching, range);
    }
    return PCOVER_OK;
}

/* Costs that the other components cannot make up for are of no use: a set of interest fits the
 * budget, and leaves less of it unused than the gap is worth. */
static void drop_out_of_reach(CountBranching *branching, int64_t *reach[2]) {
    const CostRange *end = branching->next + branching->next_count;
    for (int32_t i = 0; i < branching->components; i++) {
        reach[0][i] = branching->profile[i].least;
        reach[1][i] = branching->profile[i].most;
    }
    for (const CostRange *range = branching->next; range < end; range++) {
        int32_t i = range->component;
        reach[0][i] = MIN(reach[0][i], range->direction < 0 ? 0 : range->first);
        reach[1][i] =
            MAX(reach[1][i], range->direction > 0 ? branching->total_cost[i] : range->last);
    }
    int64_t least = 0;
    int64_t most = 0;
    for (int32_t i = 0; i < branching->components; i++) {
        least += reach[0][i];
        most += reach[1][i];
    }
    int64_t limit = branching->kernel.budget.limit;
    int64_t unused = gap_of(branching) / branching->line.price;
    branching->open_count = 0;
    for (const CostRange *range = branching->next; range < end; range++) {
        bool too_much = range->first + least - reach[0][range->component] > limit;
        bool too_little = range->last + most - reach[1][range->component] < limit - unused;
        if (!(too_much && range->direction >= 0) && !(too_little && range->direction <= 0))
            branching->open[branching->open_count++] = *range;
    }
    branching->next_count = 0;
}

/* Keeps the open ranges. */
static Status make_room(CountBranching *branching, int64_t ranges) {
    Arena *arena = &branching->master->scratch;
    if (ranges <= branching->room)
        return PCOVER_OK;
    const CostRange *open = branching->open;
    branching->room = ranges = MAX(ranges, 2 * branching->room);
    branching->open = TAKE(arena, CostRange, ranges);
    branching->next = TAKE(arena, CostRange, ranges);
    branching->part = TAKE(arena, Part, ranges);
    branching->answer = TAKE(arena, Answer, ranges);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    if (open)
        memcpy(branching->open, open, (size_t)branching->open_count * sizeof *open);
    return PCOVER_OK;
}

static Status run_all(CountBranching *branching, int64_t count) {
    Run *run = branching->master->run;
    TRY(run_parts(run, branching->part, (int32_t)count, (Review){0}, branching->answer));
    return run->poller.stopped ? PCOVER_STOPPED : PCOVER_OK;
}

static Status price_components(CountBranching *branching) {
    for (int32_t i = 0; i < branching->components; i++)
        branching->part[i] = priced_part(branching->cover[i], budget_price(branching->line.price));
    TRY(run_all(branching, branching->components));
    branching->ceiling =
        branching->kernel.offset + charge(branching, branching->kernel.budget.limit);
    for (int32_t i = 0; i < branching->components; i++)
        branching->ceiling += branching->best[i] = branching->answer[i].value;
    for (int32_t i = 0; i < branching->components; i++) {
        const Answer *answer = &branching->answer[i];
        int64_t cost = cover_spent(&branching->cover[i], answer->centers, answer->center_count);
        TRY(profile_add(&branching->profile[i], &branching->cover[i], cost, 0, answer->centers,
                        answer->center_count, &branching->master->scratch));
        enqueue(branching, (CostRange){i, -1, cost - 1, cost - 1, -1});
        enqueue_above(branching, i, cost, 0);
    }
    return PCOVER_OK;
}

static Status offer_best_combination(CountBranching *branching, int32_t *centers) {
    Lagrangian *master = branching->master;
    const Kernel *kernel = &branching->kernel;
    Combination combination = {branching->profile,
                               branching->components,
                               kernel->budget.limit,
                               branching->line.price,
                               gap_of(branching),
                               centers + kernel->taken_count,
                               -1};
    for (int32_t i = 0; i < kernel->taken_count; i++)
        centers[i] = kernel->taken[i];
    ArenaMark mark = arena_mark(&master->scratch);
    Status status =
        kernel->cover.cost
            ? combine_by_knapsack(&combination, PARAM_INT(master_params(master), knapsack_states),
                                  &master->run->poller, &master->scratch)
            : combine_by_convolution(&combination, &master->scratch);
    arena_release(&master->scratch, mark);
    if (combination.count >= 0)
        goal_offer(master->goal, centers, kernel->taken_count + combination.count);
    return status;
}

static Status branch_on_costs(CountBranching *branching) {
    Lagrangian *master = branching->master;
    Goal *goal = master->goal;
    int64_t *reach[2] = {TAKE(&master->scratch, int64_t, branching->components),
                         TAKE(&master->scratch, int64_t, branching->components)};
    int32_t *centers = TAKE(&master->scratch, int32_t, goal->k);
    if (master->scratch.failed)
        return PCOVER_NO_MEMORY;
    TRY(price_components(branching));
    goal_tighten(goal, floor_divide(branching->ceiling, branching->line.scale));
    while (!goal_settled(goal)) {
        Status status = offer_best_combination(branching, centers);
        if (status != PCOVER_OK)
            return status == PCOVER_TOO_LARGE ? PCOVER_OK : status;
        drop_out_of_reach(branching, reach);
        if (!branching->open_count && goal->covered < goal->enough)
            goal_tighten(goal, goal_cutoff(goal));
        if (goal_settled(goal))
            break;
        /* With costs a range splits into three at most; without, no two ranges share a count. */
        TRY(make_room(branching, branching->kernel.cover.cost ? 3 * branching->open_count : 0));
        for (int64_t i = 0; i < branching->open_count; i++)
            branching->part[i] = part_for(branching, branching->open[i]);
        master->run->stats.implicit_branches += branching->open_count;
        TRY(run_all(branching, branching->open_count));
        for (int64_t i = 0; i < branching->open_count; i++)
            TRY(record(branching, branching->open[i], &branching->answer[i]));
    }
    return PCOVER_OK;
}

Status close_duality_gap(Lagrangian *master, Line line) {
    Arena *arena = &master->scratch;
    CountBranching branching = {master, line, .components = 0};
    TRY(lagrangian_reduce(master, filter_under(master->goal, line), true, &branching.kernel));
    const Cover *cover = &branching.kernel.cover;
    Budget budget = branching.kernel.budget;
    Split split;
    TRY(split_cover(cover, arena, &split));
    int32_t count = branching.components = split.members.count;
    if (budget.above < PROHIBITIVE || !budget.limit || count < 2 ||
        charge(&branching, budget.limit) >= PROHIBITIVE / 2 ||
        !worth_splitting(master, cover, &split))
        return PCOVER_OK;
    branching.cover = TAKE(arena, Cover, count);
    branching.best = TAKE(arena, int64_t, count);
    branching.total_cost = TAKE(arena, int64_t, count);
    branching.profile = TAKE_ZEROED(arena, Profile, count);
    TRY(make_room(&branching, (int64_t)cover->candidates + 2 * (int64_t)count));
    for (int32_t i = 0; i < count; i++) {
        TRY(split_cut(cover, &split, i, i + 1, arena, &branching.cover[i]));
        branching.total_cost[i] = cover_total_cost(&branching.cover[i]);
    }
    master->run->stats.landings++;
    return branch_on_costs(&branching);
}
