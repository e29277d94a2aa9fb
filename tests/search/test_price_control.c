/* The controller on a model of a set: equal cells, each of which takes its cost from the price at
 * which it was last solved. A window is one cell, and windows come back in the order they left. */
#include <math.h>

#include "search/regions/price_control.h"
#include "support/unit.h"

enum { CELLS = 1000, CELL_COST = 100, OUT = 300, PASSES = 5 };

/* A cell's cost at a price, as a share of CELL_COST. */
typedef double Demand(double price);

/* As on a road network: a tenth of the centers cover just 3 alone. */
static double with_breakpoint(double price) {
    return pow(price / 2.95, -0.04) - (price > 3 ? 0.1 : 0);
}

static double elastic(double price) {
    return 2.95 / price;
}

typedef struct Outcome {
    double price;
    double worst_excess; /* in the last pass, either way, as a share of the budget */
} Outcome;

/* `share` is the budget's, of CELL_COST for each cell. */
static Outcome steer(Demand *demand, double share, PriceControl control) {
    const Params defaults = {0};
    const double budget = share * CELLS * CELL_COST;
    double cost[CELLS], total = 0, worst = 0;
    Random random = {1};
    NudgedPrice sent[CELLS];
    for (int32_t i = 0; i < CELLS; i++)
        total += cost[i] = CELL_COST * demand(control.price);
    for (int32_t step = 0; step < PASSES * CELLS; step++) {
        if (step >= OUT) {
            int32_t back = (step - OUT) % CELLS;
            total -= cost[back];
            total += cost[back] = CELL_COST * demand(sent[back].price);
            control.pending -= sent[back].correction;
        }
        sent[step % CELLS] = price_control_nudge(&control, &defaults, &random, total - budget,
                                                 cost[step % CELLS], total);
        if (step >= (PASSES - 1) * CELLS)
            worst = fmax(worst, fabs(total / budget - 1));
    }
    return (Outcome){control.price, worst};
}

static void the_price_moves_fast_between_breakpoints(void **state) {
    (void)state;
    Outcome outcome = steer(with_breakpoint, 1, (PriceControl){2.5, .unit_costs = true});
    assert_true(outcome.price > 2.85 && outcome.price < 3);
    assert_true(outcome.worst_excess < 0.002);
}

static void a_budget_within_a_jump_is_met(void **state) {
    (void)state;
    Outcome outcome = steer(with_breakpoint, 0.97, (PriceControl){2.99, .unit_costs = true});
    assert_true(outcome.price > 3 && outcome.price < 3.12);
    assert_true(outcome.worst_excess < 0.015);
}

static void the_price_does_not_oscillate_where_the_cost_is_elastic(void **state) {
    (void)state;
    Outcome outcome = steer(elastic, 1, (PriceControl){.price = 2.9});
    assert_true(outcome.price > 2.9 && outcome.price <= 2.95);
    assert_true(outcome.worst_excess < 2.95 / 2.9 - 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_price_moves_fast_between_breakpoints),
        cmocka_unit_test(a_budget_within_a_jump_is_met),
        cmocka_unit_test(the_price_does_not_oscillate_where_the_cost_is_elastic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
