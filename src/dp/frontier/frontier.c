#include "dp/frontier/frontier.h"

#include <math.h>

#include "base/assert.h"
#include "dp/frontier/dolls.h"
#include "dp/frontier/order.h"

struct FrontierDp {
    FrontierProblem problem;
    FrontierPenalties penalties;
    FrontierAnswer answer;
    int64_t least; /* the best lower bound on the penalty */
    Arena *arena;
    uint8_t *seen;

    DollSearch search[2];
    DollSearch *leader, *challenger;
    bool challenged; /* the challenger is open */
    int32_t challengers;
    int64_t leader_work, challenger_work;
};

static void set_likelihoods(const FrontierPenalties *penalties, double share, float *likelihood) {
    const Cover *cover = &penalties->cover;
    double scale = share * (double)(penalties->price + 1);
    for (int32_t c = 0; c < cover->candidates; c++) {
        double slack = (double)penalties->slack[c] / (double)cover_cost(cover, c);
        likelihood[c] =
            penalties->slack[c] >= penalties->gap ? 0 : (float)(1e-3 + exp(-slack / scale));
    }
}

static void reverse(int32_t *order, int32_t count) {
    for (int32_t i = 0, j = count - 1; i < j; i++, j--) {
        int32_t element = order[i];
        order[i] = order[j];
        order[j] = element;
    }
}

static double random_factor(const FrontierDp *dp) {
    return pow(PARAM_REAL(dp->problem.params, frontier_order_range),
               2 * random_unit(dp->problem.random) - 1);
}

/* No cheap measure tells which orders prune well, so a challenger's rule is drawn at random. It
 * sweeps in either direction, and may keep that end of the leader's order. */
static Status open_with_order(FrontierDp *dp, DollSearch *search, Poller *poller) {
    const Params *params = dp->problem.params;
    const Cover *cover = &dp->penalties.cover;
    Random *random = dp->problem.random;
    int32_t m = cover->elements;
    float *likelihood = TAKE(dp->arena, float, cover->candidates);
    int32_t *order = TAKE(dp->arena, int32_t, m);
    if (dp->arena->failed)
        return PCOVER_NO_MEMORY;
    SweepRule rule = {likelihood, (float)PARAM_REAL(params, frontier_closing), dp->problem.orders,
                      .most_width = MIN(dp->problem.most_width, FRONTIER_WIDTH)};
    double slack_scale = PARAM_REAL(params, frontier_slack_scale);
    bool backwards = false;
    if (search == dp->challenger) {
        slack_scale *= random_factor(dp);
        rule.closing *= (float)random_factor(dp);
        backwards = random_below(random, 2);
        if (dp->challengers >= PARAM_INT(params, frontier_fresh_orders) &&
            random_unit(random) < PARAM_REAL(params, frontier_mutation_share))
            rule.kept = random_below(random, m);
        rule.sweeps = rule.kept ? 1 : 1 + random_below(random, rule.sweeps);
        for (int32_t i = 0; i < rule.kept; i++)
            order[i] = dp->leader->passes.order[backwards ? m - 1 - i : i];
    }
    set_likelihoods(&dp->penalties, slack_scale, likelihood);
    TRY(frontier_order(cover, &rule, random, poller, dp->arena, order));
    if (backwards)
        reverse(order, m);
    return dolls_open(search, &dp->problem, &dp->penalties, order);
}

static Status open_search(FrontierDp *dp, DollSearch *search, Poller *poller) {
    ArenaMark mark = arena_mark(dp->arena);
    Status status = open_with_order(dp, search, poller);
    arena_release(dp->arena, mark);
    return status;
}

static void set_bound(FrontierDp *dp, int64_t least) {
    FrontierAnswer *answer = &dp->answer;
    int64_t known = dp->problem.known;
    dp->least = MAX(dp->least, least);
    answer->bound = MAX(frontier_value(&dp->penalties, dp->least), known);
    answer->excess = ldexp((double)(frontier_gap(&dp->penalties, known) - dp->least),
                           -dp->penalties.fraction_bits);
    answer->exact = answer->bound == known;
    answer->finished = answer->exact;
}

/* Under a limit the penalty may understate a set's loss, so the set is recounted. */
static void take_best_set(FrontierDp *dp, int32_t count) {
    const FrontierProblem *problem = &dp->problem;
    FrontierAnswer *answer = &dp->answer;
    answer->finished = true;
    answer->exact |= !dp->penalties.limited;
    if (count < 0)
        return;
    answer->count = count;
    answer->value =
        cover_value(problem->cover, problem->centers, count, dp->seen) -
        budget_cost(problem->budget, cover_spent(problem->cover, problem->centers, count));
    ASSERT(answer->value <= answer->bound);
    answer->exact |= answer->value == answer->bound;
}

static Status advance(FrontierDp *dp, DollSearch *search, int64_t deadline, Poller *poller) {
    TRY(dolls_advance(search, frontier_gap(&dp->penalties, dp->problem.known), deadline,
                      dp->problem.centers, poller));
    set_bound(dp, search->least);
    if (search->solved)
        take_best_set(dp, search->count);
    return PCOVER_OK;
}

static void close_challenger(FrontierDp *dp) {
    dolls_close(dp->challenger);
    dp->challenged = false;
}

/* What the search had proven after so much work. That is about linear in its logarithm. */
static double least_after(const DollSearch *search, int64_t work) {
    int32_t round = 1;
    while (round < search->rounds && search->after[round].work < work)
        round++;
    if (round >= search->rounds)
        return (double)search->least;
    DollRound before = search->after[round - 1], after = search->after[round];
    double share = log((double)(work + 1) / (double)(before.work + 1)) /
                   log((double)(after.work + 2) / (double)(before.work + 1));
    return (double)before.least + share * (double)(after.least - before.least);
}

/* A challenger stays while each round proves more than the leader had with as much work, and takes
 * its place when it has caught up. */
static void judge_challenger(FrontierDp *dp) {
    DollSearch *challenger = dp->challenger;
    const Params *params = dp->problem.params;
    if (challenger->rounds < PARAM_INT(params, frontier_trial_rounds))
        return;
    DollRound last = challenger->after[challenger->rounds - 1];
    if ((double)last.work < PARAM_REAL(params, frontier_trial_share) * (double)dp->leader->work)
        return;
    if (last.least > dp->leader->least) {
        dp->challenger = dp->leader;
        dp->leader = challenger;
        dp->answer.takeovers++;
        close_challenger(dp);
    } else if ((double)last.least <=
               least_after(dp->leader, last.work) +
                   PARAM_REAL(params, frontier_challenge_margin) * (double)dp->penalties.gap) {
        close_challenger(dp);
    }
}

static Status challenge(FrontierDp *dp, int64_t deadline, Poller *poller) {
    Status status = dp->challenged ? advance(dp, dp->challenger, deadline, poller)
                                   : open_search(dp, dp->challenger, poller);
    dp->challengers += !dp->challenged;
    dp->challenged = true;
    if (status == PCOVER_OK)
        judge_challenger(dp);
    else
        close_challenger(dp);
    return status == PCOVER_TOO_LARGE ? PCOVER_OK : status;
}

static bool challenge_is_due(const FrontierDp *dp) {
    const Params *params = dp->problem.params;
    return dp->leader->rounds > PARAM_INT(params, frontier_trial_rounds) && dp->problem.races &&
           (double)dp->challenger_work <
               PARAM_REAL(params, frontier_challenge_share) * (double)dp->leader_work;
}

Status frontier_advance(FrontierDp *dp, int64_t known, int64_t deadline, Poller *poller) {
    ASSERT(!dp->answer.finished);
    dp->problem.known = MAX(dp->problem.known, known);
    int64_t began = poller->work;
    bool challenging = challenge_is_due(dp);
    Status status =
        challenging ? challenge(dp, deadline, poller) : advance(dp, dp->leader, deadline, poller);
    *(challenging ? &dp->challenger_work : &dp->leader_work) += poller->work - began;
    dp->answer.rounds = dp->leader->rounds;
    dp->answer.finished |= status != PCOVER_OK;
    return status == PCOVER_TOO_LARGE ? PCOVER_OK : status;
}

Status frontier_open(const FrontierProblem *problem, Poller *poller, Arena *arena,
                     FrontierDp **opened) {
    FrontierDp *dp = *opened = TAKE_ZEROED(arena, FrontierDp, 1);
    if (!dp || !(dp->seen = TAKE_ZEROED(arena, uint8_t, problem->cover->elements)))
        return PCOVER_NO_MEMORY;
    dp->problem = *problem;
    dp->answer = (FrontierAnswer){.count = -1};
    dp->arena = arena;
    dp->leader = &dp->search[0];
    dp->challenger = &dp->search[1];
    poller->work += 4 * lists_total(&problem->cover->covers);
    TRY(frontier_penalties(problem, arena, &dp->penalties));
    set_bound(dp, 0);
    if (dp->answer.finished)
        return PCOVER_OK;
    TRY(open_search(dp, dp->leader, poller));
    dp->answer.width = dp->leader->passes.width;
    return PCOVER_OK;
}

void frontier_close(FrontierDp *dp) {
    for (int32_t i = 0; dp && i < 2; i++)
        dolls_close(&dp->search[i]);
}

const FrontierAnswer *frontier_answer(const FrontierDp *dp) {
    return &dp->answer;
}
