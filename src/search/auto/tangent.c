#include "search/auto/tangent.h"

#include <string.h>

#include "base/memory.h"
#include "search/inquiry.h"

/* Small components travel in bundles of about this size, which outweigh a message. */
enum { BUNDLE = 1000, IMPATIENT_BUNDLE = 20 };

/* A component this small is quick at any price. With this many centers the first price is mostly
 * right, and its reductions are far stronger than those under a count. */
enum { SMALL_COMPONENT = 1500, MANY_CENTERS = 150 };

typedef struct Batch {
    Planner *planner;
    const Priced *priced;
    Part *part;
    int32_t parts;
    int32_t *centers;
    int64_t shown;
} Batch;

Status priced_reduce(Planner *planner, Price price, Priced *priced) {
    priced->price = price;
    /* The balls that weigh just the price are not for the kernel, but they fill spare places. */
    TRY(planner_widen(planner, ceil_divide(price.price, price.scale)));
    TRY(planner_reduce(planner, budget_price(price.price), price.scale, NO_MARGINS,
                       &priced->kernel));
    return split_cover(&priced->kernel.cover, &planner->scratch, &priced->split);
}

bool worth_splitting(const Planner *planner, const Cover *cover, const Split *split) {
    int32_t count = split->members.count;
    if (!count || !plans_with(planner, TECHNIQUE_ONE_TREE))
        return true;
    int64_t all = lists_total(&cover->covers) + cover->candidates;
    return split->size[count - 1] < MAX(SMALL_COMPONENT, all / 2) ||
           planner->goal->k > MANY_CENTERS;
}

/* No center adds more than its whole ball, and no set covers more than there is. */
Part priced_part(Cover cover, Budget budget) {
    Wide balls = 0;
    Wide all = 0;
    for (int32_t c = 0; c < cover.candidates; c++) {
        balls += MAX(cover_ball_weight(&cover, c) - budget.below, 0);
        all += MAX(cover.own[c] - budget.below, 0);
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

static Status bundle(Batch *batch, Priced *priced) {
    Arena *arena = &batch->planner->scratch;
    Split *split = &priced->split;
    int64_t wanted = plans_with(batch->planner, TECHNIQUE_PATIENCE) ? BUNDLE : IMPATIENT_BUNDLE;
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
static Tangent assemble(const Batch *batch, const Answer *answers, int64_t *value) {
    const Kernel *kernel = &batch->priced->kernel;
    Price price = batch->priced->price;
    Tangent tangent = {
        {price.price, price.scale, kernel->offset}, batch->centers, kernel->taken_count, 0};
    memcpy(tangent.centers, kernel->taken, (size_t)kernel->taken_count * sizeof *kernel->taken);
    *value = kernel->offset;
    for (int32_t p = 0; p < batch->parts; p++) {
        tangent.line.base += MAX(answers[p].bound, 0);
        *value += MAX(answers[p].value, 0);
        for (int32_t i = 0; i < answers[p].center_count; i++)
            tangent.centers[tangent.count++] = batch->part[p].cover.origin[answers[p].centers[i]];
    }
    tangent.covered = (*value + price.price * tangent.count) / price.scale;
    return tangent;
}

/* Sheds the centers that the target can spare, and adds those that it lacks. */
static Status fit_to_target(Layout *layout, int64_t target, int64_t price) {
    int32_t count =
        layout->count - (int32_t)MIN(MAX(layout->covered - target, 0) / price, layout->count);
    for (;;) {
        TRY(layout_fit(layout, budget_limit(count), &(Pulse){0}, NULL));
        if (layout->covered >= target || layout->count < count)
            return PCOVER_OK;
        count +=
            (int32_t)MIN(ceil_divide(target - layout->covered, price), layout->cover->candidates);
    }
}

static Status review(void *context, const Answer *answers) {
    Batch *batch = context;
    Planner *planner = batch->planner;
    int64_t value;
    Tangent tangent = assemble(batch, answers, &value);
    inquiry_note_line(planner->goal->inquiry, tangent.line);
    if (value == batch->shown)
        return PCOVER_OK;
    batch->shown = value;
    TRY(planner_lay_out(planner, tangent.centers, tangent.count));
    Goal *goal = planner->goal;
    Layout *layout = &planner->layout;
    if (goal->inquiry->question.ask == ASK_FEWEST)
        TRY(fit_to_target(layout, goal->enough,
                          ceil_divide(tangent.line.price, tangent.line.scale)));
    else
        TRY(layout_fit(layout, budget_limit(goal->k), &(Pulse){0}, NULL));
    for (int32_t i = 0; i < layout->count; i++)
        batch->centers[i] = planner->heavy.origin[layout->center[i]];
    goal_preview(goal, batch->centers, layout->count, goal->bound);
    return PCOVER_OK;
}

static Status keep(Planner *planner, Tangent tangent) {
    if (!RESERVE(planner->tangent, planner->tangent_room, planner->tangents + 1))
        return PCOVER_NO_MEMORY;
    int32_t *centers = NEW(int32_t, tangent.count);
    if (!centers)
        return PCOVER_NO_MEMORY;
    tangent.centers = memcpy(centers, tangent.centers, (size_t)tangent.count * sizeof *centers);
    planner->tangent[planner->tangents++] = tangent;
    goal_draw(planner->goal, tangent.line);
    return PCOVER_OK;
}

Status priced_solve(Planner *planner, Priced *priced) {
    Arena *arena = &planner->scratch;
    int32_t components = priced->split.members.count;
    Batch batch = {planner,
                   priced,
                   TAKE(arena, Part, components),
                   0,
                   TAKE(arena, int32_t, planner->heavy.candidates),
                   -1};
    Answer *answers = TAKE(arena, Answer, components);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    TRY(bundle(&batch, priced));
    planner->run->stats.prices++;
    /* A price is a branch on the heavy layer, with all counts bounded at once. */
    planner->run->stats.implicit_branches++;
    planner->run->stats.components += batch.parts;
    if (batch.parts)
        TRY(run_parts(planner->run, batch.part, batch.parts, (Review){review, &batch}, answers));
    if (planner->run->pulse.stopped) {
        TRY(review(&batch, answers));
        return PCOVER_STOPPED;
    }
    int64_t value;
    return keep(planner, assemble(&batch, answers, &value));
}
