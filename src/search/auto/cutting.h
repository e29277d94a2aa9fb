/* Rounds of cuts at a frame's root, for as long as they close the gap faster than branches would.
 */
#ifndef SEARCH_AUTO_CUTTING_H
#define SEARCH_AUTO_CUTTING_H

#include "search/auto/hunt.h"

Status relax_with_cuts(Hunt *hunt, Frame *frame);

#endif
