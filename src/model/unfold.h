/* Undoes presolve's folding, for a search that steers by uncovered elements. */
#ifndef MODEL_UNFOLD_H
#define MODEL_UNFOLD_H

#include "model/cover.h"

/* Turns a candidate's positive own weight into an element that only it covers, so every set keeps
 * its value. `wanted` marks the candidates to do that for, or is NULL for all. The changed arrays
 * are new ones in the arena. */
Status cover_unfold(Cover *cover, const bool *wanted, Arena *arena);

#endif
