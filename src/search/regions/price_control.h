/* A proportional-integral controller for the windows' price, which steers the set to its budget or
 * target. A window is solved at a nudged price, and the price follows the nudges. */
#ifndef SEARCH_REGIONS_PRICE_CONTROL_H
#define SEARCH_REGIONS_PRICE_CONTROL_H

#include "model/params.h"

typedef struct PriceControl {
    double price;
    double least;    /* that it may fall to */
    bool unit_costs; /* every center costs 1 */
    double pending;  /* the corrections of the windows that are out */
} PriceControl;

typedef struct NudgedPrice {
    double price;
    double correction; /* the logarithm of the nudge, times the cost that it applies to */
} NudgedPrice;

/* For a window whose centers cost `cost`, in a set that costs `total`, which is `excess` too much.
 * Take the correction from `pending` when the window is back. */
NudgedPrice price_control_nudge(PriceControl *control, const Params *params, double excess,
                                double cost, double total);

#endif
