#include "search/inquiry.h"

#include <string.h>

#include "base/memory.h"
#include "base/numbers.h"
#include "search/auto/auto.h"
#include "search/auto/forecast.h"
#include "search/plain/plain.h"

int32_t inquiry_room(const Inquiry *inquiry) {
    int32_t candidates = inquiry->run->instance->candidates;
    return inquiry->question.ask == ASK_FEWEST ? candidates : MIN(inquiry->question.k, candidates);
}

Standing inquiry_trivial_standing(const Inquiry *inquiry, int32_t *centers) {
    const Question *question = &inquiry->question;
    if (question->ask == ASK_FEWEST)
        return (Standing){centers, 0, question->t > 0 ? -1 : inquiry->fixed_count,
                          inquiry->fixed_count + (question->t > 0)};
    int64_t open = question->k ? inquiry->run->instance->total : 0;
    return (Standing){centers, 0, inquiry->fixed_weight, inquiry->fixed_weight + open};
}

bool inquiry_settled(const Inquiry *inquiry) {
    const Standing *standing = &inquiry->run->standing;
    int64_t target = inquiry->question.t + inquiry->fixed_weight;
    if (inquiry->question.ask == ASK_DECIDE)
        return standing->objective >= target || standing->bound < target;
    if (inquiry->question.ask == ASK_CURVE && inquiry->curve_count < inquiry->question.k)
        return false;
    return standing->objective == standing->bound;
}

void inquiry_note_set(Inquiry *inquiry, const int32_t *centers, int32_t count, int64_t covered) {
    Standing *standing = &inquiry->run->standing;
    int64_t objective = covered + inquiry->fixed_weight;
    bool better = count <= inquiry->question.k && objective > standing->objective;
    if (inquiry->question.ask == ASK_FEWEST) {
        objective = (int64_t)count + inquiry->fixed_count;
        better = covered >= inquiry->question.t &&
                 (standing->objective < 0 || objective < standing->objective);
    }
    if (!better)
        return;
    standing->objective = objective;
    standing->center_count = count;
    if (count)
        memcpy(standing->centers, centers, (size_t)count * sizeof *centers);
}

void inquiry_note_bound(Inquiry *inquiry, int32_t k, int64_t bound) {
    Standing *standing = &inquiry->run->standing;
    if (inquiry->question.ask == ASK_FEWEST) {
        if (bound < inquiry->question.t)
            standing->bound = MAX(standing->bound, (int64_t)k + 1 + inquiry->fixed_count);
    } else if (k >= inquiry_room(inquiry)) {
        standing->bound = MIN(standing->bound, bound + inquiry->fixed_weight);
    }
}

void inquiry_note_line(Inquiry *inquiry, Line line) {
    int32_t k = inquiry_room(inquiry);
    if (inquiry->question.ask == ASK_FEWEST)
        k = (int32_t)MIN(line_reaches(line, inquiry->question.t) - 1, k);
    if (k >= 0)
        inquiry_note_bound(inquiry, k, line_at(line, k));
}

static Status extend_greedy(Inquiry *inquiry, int32_t count, int64_t target) {
    Greedy *greedy = &inquiry->greedy;
    Status status = greedy_extend(greedy, count, target);
    int32_t kept = MIN(greedy->count, inquiry_room(inquiry));
    inquiry_note_set(inquiry, greedy->center, kept, greedy_covered(greedy, kept));
    inquiry_note_bound(inquiry, inquiry_room(inquiry), greedy_bound(greedy, inquiry_room(inquiry)));
    return status;
}

static Status pursue_by(Method method, Inquiry *inquiry, Goal *goal) {
    switch (method) {
    case METHOD_IMPLICIT:
        return pursue_implicit(goal);
    case METHOD_EXPLICIT:
        return pursue_explicit(goal);
    case METHOD_DP:
        return pursue_dp(goal);
    default:
        return pursue_auto(goal, &inquiry->planner);
    }
}

static Status start_with_greedy(Inquiry *inquiry, Goal *goal) {
    const Greedy *greedy = &inquiry->greedy;
    TRY(extend_greedy(inquiry, goal->k, goal->enough));
    goal->center_count = MIN(goal->k, greedy->count);
    goal->covered = greedy_covered(greedy, goal->center_count);
    if (goal->center_count)
        memcpy(goal->centers, greedy->center, (size_t)goal->center_count * sizeof *goal->centers);
    if (greedy->exhausted)
        goal->enough = MIN(goal->enough, greedy->covered);
    goal_tighten(goal, greedy->exhausted ? greedy->covered : goal->bound);
    return PCOVER_OK;
}

/* The labelled DP needs no ball, and so is weighed against the others before greedy walks any. */
static Status pursue_cheapest(Inquiry *inquiry, Goal *goal) {
    if (dp_is_cheapest(goal)) {
        Status status = pursue_dp(goal);
        if (status != PCOVER_TOO_LARGE)
            return status;
        error_write(goal->run->error, "%s", "");
    }
    TRY(start_with_greedy(inquiry, goal));
    goal_tighten(goal, greedy_bound(&inquiry->greedy, goal->k));
    if (goal_settled(goal))
        return PCOVER_OK;
    return pursue_by(cheapest_branching(goal, &inquiry->greedy), inquiry, goal);
}

static Status dispatch(Inquiry *inquiry, Goal *goal) {
    const Run *run = inquiry->run;
    if (run->settings.method == METHOD_AUTO)
        return pursue_cheapest(inquiry, goal);
    /* Large balls would take longer to walk than the labelled DP takes. */
    if (run->settings.method != METHOD_DP || run->instance->problem != PROBLEM_DOMINATING ||
        run->instance->radius < 3)
        TRY(start_with_greedy(inquiry, goal));
    return pursue_by(run->settings.method, inquiry, goal);
}

/* Settles one goal, or returns PCOVER_STOPPED. Its centers last until the next. */
static Status pursue(Inquiry *inquiry, Goal *goal, int32_t k, int64_t floor, int64_t enough) {
    Run *run = inquiry->run;
    int64_t total = run->instance->total;
    *goal = (Goal){run,   &inquiry->balls,    inquiry,       k,
                   floor, MIN(enough, total), goal->centers, .bound = total};
    Status status = dispatch(inquiry, goal);
    if (status == PCOVER_TOO_LARGE && run->error && !run->error->message[0])
        return FAIL(run->error, status,
                    "the heavy balls do not fit the memory limit: raise it or lower the radius");
    if (status != PCOVER_OK || goal_settled(goal))
        return status;
    return run->pulse.stopped ? PCOVER_STOPPED
                              : FAIL(run->error, PCOVER_INTERNAL, "the search ended unsettled");
}

/* Descends from the greedy count in growing steps, and bisects once a step has failed. */
static Status answer_fewest(Inquiry *inquiry, Goal *goal) {
    const Greedy *greedy = &inquiry->greedy;
    int64_t t = inquiry->question.t;
    TRY(extend_greedy(inquiry, INT32_MAX, t));
    inquiry->infeasible = greedy->covered < t;
    if (inquiry->infeasible)
        return PCOVER_OK;
    int64_t covered = 0;
    for (int32_t i = 0; i < greedy->count; covered += greedy->gain[i++])
        goal_draw(goal, (Line){greedy->gain[i], 1, covered});
    int32_t enough = greedy->count;
    for (int64_t step = 1; inquiry->fewest < enough && !inquiry_settled(inquiry);) {
        int32_t k = (int32_t)MAX(enough - step, ((int64_t)inquiry->fewest + enough - 1) / 2);
        TRY(pursue(inquiry, goal, MAX(k, 1), t - 1, t));
        if (goal->covered >= t)
            enough = goal->center_count;
        else
            inquiry->fewest = MAX(inquiry->fewest, goal->k + 1);
        step = MIN(2 * step, enough);
    }
    return PCOVER_OK;
}

static Status answer_curve(Inquiry *inquiry, Goal *goal) {
    int32_t last = inquiry->question.k;
    if (inquiry->run->settings.method != METHOD_DP)
        TRY(extend_greedy(inquiry, last, INT64_MAX));
    if (!RESERVE(inquiry->curve, inquiry->curve_room, last))
        return PCOVER_NO_MEMORY;
    for (int32_t k = 1; inquiry->curve_count < last; k += k < last) {
        bool flat = k > 1 && (goal->covered == goal->enough || k > inquiry_room(inquiry));
        if (!flat)
            TRY(pursue(inquiry, goal, k, -1, INT64_MAX));
        inquiry->curve[inquiry->curve_count++] = goal->covered;
    }
    if (last)
        inquiry_note_bound(inquiry, last, goal->covered);
    return PCOVER_OK;
}

static Status weigh(void *run, const int32_t *candidates, int32_t count, int64_t *weights) {
    return run_weigh(run, candidates, count, weights);
}

static Status answer(Inquiry *inquiry) {
    Run *run = inquiry->run;
    const Question *question = &inquiry->question;
    inquiry->balls = (Balls){.instance = run->instance,
                             .scale = {weigh, run},
                             .pulse = &run->pulse,
                             .memory_limit = run->settings.memory_limit};
    TRY(balls_open(&inquiry->balls, &inquiry->arena));
    inquiry->greedy.balls = &inquiry->balls;
    int32_t room = inquiry_room(inquiry);
    Goal goal = {run, .inquiry = inquiry, .centers = TAKE(&inquiry->arena, int32_t, room)};
    if (!goal.centers)
        return PCOVER_NO_MEMORY;
    switch (question->ask) {
    case ASK_DECIDE:
        return pursue(inquiry, &goal, room, question->t - 1, question->t);
    case ASK_MOST:
        return pursue(inquiry, &goal, room, -1, INT64_MAX);
    case ASK_FEWEST:
        return answer_fewest(inquiry, &goal);
    default:
        return answer_curve(inquiry, &goal);
    }
}

Status inquiry_answer(Inquiry *inquiry) {
    Status status = inquiry_settled(inquiry) ? PCOVER_OK : answer(inquiry);
    return status == PCOVER_STOPPED ? PCOVER_OK : status;
}

void inquiry_free(Inquiry *inquiry) {
    planner_free(inquiry->planner);
    greedy_free(&inquiry->greedy);
    arena_free(&inquiry->arena);
    free(inquiry->curve);
}
