/* `auto` against brute force, with techniques switched off at random so that the others fire. */
#include <stdlib.h>

#include "support/brute.h"
#include "support/random_instance.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { PROBLEMS = PROBLEM_HITTING_SET + 1 };

static Question random_question(Random *random, const Instance *instance, const int64_t *curve) {
    int32_t share = 1 + random_below(random, 3);
    int32_t most = MAX(instance->candidates / share, instance->fixed_count);
    int32_t k = instance->fixed_count + random_below(random, most - instance->fixed_count + 1);
    return (Question){(Ask)random_below(random, ASK_CURVE + 1), k,
                      .t = curve[k] + random_below(random, 2)};
}

static Settings random_settings(Random *random) {
    Settings settings = {.seed = random_next(random)};
    settings.params = random_switches(random);
    params_set(&settings.params, PARAM_poll_period, 500);
    params_set(&settings.params, PARAM_dp_forced_width, random_below(random, 4));
    return settings;
}

static bool count_down(void *context, StopPoint point) {
    (void)point;
    return --*(int32_t *)context < 0;
}

/* Every fourth run is cut short, and must still tell the truth. */
static void ask_at_random(Random *random, const Instance *instance, const int64_t *curve,
                          Stats *stats) {
    for (int32_t round = 0; round < 8; round++) {
        Question question = random_question(random, instance, curve);
        Settings settings = random_settings(random);
        int32_t polls = random_below(random, 1 << random_below(random, 10));
        Host host = {.context = &polls, .cancelled = round % 4 ? NULL : count_down};
        Result result;
        Error error;
        if (solve(instance, &question, &settings, &host, &result, &error) != PCOVER_OK)
            fail_msg("%s", error.message);
        assert_result_right(instance, &question, curve, &result, polls < 0);
        stats_add(stats, &result.stats);
        result_free(&result);
    }
}

static void every_problem_and_question_agrees_with_brute_force(void **state) {
    (void)state;
    Stats stats = {0};
    for (uint64_t seed = 0; seed < seeds(1500); seed++) {
        Random random = {seed};
        Arena arena = {0};
        Instance instance = random_instance(&random, (Problem)(seed % PROBLEMS), 14, &arena);
        ask_at_random(&random, &instance, brute_curve(&instance, &arena), &stats);
        arena_free(&arena);
    }
    assert_true(stats.dp_runs > often(100) && stats.prices > often(100) &&
                stats.sifted_candidates > often(100));
    assert_true(stats.explicit_branches > often(100) && stats.cuts > often(100));
}

/* Appends a set system; its curve is the max-plus convolution of the two. */
static void append(Instance *whole, int64_t *curve, const Instance *piece, const int64_t *more) {
    int32_t n = whole->candidates;
    for (int32_t k = n + piece->candidates; k >= 0; k--) {
        int64_t best = 0;
        for (int32_t j = 0; j <= MIN(k, piece->candidates); j++)
            best = MAX(best, more[j] + curve[MIN(k - j, n)]);
        curve[k] = best;
    }
    Lists *covers = &whole->covers;
    for (int32_t c = 0; c < piece->candidates; c++) {
        int64_t at = covers->start[covers->count];
        EACH (e, &piece->covers, c)
            covers->item[at++] = whole->elements + *e;
        covers->start[whole->candidates = ++covers->count] = at;
    }
    for (int32_t e = 0; e < piece->elements; e++)
        whole->total += whole->weight[whole->elements++] = instance_weight(piece, e);
}

typedef struct Piece {
    Instance instance;
    const int64_t *curve;
} Piece;

/* A small set system whose curve is not concave. */
static Piece bent_piece(Random *random, int32_t size, bool heavy, Arena *arena) {
    for (;;) {
        ArenaMark mark = arena_mark(arena);
        Instance instance = random_instance(random, PROBLEM_SET_COVER, size, arena);
        instance.allowed = NULL;
        instance.fixed_count = 0;
        const int64_t *curve = brute_curve(&instance, arena);
        for (int32_t k = 2; k <= instance.candidates && (instance.total > 1000000) == heavy; k++)
            if (curve[k] - curve[k - 1] > curve[k - 1] - curve[k - 2])
                return (Piece){instance, curve};
        arena_release(arena, mark);
    }
}

/* Such pieces leave a gap at every price, which only a landing closes. */
static void unions_of_pieces_land_on_k(void **state) {
    (void)state;
    enum { KINDS = 24, PIECES = 6, SIZE = 8, ROOM = PIECES * SIZE * 3 };
    Random random = {1};
    Arena arena = {0};
    Piece kind[KINDS];
    for (int32_t i = 0; i < KINDS; i++)
        kind[i] = bent_piece(&random, SIZE, i & 1, &arena);
    Stats stats = {0};
    for (uint64_t round = 0; round < seeds(500); round++) {
        Instance whole = {PROBLEM_SET_COVER,
                          .covers = {0, TAKE_ZEROED(&arena, int64_t, ROOM),
                                     TAKE(&arena, int32_t, (int64_t)ROOM * SIZE)},
                          .weight = TAKE(&arena, int64_t, ROOM)};
        int64_t curve[ROOM] = {0};
        for (int32_t i = 0; i < PIECES; i++) {
            const Piece *piece = &kind[2 * random_below(&random, KINDS / 2) + (int32_t)(round & 1)];
            append(&whole, curve, &piece->instance, piece->curve);
        }
        ask_at_random(&random, &whole, curve, &stats);
    }
    arena_free(&arena);
    assert_true(stats.landings > often(50));
}

/* Three disjoint 8-sets, a set with 4 elements of each, and a separate 7-set. At the best price
 * the 7-set pays for itself, yet no best choice of three sets has it. */
static void what_pays_at_the_best_price_is_not_forced(void **state) {
    (void)state;
    int64_t start[] = {0, 8, 16, 24, 31, 43};
    int32_t item[43];
    for (int32_t i = 0; i < 43; i++)
        item[i] = i < 31 ? i : 2 * (i - 31);
    Instance instance = {PROBLEM_SET_COVER, 5, 31, .covers = {5, start, item}, .total = 31};
    Random random = {1};
    for (int32_t round = 0; round < 1000; round++) {
        Result result;
        assert_int_equal(solve(&instance, &(Question){ASK_MOST, .k = 3},
                               &(Settings){.params = random_switches(&random)}, NULL, &result,
                               NULL),
                         PCOVER_OK);
        assert_true(result.outcome == OUTCOME_OPTIMAL && result.covered == 24);
        result_free(&result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_problem_and_question_agrees_with_brute_force),
        cmocka_unit_test(unions_of_pieces_land_on_k),
        cmocka_unit_test(what_pays_at_the_best_price_is_not_forced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
