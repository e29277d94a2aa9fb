/* Makes a node of a frame's tree a frame of its own. */
#ifndef SEARCH_AUTO_DESCEND_H
#define SEARCH_AUTO_DESCEND_H

#include "search/auto/hunt.h"

/* Reduces the current node by all that its bound has shown, and searches it. */
Status descend(Hunt *hunt, Frame *frame);

#endif
