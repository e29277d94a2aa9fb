#include "search/regions/tile_graph_task.h"

#include "search/regions/payload.h"
#include "search/regions/range_tasks.h"
#include "search/regions/replicas.h"

/* A task is an Interval of tiles. A result is this header and their lists. */
typedef struct TileGraphHeader {
    int32_t tiles;
    int64_t edges;
} TileGraphHeader;

static TileGraph lay_out(Payload *payload, TileGraphHeader header) {
    PAYLOAD(payload, TileGraphHeader, 1);
    TileGraph graph = {.neighbours = {header.tiles, .start = PAYLOAD(payload, int64_t,
                                                                     (int64_t)header.tiles + 1)}};
    graph.neighbours.item = PAYLOAD(payload, int32_t, header.edges);
    graph.weight = PAYLOAD(payload, int32_t, header.edges);
    graph.size = PAYLOAD(payload, int32_t, header.tiles);
    return graph;
}

static Status pack(const TileGraph *graph, Task **result) {
    TileGraphHeader header = {graph->neighbours.count, lists_total(&graph->neighbours)};
    Payload payload = {0};
    lay_out(&payload, header);
    if (!(*result = task_new(TASK_TILE_GRAPH, 0, payload.size)))
        return PCOVER_NO_MEMORY;
    *(TileGraphHeader *)(*result)->byte = header;
    TileGraph out = lay_out(PAYLOAD_OF(*result), header);
    COPY(out.neighbours.start, graph->neighbours.start, header.tiles + 1);
    COPY(out.neighbours.item, graph->neighbours.item, header.edges);
    COPY(out.weight, graph->weight, header.edges);
    COPY(out.size, graph->size, header.tiles);
    return PCOVER_OK;
}

Status tile_graph_task(Worker *worker, const Task *task, Poller *poller, Task **result,
                       Error *error) {
    (void)error;
    const SolutionReplica *solution = worker_replica(worker, REPLICA_SOLUTION);
    SeamStrengths strengths = {solution->x, solution->slack, &worker->settings.params};
    MatrixReplica view;
    TRY(worker_matrix(worker, &view));
    TileGraph graph = {0};
    Status status = tile_graph_link(&graph, &view.tiling, *(const Interval *)task->byte, strengths,
                                    poller, &worker->arena);
    if (status == PCOVER_OK)
        status = pack(&graph, result);
    tile_graph_free(&graph);
    return status;
}

static Task *make_task(void *graph, Interval tiles) {
    (void)graph;
    Task *task = task_new(TASK_TILE_GRAPH, 0, sizeof tiles);
    if (task)
        *(Interval *)task->byte = tiles;
    return task;
}

static Status append(void *graph, const Task *result) {
    TileGraph more = lay_out(PAYLOAD_OF(result), *(const TileGraphHeader *)result->byte);
    return tile_graph_append(graph, &more);
}

Status tile_graph_make(Run *run, const Tiling *tiling, TileGraph *graph) {
    tile_graph_free(graph);
    int32_t least = (int32_t)PARAM_INT(&run->settings.params, lp_block_tiles);
    return run_range_tasks(run, (RangeSource){{0, tiling->count}, least, make_task, append, graph});
}
