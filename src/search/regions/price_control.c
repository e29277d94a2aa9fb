#include "search/regions/price_control.h"

#include <math.h>

static double between(double value, double one_end, double other_end) {
    return fmax(fmin(value, fmax(one_end, other_end)), fmin(one_end, other_end));
}

/* The prices around a whole one over which the cost's jump is spread. */
static double ramp_start(double whole, const Params *params) {
    return whole - PARAM_REAL(params, breakpoint_margin);
}

static double ramp_end(double whole, const Params *params) {
    return whole + PARAM_REAL(params, breakpoint_ramp);
}

double price_control_draw(const PriceControl *control, const Params *params, Random *random) {
    double whole = floor(control->price);
    bool below = control->unit_costs && !control->held && whole > 0 &&
                 random_unit(random) * (ramp_end(whole, params) - whole) > control->price - whole;
    return below ? ramp_start(whole, params) : control->price;
}

/* All windows that are out answer the same excess. Each is nudged only by what the others leave of
 * the correction, or the price would oscillate. */
NudgedPrice price_control_nudge(PriceControl *control, const Params *params, Random *random,
                                double excess, double cost, double total) {
    if (control->held)
        return (NudgedPrice){control->price, 0};
    double most = PARAM_REAL(params, window_price_swing);
    double wanted = PARAM_REAL(params, window_price_gain) * excess;
    double alone = between(wanted / (cost + 1), -most, most);
    double nudge = between((wanted - control->pending) / (cost + 1), 0, alone);
    NudgedPrice nudged = {price_control_draw(control, params, random) * exp(nudge),
                          nudge * (cost + 1)};
    control->pending += nudged.correction;

    double drift = fmin((cost + 1) / (total + 1) * PARAM_REAL(params, window_price_drift), 0.25);
    double next = control->price * exp(nudge * drift);
    double whole = floor(control->price);
    double fast =
        between(PARAM_REAL(params, between_breakpoints_gain) * excess / (total + 1), nudge, alone);
    if (control->unit_costs && control->price >= ramp_end(whole, params))
        next = between(alone > 0 ? ramp_start(whole + 1, params) : ramp_end(whole, params), next,
                       control->price * exp(fast * drift));
    control->price = fmax(next, control->least);
    return nudged;
}
