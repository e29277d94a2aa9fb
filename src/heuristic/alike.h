/* For each candidate, the few whose balls are most like its own, and how they differ. With large
 * balls most good moves go to one of these, and cost only the difference. Found on demand. */
#ifndef HEURISTIC_ALIKE_H
#define HEURISTIC_ALIKE_H

#include "heuristic/layout.h"

enum { ALIKE = 12 };

typedef struct Likeness {
    const Cover *cover;
    Arena *arena;
    Shift **shifts; /* ALIKE for each candidate, or NULL if they have not been asked for */
    int32_t *shared, *touched;
    uint8_t *marked;
} Likeness;

Status likeness_open(Likeness *likeness, const Cover *cover, Arena *arena);

/* Fills in shifts[candidate], unless memory runs out. Returns the work. */
int64_t likeness_find(Likeness *likeness, int32_t candidate);

#endif
