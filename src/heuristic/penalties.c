#include "heuristic/penalties.h"

#include <string.h>

#include "base/assert.h"

static int64_t padded_size(const Cover *cover) {
    return ceil_divide(cover->candidates, LIST_BLOCK) * LIST_BLOCK;
}

Status penalised_open(Penalised *set, const Cover *cover, int32_t rows, double least_fill,
                      Arena *arena) {
    int64_t padded = padded_size(cover);
    *set = (Penalised){cover,
                       TAKE(arena, PenalisedElement, cover->elements),
                       .score = TAKE_ZEROED(arena, int32_t, padded),
                       .center = TAKE(arena, int32_t, cover->candidates),
                       .place = TAKE(arena, int32_t, cover->candidates),
                       .uncovered = TAKE(arena, int32_t, cover->elements),
                       .uncovered_place = TAKE(arena, int32_t, cover->elements),
                       .rows = TAKE(arena, int32_t *, rows),
                       .row_count = rows,
                       .marked = TAKE_ZEROED(arena, uint8_t, cover->elements)};
    for (int32_t i = 0; i < rows && !arena->failed; i++)
        set->rows[i] = TAKE(arena, int32_t, padded);
    return arena->failed ? PCOVER_NO_MEMORY
                         : blocked_lists_open(&set->coverers, &cover->coverers, least_fill, arena);
}

void penalised_clear(Penalised *set, int64_t most) {
    const Cover *cover = set->cover;
    set->overlap = most <= set->row_count ? set->rows : NULL;
    for (int32_t i = 0; set->overlap && i < most; i++) {
        memset(set->overlap[i], 0, (size_t)padded_size(cover) * sizeof **set->overlap);
        set->work += cover->candidates / 2;
    }
    memset(set->element, 0, (size_t)cover->elements * sizeof *set->element);
    memset(set->score, 0, (size_t)cover->candidates * sizeof *set->score);
    memset(set->place, -1, (size_t)cover->candidates * sizeof *set->place);
    set->uncovered_count = 0;
    for (int32_t e = 0; e < cover->elements; e++)
        if (lists_size(&cover->coverers, e))
            set->uncovered[set->uncovered_place[e] = set->uncovered_count++] = e;
    set->covered = set->spent = set->count = 0;
    set->work += 4 * ((int64_t)cover->candidates + cover->elements);
}

static inline void add_to_coverers(Penalised *set, int32_t *array, int32_t e, int32_t change) {
    if (set->coverers.blocks.start) {
        blocked_add(&set->coverers, e, array, change);
        set->work += 20 + lists_size(&set->coverers.blocks, e);
        return;
    }
    const Lists *coverers = &set->cover->coverers;
    const int32_t *end = coverers->item + coverers->start[e + 1];
    for (const int32_t *c = coverers->item + coverers->start[e]; c < end; c++)
        array[*c] += change;
    set->work += 20 + lists_size(coverers, e);
}

/* Changes the penalty that this center alone covers on the element. */
static inline void credit(Penalised *set, int32_t center, int32_t e, int32_t change) {
    set->score[center] += change;
    if (set->overlap)
        add_to_coverers(set, set->overlap[set->place[center]], e, change);
}

/* The center takes this much of the element's penalty from what adding a coverer would save. What
 * a new center saves is what it then covers alone, so the two changes to its score cancel. */
static inline void take_over(Penalised *set, int32_t center, int32_t e, int32_t penalty) {
    if (set->overlap && set->coverers.blocks.start) {
        blocked_move(&set->coverers, e, set->score, set->overlap[set->place[center]], penalty);
        set->score[center] += penalty;
        set->work += 25 + 2 * (int64_t)lists_size(&set->coverers.blocks, e);
    } else {
        add_to_coverers(set, set->score, e, -penalty);
        credit(set, center, e, penalty);
    }
}

static inline void cover_element(Penalised *set, int32_t center, int32_t e) {
    PenalisedElement *element = &set->element[e];
    if (!element->times) {
        int32_t last = set->uncovered[--set->uncovered_count];
        set->uncovered[set->uncovered_place[last] = set->uncovered_place[e]] = last;
        set->covered += set->cover->weight[e];
        take_over(set, center, e, element->penalty);
    } else if (element->times == 1) {
        credit(set, element->owners, e, -element->penalty);
    }
    element->times++;
    element->owners ^= center;
}

static inline void uncover_element(Penalised *set, int32_t center, int32_t e) {
    PenalisedElement *element = &set->element[e];
    element->times--;
    element->owners ^= center;
    if (!element->times) {
        set->uncovered[set->uncovered_place[e] = set->uncovered_count++] = e;
        set->covered -= set->cover->weight[e];
        take_over(set, center, e, -element->penalty);
    } else if (element->times == 1) {
        credit(set, element->owners, e, element->penalty);
    }
}

/* `sign` is 1 for a candidate that joins, and -1 for one that leaves. */
static void count_center(Penalised *set, int32_t candidate, int64_t sign) {
    set->covered += sign * set->cover->own[candidate];
    set->spent += sign * cover_cost(set->cover, candidate);
    set->work += 30 + 6 * (int64_t)lists_size(&set->cover->covers, candidate);
}

void penalised_add(Penalised *set, int32_t candidate) {
    ASSERT(set->place[candidate] < 0 && (!set->overlap || set->count < set->row_count));
    set->center[set->place[candidate] = set->count++] = candidate;
    count_center(set, candidate, 1);
    EACH (e, &set->cover->covers, candidate)
        cover_element(set, candidate, *e);
}

void penalised_drop(Penalised *set, int32_t center) {
    int32_t place = set->place[center];
    ASSERT(place >= 0);
    count_center(set, center, -1);
    EACH (e, &set->cover->covers, center)
        uncover_element(set, center, *e);
    int32_t last = set->center[--set->count];
    set->center[set->place[last] = place] = last;
    set->place[center] = -1;
    if (set->overlap) {
        int32_t *zeros = set->overlap[place];
        set->overlap[place] = set->overlap[set->count];
        set->overlap[set->count] = zeros;
    }
}

void penalised_swap(Penalised *set, int32_t center, int32_t candidate) {
    const Lists *covers = &set->cover->covers;
    ASSERT(set->place[center] >= 0 && set->place[candidate] < 0);
    set->center[set->place[candidate] = set->place[center]] = candidate;
    count_center(set, candidate, 1);
    count_center(set, center, -1);
    int32_t inherited = 0;
    EACH (e, covers, candidate)
        set->marked[*e] = 1;
    EACH (e, covers, center) {
        PenalisedElement *element = &set->element[*e];
        if (set->marked[*e]) {
            set->marked[*e] = 0;
            element->owners ^= center ^ candidate;
            inherited += element->times == 1 ? element->penalty : 0;
        } else {
            uncover_element(set, center, *e);
        }
    }
    EACH (e, covers, candidate)
        if (set->marked[*e]) {
            set->marked[*e] = 0;
            cover_element(set, candidate, *e);
        }
    set->score[candidate] += inherited;
    set->score[center] -= inherited;
    set->place[center] = -1;
}

void penalised_raise(Penalised *set, int32_t e, int32_t change) {
    PenalisedElement *element = &set->element[e];
    element->penalty += change;
    if (!element->times)
        add_to_coverers(set, set->score, e, change);
    else if (element->times == 1)
        credit(set, element->owners, e, change);
}

int32_t penalised_select(Penalised *set, int32_t element, int32_t center, int64_t least,
                         int32_t *selected) {
    const int32_t *overlap = set->overlap[set->place[center]];
    int32_t sum = (int32_t)MIN(MAX(least + set->score[center], 0), INT32_MAX), count = 0;
    if (set->coverers.blocks.start) {
        set->work += 30 + 2 * (int64_t)lists_size(&set->coverers.blocks, element);
        return blocked_select(&set->coverers, element, set->score, overlap, sum, selected);
    }
    EACH (c, &set->cover->coverers, element) {
        selected[count] = *c;
        count += set->score[*c] + overlap[*c] >= sum;
    }
    set->work += 30 + lists_size(&set->cover->coverers, element);
    return count;
}
