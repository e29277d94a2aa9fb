/* Looks for better sets during the search, within a share of its work. */
#ifndef SEARCH_AUTO_IMPROVE_H
#define SEARCH_AUTO_IMPROVE_H

#include "search/auto/hunt.h"

/* The candidates that the LP more than half chose, made to fit the budget. */
Status offer_rounded(Hunt *hunt, Frame *frame);

/* A first set for a frame, before its LP is solved and after. */
Status improve_at_root(Hunt *hunt, Frame *frame, bool solved);

/* `solved` says whether the LP's solution is worth rounding. */
Status improve_if_due(Hunt *hunt, Frame *frame, bool solved);

#endif
