#include "support/brute.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#include "base/numbers.h"

/* Steps through all sets in Gray code order, so that one candidate changes at a time. */
int64_t *brute_cover_profile(const Cover *cover, Arena *arena) {
    int64_t *best = TAKE_ZEROED(arena, int64_t, cover->candidates + 1);
    int32_t *times = TAKE_ZEROED(arena, int32_t, cover->elements);
    uint32_t set = 0;
    int64_t value = 0;
    for (uint32_t step = 1; step < 1U << cover->candidates; step++) {
        int32_t c = __builtin_ctz(step);
        set ^= 1U << c;
        int32_t sign = set >> c & 1 ? 1 : -1;
        value += sign * cover->own[c];
        EACH (e, &cover->covers, c) {
            value += times[*e] == (sign < 0) ? sign * cover->weight[*e] : 0;
            times[*e] += sign;
        }
        best[__builtin_popcount(set)] = MAX(best[__builtin_popcount(set)], value);
    }
    return best;
}

int64_t brute_cover_best(const Cover *cover, Budget budget, Arena *arena) {
    const int64_t *profile = brute_cover_profile(cover, arena);
    int64_t best = 0;
    for (int32_t j = 1; j <= cover->candidates; j++)
        best = MAX(best, profile[j] - budget_cost(budget, j));
    return best;
}

/* Marks the ball by relaxing edges until nothing changes. */
static void mark_ball(const Instance *instance, int32_t center, uint8_t *covered, Arena *arena) {
    if (instance->covers.start) {
        EACH (e, &instance->covers, center)
            covered[*e] = 1;
        return;
    }
    const Graph *graph = &instance->graph;
    int64_t *distance = TAKE(arena, int64_t, instance->candidates);
    for (int32_t v = 0; v < instance->candidates; v++)
        distance[v] = v == center ? 0 : instance->radius + 1;
    for (bool changed = true; changed;) {
        changed = false;
        for (int32_t v = 0; v < instance->candidates; v++)
            EACH (u, &graph->neighbours, v) {
                int64_t length = graph->length ? graph->length[u - graph->neighbours.item] : 1;
                changed |= distance[v] + length < distance[*u];
                distance[*u] = MIN(distance[*u], distance[v] + length);
            }
    }
    for (int32_t v = 0; v < instance->candidates; v++)
        covered[v] |= distance[v] <= instance->radius;
}

static int64_t weight_of(const Instance *instance, const int32_t *centers, int32_t count,
                         uint8_t *covered, Arena *arena) {
    for (int32_t i = 0; i < count; i++)
        mark_ball(instance, centers[i], covered, arena);
    int64_t weight = 0;
    for (int32_t e = 0; e < instance->elements; e++)
        weight += covered[e] ? instance_weight(instance, e) : 0;
    return weight;
}

int64_t *brute_curve(const Instance *instance, Arena *arena) {
    int32_t n = instance->candidates;
    int32_t m = instance->elements;
    uint8_t *given = TAKE_ZEROED(arena, uint8_t, m);
    int64_t base = weight_of(instance, instance->fixed, instance->fixed_count, given, arena);
    Cover cover = {n,
                   m,
                   {n, TAKE_ZEROED(arena, int64_t, n + 1), TAKE(arena, int32_t, (int64_t)n * m)},
                   .weight = TAKE(arena, int64_t, m),
                   .own = TAKE_ZEROED(arena, int64_t, n)};
    int64_t at = 0;
    for (int32_t c = 0; c < n; cover.covers.start[++c] = at) {
        uint8_t *covered = TAKE_ZEROED(arena, uint8_t, m);
        mark_ball(instance, c, covered, arena);
        for (int32_t e = 0; e < m && instance_allows(instance, c); e++)
            if (covered[e] && !given[e]) {
                cover.covers.item[at++] = e;
                cover.weight[e] = instance_weight(instance, e);
            }
    }
    const int64_t *profile = brute_cover_profile(&cover, arena);
    int64_t *best = TAKE(arena, int64_t, n + 1);
    for (int32_t k = 0; k <= n; k++)
        best[k] = k < instance->fixed_count ? -1 : base + profile[k - instance->fixed_count];
    return best;
}

static void assert_centers_right(const Instance *instance, const Result *result) {
    Arena arena = {0};
    uint8_t *covered = TAKE_ZEROED(&arena, uint8_t, instance->elements);
    int64_t weight = weight_of(instance, result->centers, result->center_count, covered, &arena);
    arena_free(&arena);
    assert_int_equal(weight, result->covered);
    assert_true(result->center_count >= instance->fixed_count);
    for (int32_t i = 0; i < result->center_count; i++)
        if (i < instance->fixed_count)
            assert_int_equal(result->centers[i], instance->fixed[i]);
        else
            assert_true(instance_allows(instance, result->centers[i]) && result->alone[i] > 0);
}

static void assert_fewest_right(int32_t n, int64_t t, const int64_t *curve, const Result *result) {
    int32_t fewest = 0;
    while (fewest <= n && curve[fewest] < t)
        fewest++;
    if (result->outcome == OUTCOME_LIMIT) {
        assert_true(fewest > n || result->bound <= fewest);
        assert_int_equal(result->objective, result->covered >= t ? result->center_count : -1);
    } else if (fewest > n) {
        assert_int_equal(result->outcome, OUTCOME_INFEASIBLE);
        assert_int_equal(result->covered, curve[n]);
    } else {
        assert_int_equal(result->outcome, OUTCOME_OPTIMAL);
        assert_true(result->covered >= t && result->center_count == fewest);
        assert_true(result->objective == fewest && result->bound == fewest);
    }
}

void assert_result_right(const Instance *instance, const Question *question, const int64_t *curve,
                         const Result *result, bool may_stop) {
    int32_t n = instance->candidates;
    assert_centers_right(instance, result);
    assert_true(may_stop || result->outcome != OUTCOME_LIMIT);
    if (question->ask == ASK_FEWEST) {
        assert_fewest_right(n, question->t, curve, result);
        return;
    }
    int64_t best = curve[MIN(question->k, n)];
    assert_true(result->center_count <= question->k);
    assert_true(result->objective == result->covered && result->bound >= best);
    for (int32_t k = 1; k <= result->curve_count; k++)
        assert_int_equal(result->curve[k - 1], curve[MIN(k, n)]);
    if (result->outcome == OUTCOME_LIMIT)
        return;
    if (question->ask == ASK_DECIDE) {
        assert_int_equal(result->outcome, best >= question->t ? OUTCOME_YES : OUTCOME_NO);
        assert_true(best >= question->t ? result->covered >= question->t
                                        : result->bound < question->t);
    } else {
        assert_int_equal(result->outcome, OUTCOME_OPTIMAL);
        assert_true(result->covered == best && result->bound == best);
        assert_int_equal(result->curve_count, question->ask == ASK_CURVE ? question->k : 0);
    }
}
