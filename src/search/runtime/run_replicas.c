/* The master's side of the replicas. Its own tasks read the originals. */
#include "search/runtime/run.h"

#include "base/assert.h"
#include "search/runtime/run_state.h"

void run_replicate(Run *run, ReplicaKind kind, const Replica *replica) {
    RunState *state = run->state;
    ASSERT(!state->tasks && !state->answers);
    state->replica[kind] = *replica;
    state->replicated &= ~REPLICA_BIT(kind);
    if (state->workers && !run->poller.stopped &&
        state->workers->replicate(state->workers, kind, replica))
        state->replicated |= REPLICA_BIT(kind);
}

/* Empty if the balls are not walked in a graph. */
static Replica graph_replica(const Instance *instance) {
    Replica replica = {0};
    if (instance->covers.start || instance->nearby)
        return replica;
    const Lists *neighbours = &instance->graph.neighbours;
    int32_t vertices = neighbours->count;
    Instance *root = REPLICA_ROOT(&replica, Instance);
    *root = (Instance){PROBLEM_DOMINATING, vertices, vertices,
                       .graph = {{.count = vertices}, .directed = instance->graph.directed},
                       .radius = instance->radius};
    REPLICA_ADD(&replica, root->graph.neighbours.start, neighbours->start, (int64_t)vertices + 1);
    REPLICA_ADD(&replica, root->graph.neighbours.item, neighbours->item, lists_total(neighbours));
    REPLICA_ADD(&replica, root->graph.length, instance->graph.length, lists_total(neighbours));
    REPLICA_ADD(&replica, root->weight, instance->weight, vertices);
    return replica;
}

bool run_replicate_graph(Run *run, double seconds) {
    RunState *state = run->state;
    if (!state->workers || state->graph_tried)
        return state->replicated & REPLICA_BIT(REPLICA_GRAPH);
    Replica graph = graph_replica(run->instance);
    /* A rough model of the collectives and the copy. */
    double cost = 5e-3 + 20e-6 * state->workers->ranks + 1e-9 * (double)replica_bytes(&graph);
    if (graph.arrays && seconds >= PARAM_REAL(&run->settings.params, sharing_payback) * cost) {
        run_replicate(run, REPLICA_GRAPH, &graph);
        state->graph_tried = !run->poller.stopped;
    }
    return state->replicated & REPLICA_BIT(REPLICA_GRAPH);
}
