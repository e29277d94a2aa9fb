/* Looks for better sets during the search, within a share of its work. */
#ifndef SEARCH_AUTO_IMPROVE_H
#define SEARCH_AUTO_IMPROVE_H

#include "search/auto/hunt.h"

/* The candidates that the LP more than half chose, made to fit the budget. */
Status offer_rounded(Hunt *hunt, Frame *frame);

/* Rounds and anneals the fractional solution of a frame at the top of its quest. */
Status improve_at_root(Hunt *hunt, Frame *frame);

/* `solved` says whether the LP's solution is worth rounding. */
Status improve_if_due(Hunt *hunt, Frame *frame, bool solved);

/* Looks for better sets until that dries up, or until it is stopped. */
Status run_errand(Hunt *hunt);

#endif
