/* The depth-first tree on a frame's LP. */
#ifndef SEARCH_AUTO_TREE_H
#define SEARCH_AUTO_TREE_H

#include "search/auto/table.h"

Status search_tree(Hunt *hunt, Frame *frame, Tabling *tabling);

#endif
