/* Settles a frame by the DP, when that is cheaper than the tree. */
#ifndef SEARCH_AUTO_TABLE_H
#define SEARCH_AUTO_TABLE_H

#include "search/auto/hunt.h"

/* Zero-initialised, nothing has been tried. */
typedef struct Tabling {
    bool done;
    int32_t tries;
    int64_t again; /* how much the frame's tree may spend before the next try */
} Tabling;

/* Runs the DP if it costs about as much as one LP. */
Status table_if_cheap(Hunt *hunt, Frame *frame, Tabling *tabling);

/* Runs the DP if it costs no more than the tree has spent, and so at most doubles the time. */
Status table_if_overdue(Hunt *hunt, Frame *frame, int64_t spent, Tabling *tabling);

#endif
