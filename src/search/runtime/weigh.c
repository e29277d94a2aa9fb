#include "search/runtime/weigh.h"

#include "reduce/ball_weights.h"

Status weigh_task(Worker *worker, const Task *input, Poller *poller, Task **result, Error *error) {
    (void)error;
    int32_t count = (int32_t)(input->size / (int64_t)sizeof(int32_t));
    Walker *walker = worker_walker(worker);
    *result = task_new(TASK_WEIGH, input->id, count * (int64_t)sizeof(int64_t));
    if (!walker || !*result)
        return PCOVER_NO_MEMORY;
    Status status =
        weigh_balls(&(BallList){worker->instance, walker, &worker->settings.params,
                                (const int32_t *)input->byte, (int64_t *)(*result)->byte, count},
                    poller);
    (*result)->size = status == PCOVER_OK ? (*result)->size : 0;
    return status;
}
