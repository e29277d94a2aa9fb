/* Balls as lists of intervals of rows. With prefix sums, a sum over a ball costs one step for each
 * interval, however long. */
#ifndef REGION_INTERVALS_H
#define REGION_INTERVALS_H

#include <string.h>

#include "base/memory.h"
#include "model/walker.h"

typedef struct Interval {
    int32_t begin, end;
} Interval;

/* List i is interval[start[i]] .. interval[start[i + 1] - 1]: disjoint, in no order.
 * Zero-initialised, it is empty and can grow; one with no room is a view of another's arrays. */
typedef struct IntervalLists {
    int32_t count;
    int64_t *start;
    Interval *interval;
    int64_t start_room, interval_room;
} IntervalLists;

#define EACH_INTERVAL(name, lists, i)                                                              \
    for (const Interval *name = (lists)->interval + (lists)->start[i],                             \
                        *name##_end = (lists)->interval + (lists)->start[(i) + 1];                 \
         name < name##_end; name++)

/* Visits every row of list i. */
#define EACH_ROW(name, lists, i)                                                                   \
    EACH_INTERVAL (name##_in, lists, i)                                                            \
        for (int32_t name = name##_in->begin; name < name##_in->end; name++)

static inline int64_t intervals_total(const IntervalLists *lists) {
    return lists->count ? lists->start[lists->count] : 0;
}

static inline int32_t intervals_size(const IntervalLists *lists, int32_t i) {
    return (int32_t)(lists->start[i + 1] - lists->start[i]);
}

/* The sum over list i of the numbers whose prefix sums are `before`. */
static inline int64_t intervals_sum(const IntervalLists *lists, int32_t i, const int64_t *before) {
    int64_t sum = 0;
    EACH_INTERVAL (in, lists, i)
        sum += before[in->end] - before[in->begin];
    return sum;
}

static inline int32_t intervals_rows(const IntervalLists *lists, int32_t i) {
    int32_t rows = 0;
    EACH_INTERVAL (in, lists, i)
        rows += in->end - in->begin;
    return rows;
}

/* Room for one more list of up to `most` intervals, or NULL if memory runs out. The list exists
 * once intervals_close has given its size. */
Interval *intervals_open(IntervalLists *lists, int64_t most);

static inline void intervals_close(IntervalLists *lists, int64_t size) {
    lists->start[lists->count + 1] = lists->start[lists->count] + size;
    lists->count++;
}

/* Makes list `from` list `to`, which is no later. Moving the lists that are kept, in order, to
 * 0, 1, ... leaves the lists after each as they were. */
static inline void intervals_move(IntervalLists *lists, int32_t from, int32_t to) {
    int64_t first = lists->start[from], size = intervals_size(lists, from);
    memmove(lists->interval + lists->start[to], lists->interval + first,
            (size_t)size * sizeof(Interval));
    lists->start[to + 1] = lists->start[to] + size;
}

/* Appends a ball. `row_of` is -1 for an element without a row. `mark` has a zero byte for each row
 * and for two more, and is left so. False if memory runs out. */
bool intervals_add_ball(IntervalLists *lists, Ball ball, const int32_t *row_of, uint8_t *mark);

/* False if memory runs out. */
bool intervals_append(IntervalLists *lists, const IntervalLists *more);

void intervals_free(IntervalLists *lists);

#endif
