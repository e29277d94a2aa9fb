#include "search/solve.h"

#include "base/clock.h"
#include "base/memory.h"
#include "search/inquiry.h"
#include "search/recount.h"

/* The instance as the methods see it: what the fixed centers cover weighs nothing. */
static Status set_fixed_aside(const Instance *instance, Arena *arena, Instance *rest) {
    *rest = *instance;
    if (!instance->fixed_count)
        return PCOVER_OK;
    rest->fixed = NULL;
    rest->fixed_count = 0;
    rest->weight = TAKE(arena, int64_t, instance->elements);
    ArenaMark mark = arena_mark(arena);
    Walker *walker = walker_new(instance, arena);
    if (!rest->weight || !walker)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < instance->elements; e++)
        rest->weight[e] = instance_weight(instance, e);
    Ball ball = walker_union(walker, instance->fixed, instance->fixed_count);
    for (int32_t i = 0; i < ball.size; i++) {
        rest->total -= rest->weight[ball.element[i]];
        rest->weight[ball.element[i]] = 0;
    }
    arena_release(arena, mark);
    return PCOVER_OK;
}

static Status copy_curve(const Inquiry *inquiry, Result *result) {
    int32_t fixed = inquiry->fixed_count;
    result->curve_count = fixed + (int32_t)inquiry->curve_count;
    result->curve = NEW(int64_t, result->curve_count);
    if (!result->curve)
        return PCOVER_NO_MEMORY;
    for (int32_t k = 1; k <= result->curve_count; k++) {
        int64_t more = k > fixed ? inquiry->curve[k - fixed - 1] : 0;
        result->curve[k - 1] = k < fixed ? -1 : inquiry->fixed_weight + more;
    }
    return PCOVER_OK;
}

/* Judges by the recount, and refuses a bound that the recount contradicts. */
static Status judge(const Inquiry *inquiry, const Question *question, Result *result) {
    const Standing *standing = &inquiry->run->standing;
    bool reached = result->covered >= question->t;
    bool sound;
    result->bound = standing->bound;
    if (question->ask == ASK_FEWEST) {
        result->objective = reached ? result->center_count : -1;
        sound = reached ? result->objective >= result->bound : standing->objective < 0;
    } else {
        result->objective = result->covered;
        sound = result->covered == standing->objective && result->covered <= result->bound &&
                result->center_count <= question->k;
    }
    if (!sound)
        return FAIL(inquiry->run->error, PCOVER_INTERNAL,
                    "the recount contradicts the search: %d centers cover %lld, bound %lld",
                    result->center_count, (long long)result->covered, (long long)result->bound);
    bool whole = question->ask != ASK_CURVE || result->curve_count == question->k;
    result->outcome = OUTCOME_LIMIT;
    if (question->ask != ASK_DECIDE && result->objective == result->bound && whole)
        result->outcome = OUTCOME_OPTIMAL;
    else if (question->ask == ASK_DECIDE && (reached || result->bound < question->t))
        result->outcome = reached ? OUTCOME_YES : OUTCOME_NO;
    return PCOVER_OK;
}

static Status conclude(const Inquiry *inquiry, const Instance *instance, const Question *question,
                       Result *result) {
    const Run *run = inquiry->run;
    if (question->ask == ASK_FEWEST && run->standing.objective < 0) {
        const Greedy *greedy = &inquiry->greedy;
        TRY(recount_into(result, instance, greedy->center, greedy->count, run->error));
    } else {
        TRY(recount_into(result, instance, run->standing.centers, run->standing.center_count,
                         run->error));
    }
    if (inquiry->infeasible) {
        result->outcome = OUTCOME_INFEASIBLE;
        result->objective = result->bound = result->covered;
        return PCOVER_OK;
    }
    if (question->ask == ASK_CURVE)
        TRY(copy_curve(inquiry, result));
    return judge(inquiry, question, result);
}

static Status check(const Instance *instance, const Question *question, const Settings *settings,
                    Error *error) {
    if (settings->method == METHOD_EXPLICIT && instance->problem != PROBLEM_VERTEX_COVER)
        return FAIL(error, PCOVER_BAD_USAGE,
                    "--method explicit is for --problem vertex-cover only");
    if (question->ask != ASK_FEWEST && instance->fixed_count > question->k)
        return FAIL(error, PCOVER_BAD_INPUT, "%d centers are fixed, but k is %d",
                    instance->fixed_count, question->k);
    return PCOVER_OK;
}

static Status run_inquiry(Inquiry *inquiry, const Instance *instance, const Question *question,
                          Instance *rest, Result *result) {
    Run *run = inquiry->run;
    TRY(set_fixed_aside(instance, &inquiry->arena, rest));
    inquiry->fixed_count = instance->fixed_count;
    inquiry->fixed_weight = instance->total - rest->total;
    inquiry->question =
        (Question){question->ask, MAX(question->k, instance->fixed_count) - instance->fixed_count,
                   MAX(question->t, 0) - inquiry->fixed_weight};
    int32_t *centers = TAKE(&inquiry->arena, int32_t, inquiry_room(inquiry));
    if (!centers)
        return PCOVER_NO_MEMORY;
    run->standing = inquiry_trivial_standing(inquiry, centers);
    TRY(run_open(run, &result->resumed));
    TRY(inquiry_answer(inquiry));
    TRY(conclude(inquiry, instance, question, result));
    return run_finish(run, result);
}

Status solve(const Instance *instance, const Question *question, const Settings *settings,
             const Host *host, Result *result, Error *error) {
    *result = (Result){0};
    if (error)
        error->message[0] = '\0';
    TRY(check(instance, question, settings, error));
    Host alone = {.began = clock_now()};
    Instance rest;
    Run run = {&rest, *settings, host ? host : &alone, .error = error};
    Inquiry inquiry = {.run = &run};
    Status status = run_inquiry(&inquiry, instance, question, &rest, result);
    run_close(&run);
    inquiry_free(&inquiry);
    if (status != PCOVER_OK)
        result_free(result);
    return status;
}
