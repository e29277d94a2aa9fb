/* Keeps a population of sets on each rank. The best set of any rank joins them all. */
#ifndef SEARCH_AUTO_BREEDING_H
#define SEARCH_AUTO_BREEDING_H

#include "search/auto/hunt.h"

/* Breeds for about this much work, or until other ranks fall idle. */
Status improve_by_breeding(Hunt *hunt, int64_t work);

#endif
