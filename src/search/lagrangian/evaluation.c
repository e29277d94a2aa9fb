#include "search/lagrangian/evaluation.h"

#include <string.h>

#include "base/memory.h"
#include "search/goal/query.h"
#include "search/lagrangian/sample_presolve.h"

typedef struct PricedParts {
    Lagrangian *master;
    const Priced *priced;
    Part *part;
    int32_t parts;
    int32_t *centers;
    int64_t shown;
} PricedParts;

Status priced_reduce(Lagrangian *master, Multiplier price, Priced *priced) {
    priced->price = price;
    /* The balls that weigh just the price are not for the kernel, but they fill spare places. */
    TRY(lagrangian_store_balls(master, filter_at(price)));
    TRY(presolve_sample(master, price));
    BallFilter filter = {budget_price(price.price), NO_MARGINS, price.scale};
    TRY(lagrangian_reduce(master, filter, true, &priced->kernel));
    return split_cover(&priced->kernel.cover, &master->scratch, &priced->split);
}

/* No center adds more than its whole ball, and no set covers more than there is. */
Part priced_part(Cover cover, Budget budget) {
    Wide balls = 0;
    Wide all = 0;
    for (int32_t c = 0; c < cover.candidates; c++) {
        int64_t charge = charge_at(budget.below, cover_cost(&cover, c));
        balls += MAX(cover_ball_weight(&cover, c) - charge, 0);
        all += MAX(cover.own[c] - charge, 0);
    }
    for (int32_t e = 0; e < cover.elements; e++)
        all += cover.weight[e];
    return (Part){METHOD_AUTO,
                  cover,
                  budget,
                  .floor = -1,
                  .enough = PROHIBITIVE,
                  .ceiling = (int64_t)MIN(balls, all)};
}

static Status bundle(PricedParts *batch, Priced *priced) {
    Arena *arena = &batch->master->scratch;
    Split *split = &priced->split;
    int64_t wanted = PARAM_INT(master_params(batch->master), bundle_entries);
    for (int32_t last = split->members.count, first = last; last > 0; last = first) {
        for (int64_t size = 0; first > 0 && size < wanted;)
            size += split->size[--first];
        Cover cover;
        TRY(split_cut(&priced->kernel.cover, split, first, last, arena, &cover));
        batch->part[batch->parts++] = priced_part(cover, priced->kernel.budget);
    }
    return PCOVER_OK;
}

/* Puts the parts' sets together. Components are independent, so their bounds add up. */
static Evaluation assemble(const PricedParts *batch, const Answer *answers, int64_t *value) {
    const Kernel *kernel = &batch->priced->kernel;
    Multiplier price = batch->priced->price;
    Evaluation evaluation = {
        {price.price, price.scale, kernel->offset}, batch->centers, .count = kernel->taken_count};
    memcpy(evaluation.centers, kernel->taken, (size_t)kernel->taken_count * sizeof *kernel->taken);
    *value = kernel->offset;
    for (int32_t p = 0; p < batch->parts; p++) {
        evaluation.line.base += MAX(answers[p].bound, 0);
        *value += MAX(answers[p].value, 0);
        for (int32_t i = 0; i < answers[p].center_count; i++)
            evaluation.centers[evaluation.count++] =
                batch->part[p].cover.origin[answers[p].centers[i]];
    }
    evaluation.spent =
        instance_spent(batch->master->run->instance, evaluation.centers, evaluation.count);
    evaluation.covered = (*value + price.price * evaluation.spent) / price.scale;
    return evaluation;
}

/* Removes the centers that the target can spare, and adds those that it lacks. */
static Status fit_to_target(Solution *solution, int64_t target, Multiplier price) {
    const Cover *cover = solution->cover;
    int64_t spent = solution->spent;
    int64_t all = cover_total_cost(cover);
    Wide spare = (Wide)MAX(solution->covered - target, 0) * price.scale / price.price;
    int64_t limit = spent - (int64_t)MIN(spare, spent);
    for (int64_t step = 1;; step *= 2) {
        TRY(solution_fit(solution, budget_limit(limit), &(Poller){0}, NULL));
        if (solution->covered >= target || limit >= all)
            return PCOVER_OK;
        Wide lacking = (Wide)(target - solution->covered) * price.scale / price.price;
        limit += (int64_t)MIN(lacking + step, all);
    }
}

static Status review(void *context, const Answer *answers) {
    PricedParts *batch = context;
    Lagrangian *master = batch->master;
    int64_t value;
    Evaluation evaluation = assemble(batch, answers, &value);
    query_note_line(master->goal->query, evaluation.line);
    if (value == batch->shown)
        return PCOVER_OK;
    batch->shown = value;
    TRY(lagrangian_set_solution(master, evaluation.centers, evaluation.count));
    Goal *goal = master->goal;
    Solution *solution = &master->solution;
    if (goal->query->question.ask == ASK_FEWEST)
        TRY(fit_to_target(solution, goal->enough, batch->priced->price));
    else
        TRY(solution_fit(solution, budget_limit(goal->budget), &(Poller){0}, NULL));
    for (int32_t i = 0; i < solution->count; i++)
        batch->centers[i] = master->heavy.origin[solution->center[i]];
    goal_preview(goal, batch->centers, solution->count, goal->bound);
    return PCOVER_OK;
}

static Status keep(Lagrangian *master, Evaluation evaluation) {
    if (!RESERVE(master->evaluation, master->evaluation_room, master->evaluations + 1))
        return PCOVER_NO_MEMORY;
    int32_t *centers = NEW(int32_t, evaluation.count);
    if (!centers)
        return PCOVER_NO_MEMORY;
    evaluation.centers =
        memcpy(centers, evaluation.centers, (size_t)evaluation.count * sizeof *centers);
    master->evaluation[master->evaluations++] = evaluation;
    goal_add_line(master->goal, evaluation.line);
    return PCOVER_OK;
}

Status priced_solve(Lagrangian *master, Priced *priced) {
    Arena *arena = &master->scratch;
    int32_t components = priced->split.members.count;
    if (components)
        TRY(goal_admit(master->goal, &priced->kernel.cover,
                       lists_size(&priced->split.members, components - 1),
                       priced->split.size[components - 1]));
    PricedParts batch = {master,
                         priced,
                         TAKE(arena, Part, components),
                         0,
                         TAKE(arena, int32_t, master->heavy.candidates),
                         -1};
    Answer *answers = TAKE(arena, Answer, components);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(bundle(&batch, priced));
    master->run->stats.prices++;

    master->run->stats.components += batch.parts;
    if (batch.parts)
        TRY(run_parts(master->run, batch.part, batch.parts, (Review){review, &batch}, answers));
    if (master->run->poller.stopped) {
        TRY(review(&batch, answers));
        return PCOVER_STOPPED;
    }
    int64_t value;
    return keep(master, assemble(&batch, answers, &value));
}
