/* A set of centers under changing element penalties, with every candidate's score kept current. */
#ifndef HEURISTIC_PENALTIES_H
#define HEURISTIC_PENALTIES_H

#include "heuristic/blocked_lists.h"
#include "model/cover.h"

typedef struct PenalisedElement {
    int32_t times;   /* how many centers cover it */
    int32_t owners;  /* their exclusive or, which is the center if there is one */
    int32_t penalty; /* those of a ball must sum to less than 2^31 */
} PenalisedElement;

typedef struct Penalised {
    const Cover *cover;
    PenalisedElement *element;
    BlockedLists coverers; /* zeroed where that form does not pay */
    int32_t *score; /* the penalty that adding a candidate saves, or dropping a center incurs */
    int32_t *center, count;
    int32_t *place;                      /* of each candidate among the centers, or -1 */
    int32_t *uncovered, uncovered_count; /* without the elements that nothing covers */
    int32_t *uncovered_place;
    int64_t covered; /* by the cover's own weights */
    int64_t spent;
    int64_t work; /* not yet counted by a poller */

    /* The table of Resende and Werneck, or NULL: for each center, by place, how much of its score
     * each candidate covers too. A swap then saves score[in] - score[out] + overlap[out][in]. */
    int32_t **overlap;
    int32_t **rows; /* the storage for it */
    int32_t row_count;
    uint8_t *marked; /* zero for each element */
} Penalised;

/* The table can hold `rows` centers. `least_fill` is that of blocked_lists_open(). */
Status penalised_open(Penalised *set, const Cover *cover, int32_t rows, double least_fill,
                      Arena *arena);

/* Empties the set, which will have at most `most` centers. Every penalty and score becomes 0. */
void penalised_clear(Penalised *set, int64_t most);

void penalised_add(Penalised *set, int32_t candidate);
void penalised_drop(Penalised *set, int32_t center);

/* Visits the coverers of only those elements on which the two differ. */
void penalised_swap(Penalised *set, int32_t center, int32_t candidate);

/* Adds `change` to the element's penalty. */
void penalised_raise(Penalised *set, int32_t element, int32_t change);

/* With the table, writes the coverers of the element for which a swap of this center would save
 * `least` or more, and returns how many there are. */
int32_t penalised_select(Penalised *set, int32_t element, int32_t center, int64_t least,
                         int32_t *selected);

#endif
