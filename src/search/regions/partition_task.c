#include "search/regions/partition_task.h"

#include "base/numbers.h"
#include "region/partition.h"
#include "search/regions/payload.h"

typedef struct PartitionHeader {
    int32_t vertices, edges, parts, seed;
} PartitionHeader;

static int64_t work_of(PartitionHeader header) {
    return 200 * ((int64_t)header.vertices + header.edges);
}

static WeightedGraph lay_out(Payload *payload, PartitionHeader header) {
    PAYLOAD(payload, PartitionHeader, 1);
    WeightedGraph graph = {header.vertices,
                           .start = PAYLOAD(payload, int32_t, header.vertices + 1)};
    graph.neighbour = PAYLOAD(payload, int32_t, header.edges);
    graph.weight = PAYLOAD(payload, int32_t, header.edges);
    graph.size = PAYLOAD(payload, int32_t, header.vertices);
    return graph;
}

Task *partition_task_new(int64_t id, const TileGraph *graph, Interval tiles, int64_t size,
                         uint64_t seed) {
    const Lists *neighbours = &graph->neighbours;
    int64_t first = neighbours->start[tiles.begin], last = neighbours->start[tiles.end];
    int64_t total_size = 0, total_weight = 0;
    for (int32_t tile = tiles.begin; tile < tiles.end; tile++)
        total_size += graph->size[tile];
    for (int64_t at = first; at < last; at++)
        total_weight += graph->weight[at];
    /* METIS adds up weights in 32 bits. Without edges the range is cut into ranges. */
    bool linked = last - first < INT32_MAX / 4;
    int32_t divisor = (int32_t)(total_weight / (INT32_MAX / 4) + 1);
    PartitionHeader header = {tiles.end - tiles.begin, linked ? (int32_t)(last - first) : 0,
                              (int32_t)MIN(ceil_divide(total_size, size), tiles.end - tiles.begin),
                              (int32_t)(seed >> 33)};
    Payload payload = {0};
    lay_out(&payload, header);
    Task *task = task_new(TASK_PARTITION, id, payload.size);
    if (!task)
        return NULL;
    task->work = work_of(header);
    *(PartitionHeader *)task->byte = header;
    WeightedGraph out = lay_out(PAYLOAD_OF(task), header);
    int32_t end = out.start[0] = 0;
    for (int32_t v = 0; v < header.vertices; out.start[++v] = end) {
        int32_t tile = tiles.begin + v;
        out.size[v] = graph->size[tile];
        for (int64_t at = neighbours->start[tile]; linked && at < neighbours->start[tile + 1]; at++)
            if (neighbours->item[at] >= tiles.begin && neighbours->item[at] < tiles.end) {
                out.neighbour[end] = neighbours->item[at] - tiles.begin;
                out.weight[end++] = (graph->weight[at] - 1) / divisor + 1;
            }
    }
    return task;
}

Status partition_task(Worker *worker, const Task *task, Poller *poller, Task **result,
                      Error *error) {
    (void)worker, (void)error;
    PartitionHeader header = *(const PartitionHeader *)task->byte;
    WeightedGraph graph = lay_out(PAYLOAD_OF(task), header);
    if (!(*result = task_new(task->kind, task->id, header.vertices * (int64_t)sizeof(int32_t))))
        return PCOVER_NO_MEMORY;
    Status status = partition_graph(&graph, header.parts, header.seed, (int32_t *)(*result)->byte);
    poller_tick(poller, STOP_DECOMPOSE, work_of(header));
    if (status != PCOVER_OK) {
        free(*result);
        *result = NULL;
    }
    return status;
}
