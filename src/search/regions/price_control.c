#include "search/regions/price_control.h"

#include <math.h>

static double between(double value, double one_end, double other_end) {
    return fmax(fmin(value, fmax(one_end, other_end)), fmin(one_end, other_end));
}

/* With whole weights and unit costs, a set's cost jumps at whole prices and changes little between
 * them. So the price cannot overshoot by much on its way to the next one. */
static double short_of_breakpoint(double price, double direction, const Params *params) {
    double margin = 1 + PARAM_REAL(params, window_breakpoint_margin);
    return direction > 0 ? ceil(price) / margin : floor(price) * margin;
}

/* All windows that are out answer the same excess. Each is nudged only by what the others leave of
 * the correction, or the price would oscillate. */
NudgedPrice price_control_nudge(PriceControl *control, const Params *params, double excess,
                                double cost, double total) {
    double most = PARAM_REAL(params, window_price_swing);
    double wanted = PARAM_REAL(params, window_price_gain) * excess;
    double alone = between(wanted / (cost + 1), -most, most);
    double nudge = between((wanted - control->pending) / (cost + 1), 0, alone);
    NudgedPrice nudged = {control->price * exp(nudge), nudge * (cost + 1)};
    control->pending += nudged.correction;

    double drift = fmin((cost + 1) / (total + 1) * PARAM_REAL(params, window_price_drift), 0.25);
    double next = control->price * exp(nudge * drift);
    if (control->unit_costs)
        next = between(short_of_breakpoint(control->price, alone, params), next,
                       control->price * exp(alone * drift));
    control->price = fmax(next, control->least);
    return nudged;
}
