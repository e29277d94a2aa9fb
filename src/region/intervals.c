#include "region/intervals.h"

Interval *intervals_open(IntervalLists *lists, int64_t most) {
    int64_t total = intervals_total(lists);
    if (lists->count == INT32_MAX ||
        !RESERVE(lists->start, lists->start_room, (int64_t)lists->count + 2) ||
        !RESERVE(lists->interval, lists->interval_room, total + most + 1))
        return NULL;
    lists->start[lists->count] = total;
    return lists->interval + total;
}

bool intervals_add_ball(IntervalLists *lists, Ball ball, const int32_t *row_of, uint8_t *mark) {
    Interval *interval = intervals_open(lists, ball.size);
    if (!interval)
        return false;
    uint8_t *inside = mark + 1;
    for (int32_t i = 0; i < ball.size; i++)
        inside[row_of[ball.element[i]]] = 1;
    inside[-1] = 0;
    int32_t size = 0;
    for (int32_t i = 0; i < ball.size; i++) {
        int32_t row = row_of[ball.element[i]];
        interval[size].begin = row;
        size += row >= 0 && !inside[row - 1];
    }
    for (Interval *in = interval; in < interval + size; in++)
        for (in->end = in->begin; inside[in->end];)
            inside[in->end++] = 0;
    intervals_close(lists, size);
    return true;
}

bool intervals_append(IntervalLists *lists, const IntervalLists *more) {
    Interval *room = intervals_open(lists, intervals_total(more));
    if (!room || !RESERVE(lists->start, lists->start_room, (int64_t)lists->count + more->count + 1))
        return false;
    memcpy(room, more->interval, (size_t)intervals_total(more) * sizeof *room);
    for (int32_t i = 0; i < more->count; i++)
        intervals_close(lists, intervals_size(more, i));
    return true;
}

void intervals_free(IntervalLists *lists) {
    free(lists->start);
    free(lists->interval);
    *lists = (IntervalLists){0};
}
