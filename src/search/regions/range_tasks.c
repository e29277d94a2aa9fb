#include "search/regions/range_tasks.h"

#include "base/numbers.h"
#include "search/regions/payload.h"

typedef struct RangeBatch {
    RangeSource source;
    int64_t tasks, made, appended;
    Task **early; /* the results that have come before their turn */
} RangeBatch;

static int32_t first_item(const RangeBatch *batch, int64_t task) {
    Interval all = batch->source.range;
    return all.begin + (int32_t)((all.end - all.begin) * task / batch->tasks);
}

static Status next_range(void *context, Task **task) {
    RangeBatch *batch = context;
    if (batch->made == batch->tasks)
        return PCOVER_OK;
    Interval range = {first_item(batch, batch->made), first_item(batch, batch->made + 1)};
    if (!(*task = batch->source.make(batch->source.context, range)))
        return PCOVER_NO_MEMORY;
    (*task)->id = batch->made++;
    return PCOVER_OK;
}

static Status take_range(void *context, const Task *result) {
    RangeBatch *batch = context;
    if (result->id > batch->appended)
        return (batch->early[result->id] = payload_prefix(result, result->size)) ? PCOVER_OK
                                                                                 : PCOVER_NO_MEMORY;
    TRY(batch->source.append(batch->source.context, result));
    while (batch->early[++batch->appended]) {
        TRY(batch->source.append(batch->source.context, batch->early[batch->appended]));
        free(batch->early[batch->appended]);
        batch->early[batch->appended] = NULL;
    }
    return PCOVER_OK;
}

Status run_range_tasks(Run *run, RangeSource source) {
    int64_t items = source.range.end - source.range.begin;
    int64_t most = PARAM_INT(&run->settings.params, range_tasks);
    RangeBatch batch = {source, .tasks = MIN(ceil_divide(items, MAX(source.least, 1)), most)};
    if (!(batch.early = array_zeroed(batch.tasks + 1, sizeof(Task *))))
        return PCOVER_NO_MEMORY;
    Status status = run_tasks(run, (TaskSource){next_range, take_range, &batch});
    for (int64_t i = 0; i < batch.tasks; i++)
        free(batch.early[i]);
    free(batch.early);
    return status;
}
