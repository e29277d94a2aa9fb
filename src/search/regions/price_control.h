/* A proportional-integral controller for the windows' price, which steers the set to its budget or
 * target. A window is solved at a nudged price, and the price follows the nudges.
 *
 * With whole weights and unit costs, a set's cost jumps at whole prices and changes little between
 * them. Many windows at once would all take such a jump, so it is spread over a ramp of prices by
 * dithering. Between the ramps the price may follow faster. */
#ifndef SEARCH_REGIONS_PRICE_CONTROL_H
#define SEARCH_REGIONS_PRICE_CONTROL_H

#include "base/numbers.h"
#include "model/params.h"

typedef struct PriceControl {
    double price;
    double least;    /* that it may fall to */
    bool unit_costs; /* every center costs 1 */
    bool held;       /* windows get the price as it is */
    double pending;  /* the corrections of the windows that are out */
} PriceControl;

typedef struct NudgedPrice {
    double price;
    double correction; /* the logarithm of the nudge, times the cost that it applies to */
} NudgedPrice;

/* The price for a window that is not nudged. */
double price_control_draw(const PriceControl *control, const Params *params, Random *random);

/* For a window whose centers cost `cost`, in a set that costs `total`, which is `excess` too much.
 * Take the correction from `pending` when the window is back. */
NudgedPrice price_control_nudge(PriceControl *control, const Params *params, Random *random,
                                double excess, double cost, double total);

#endif
