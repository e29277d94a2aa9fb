/* What `auto` can do without. Tests switch these off so that the others have to fire. */
#ifndef SEARCH_TECHNIQUE_H
#define SEARCH_TECHNIQUE_H

#include "model/question.h"

/* Bits of Settings.without. */
typedef enum Technique {
    TECHNIQUE_PRICES,   /* pricing the centers and splitting at the root */
    TECHNIQUE_ONE_TREE, /* keeping the count in the bound where prices would not split */
    TECHNIQUE_PLAIN,    /* handing a goal to a plain method that is predicted to be cheaper */
    TECHNIQUE_SIEVE,
    TECHNIQUE_HEURISTICS, /* any incumbent beyond the greedy one that the tree does not find */
    TECHNIQUE_DP,
    TECHNIQUE_CUTS,
    TECHNIQUE_PROBING,
    TECHNIQUE_IMPLICIT,
    TECHNIQUE_PATIENCE, /* without it, every threshold of size or effort is at its lowest */
    TECHNIQUE_COUNT
} Technique;

static inline bool technique_on(const Settings *settings, Technique technique) {
    return !(settings->without >> technique & 1);
}

#endif
