/* Large-neighbourhood search on the whole part: frees the centers of one or two regions, keeps the
 * rest, and solves what is left again, by annealing or exactly. */
#ifndef SEARCH_AUTO_WINDOW_H
#define SEARCH_AUTO_WINDOW_H

#include "search/auto/hunt.h"

/* One window of about this much work, or less if it is small. */
Status improve_window(Hunt *hunt, int64_t work);

#endif
