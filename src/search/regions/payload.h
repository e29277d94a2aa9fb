/* Lays arrays out one after another in a task. The same calls measure, write and read a payload. */
#ifndef SEARCH_REGIONS_PAYLOAD_H
#define SEARCH_REGIONS_PAYLOAD_H

#include <string.h>

#include "region/intervals.h"
#include "search/runtime/task.h"

typedef struct Payload {
    unsigned char *bytes; /* NULL only measures */
    int64_t size;
} Payload;

static inline void *payload_next(Payload *payload, int64_t count, size_t size) {
    unsigned char *items = payload->bytes ? payload->bytes + payload->size : NULL;
    payload->size += (count * (int64_t)size + 7) / 8 * 8;
    return items;
}

/* The start of a task's bytes. Those of a const task are for reading only. */
#define PAYLOAD_OF(task) (&(Payload){(unsigned char *)(task)->byte, 0})

#define PAYLOAD(payload, type, count) ((type *)payload_next(payload, count, sizeof(type)))

/* With no items, the arrays may be NULL. */
#define COPY(to, from, count)                                                                      \
    ((count) > 0 ? memcpy(to, from, (size_t)(count) * sizeof *(to)) : NULL)

static inline IntervalLists payload_intervals(Payload *payload, int32_t count, int64_t total) {
    IntervalLists lists = {count, .start = PAYLOAD(payload, int64_t, (int64_t)count + 1)};
    lists.interval = PAYLOAD(payload, Interval, total);
    return lists;
}

/* `from` has been opened, and `to` is a view of the same size. */
static inline void payload_copy_intervals(IntervalLists *to, const IntervalLists *from) {
    memcpy(to->start, from->start, ((size_t)from->count + 1) * sizeof *to->start);
    memcpy(to->interval, from->interval, (size_t)intervals_total(from) * sizeof *to->interval);
}

/* A result that is the first bytes of its task. NULL if memory runs out. */
static inline Task *payload_prefix(const Task *task, int64_t size) {
    Task *result = task_new(task->kind, task->id, size);
    if (result)
        memcpy(result->byte, task->byte, (size_t)size);
    return result;
}

#endif
