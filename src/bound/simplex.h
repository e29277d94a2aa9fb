/* What lp.c needs of the dual simplex method. */
#ifndef BOUND_SIMPLEX_H
#define BOUND_SIMPLEX_H

#include "bound/lp.h"

/* Scratch space for an Lp whose limits are set. NULL if memory runs out. */
Simplex *simplex_new(const Lp *lp, Arena *arena);

#endif
