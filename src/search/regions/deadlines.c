#include "search/regions/deadlines.h"

#include "base/numbers.h"

Status deadlines_extend(Deadlines *deadlines, int32_t id, int64_t time) {
    TaskTimes *task = &deadlines->task[id];
    task->due = MAX(task->due, task->sent) + MAX(time, 1);
    return heap_push(&deadlines->heap, -task->due, id) ? PCOVER_OK : PCOVER_NO_MEMORY;
}

static bool is_stale(const Deadlines *deadlines, HeapEntry entry) {
    return deadlines->task[entry.index].due != -entry.key;
}

void deadlines_note_result(Deadlines *deadlines, int32_t id, int64_t work) {
    deadlines->now = MAX(deadlines->now, deadlines->task[id].sent + work);
    deadlines->task[id].due = 0;
    while (deadlines->heap.count && is_stale(deadlines, deadlines->heap.entry[0]))
        heap_pop(&deadlines->heap);
}

int32_t deadlines_pop_overdue(Deadlines *deadlines) {
    while (deadlines->heap.count && -deadlines->heap.entry[0].key <= deadlines->now) {
        HeapEntry next = heap_pop(&deadlines->heap);
        if (!is_stale(deadlines, next))
            return next.index;
    }
    return -1;
}
