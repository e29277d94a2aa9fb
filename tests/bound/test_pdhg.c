#include <math.h>

#include "bound/pdhg.h"
#include "bound/safe_bound.h"
#include "support/random_instance.h"
#include "support/seeds.h"
#include "support/unit.h"

enum { BYTES = 1 << 24, STEPS = 3000 };

typedef struct PdhgRun {
    double proven, optimum; /* by PDHG's duals, and by the simplex method */
    int64_t work;
} PdhgRun;

static PdhgRun run_pdhg(const Cover *cover, Budget budget, double price, bool sifting,
                        Arena *arena) {
    Params params = {0};
    params_set(&params, PARAM_pdhg_sifting, sifting);
    Lp *lp;
    assert_int_equal(lp_open(&(LpSetup){cover, budget, NULL, price, BYTES, &params}, arena, &lp),
                     PCOVER_OK);
    SafeBound safe = {.reduced = TAKE(arena, Wide, cover->candidates + cover->elements)};
    Pdhg *pdhg = pdhg_new(lp, arena);
    Poller poller = {0};
    PdhgProgress now = {0};
    while (now.iterations < STEPS)
        assert_int_equal(pdhg_advance(pdhg, &poller, &now), PCOVER_OK);
    for (int32_t c = 0; c < cover->candidates; c++)
        assert_true(now.x[c] >= 0 && now.x[c] <= 1);
    lp_safe_bound(lp, &safe);
    PdhgRun run = {ldexp((double)safe.value, -safe.shift), .work = poller.work};
    assert_true(fabs(run.proven - now.upper) <= 1e-2 * lp_unit(lp));
    lp_reset_basis(lp);
    assert_int_equal(lp_solve(lp, -INFINITY, 100000, &poller), LP_OPTIMAL);
    run.optimum = lp_value(lp);
    lp_close(lp);
    return run;
}

static void assert_near_optimum(PdhgRun run, const Cover *cover) {
    double total = (double)cover_total_weight(cover);
    assert_true(run.proven >= run.optimum - 1e-4 * total &&
                run.proven <= run.optimum + 1e-2 * total);
}

/* Candidates outside the working set must come back when the duals favour them. */
static void sifting_reaches_the_optimum_of_the_whole_lp(void **state) {
    (void)state;
    Random random = {1};
    Arena arena = {0};
    for (uint64_t round = 0; round < seeds(200); round++) {
        Cover cover = random_cover(&random, 10 + random_below(&random, 60), 80, &arena);
        Budget budget = round % 3 ? random_budget(&random, &cover)
                                  : random_budget_with_costs(&random, &cover, &arena);
        double price = 2 * random_unit(&random) * (double)cover_ball_weight(&cover, 0) /
                       (double)cover_cost(&cover, 0);
        assert_near_optimum(run_pdhg(&cover, budget, price, true, &arena), &cover);
        arena_release(&arena, (ArenaMark){0});
    }
    arena_free(&arena);
}

static void sifting_saves_work_where_few_centers_are_wanted(void **state) {
    (void)state;
    Random random = {2};
    Arena arena = {0};
    Cover cover = ring_cover(&random, &arena);
    PdhgRun sifted = run_pdhg(&cover, budget_limit(3), 0, true, &arena);
    PdhgRun whole = run_pdhg(&cover, budget_limit(3), 0, false, &arena);
    assert_near_optimum(sifted, &cover);
    assert_near_optimum(whole, &cover);
    assert_true(4 * sifted.work < whole.work);
    arena_free(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sifting_reaches_the_optimum_of_the_whole_lp),
        cmocka_unit_test(sifting_saves_work_where_few_centers_are_wanted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
