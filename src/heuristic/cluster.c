#include "heuristic/cluster.h"

#include <string.h>

#include "base/assert.h"

typedef struct Clustering {
    const Cover *cover;
    int32_t probes;
    double most_coverers; /* of an element that is probed */
    int32_t *order, placed;
    bool *is_placed;
    int32_t *near, near_count; /* candidates that are not placed, and meet the first one's ball */
    int32_t *shared;           /* of each of those, an estimate of the elements in both balls */
} Clustering;

static void place(Clustering *clustering, int32_t candidate) {
    clustering->order[clustering->placed++] = candidate;
    clustering->is_placed[candidate] = true;
}

static void find_near(Clustering *clustering, int32_t first) {
    const Cover *cover = clustering->cover;
    const int32_t *ball = cover->covers.item + cover->covers.start[first];
    int32_t size = lists_size(&cover->covers, first), stride = 1 + size / clustering->probes;
    for (int32_t i = 0; i < clustering->near_count; i++)
        clustering->shared[clustering->near[i]] = 0;
    clustering->near_count = 0;
    for (int32_t i = 0; i < size; i += stride) {
        if (lists_size(&cover->coverers, ball[i]) > clustering->most_coverers)
            continue;
        EACH (c, &cover->coverers, ball[i]) {
            clustering->near[clustering->near_count] = *c;
            clustering->near_count += !clustering->shared[*c] & !clustering->is_placed[*c];
            clustering->shared[*c] += stride * !clustering->is_placed[*c];
        }
    }
}

/* The near candidate with the least symmetric difference, or -1 if all are placed. */
static int32_t nearest(const Clustering *clustering) {
    int32_t best = -1;
    int64_t least = INT64_MAX;
    for (int32_t i = 0; i < clustering->near_count; i++) {
        int32_t c = clustering->near[i];
        int64_t apart =
            lists_size(&clustering->cover->covers, c) - 2 * (int64_t)clustering->shared[c];
        if (apart < least && !clustering->is_placed[c]) {
            least = apart;
            best = c;
        }
    }
    return best;
}

static void find_order(Clustering *clustering, int32_t size) {
    for (int32_t first = 0; first < clustering->cover->candidates; first++) {
        if (clustering->is_placed[first])
            continue;
        place(clustering, first);
        find_near(clustering, first);
        for (int32_t next; clustering->placed % size && (next = nearest(clustering)) >= 0;)
            place(clustering, next);
    }
}

Status cover_cluster(Cover *cover, int32_t size, const Params *params, Arena *arena) {
    ASSERT(!cover->cost);
    int32_t n = cover->candidates;
    int32_t *order = TAKE(arena, int32_t, n);
    int64_t *own = TAKE(arena, int64_t, n);
    Lists covers = {n, TAKE_ZEROED(arena, int64_t, (int64_t)n + 1),
                    TAKE(arena, int32_t, lists_total(&cover->covers))};
    Clustering clustering = {cover,
                             (int32_t)PARAM_INT(params, cluster_probes),
                             PARAM_REAL(params, cluster_coverers) *
                                 (double)lists_total(&cover->covers) / MAX(n, 1),
                             order,
                             .is_placed = TAKE_ZEROED(arena, bool, n),
                             .near = TAKE(arena, int32_t, (int64_t)n + 1),
                             .shared = TAKE_ZEROED(arena, int32_t, n)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    find_order(&clustering, size);
    for (int32_t c = 0; c < n; c++) {
        int32_t ball = lists_size(&cover->covers, order[c]);
        memcpy(covers.item + covers.start[c], cover->covers.item + cover->covers.start[order[c]],
               (size_t)ball * sizeof *covers.item);
        covers.start[c + 1] = covers.start[c] + ball;
        own[c] = cover->own[order[c]];
    }
    cover->covers = covers;
    cover->own = own;
    cover->origin = order;
    return lists_transpose(&covers, cover->elements, arena, &cover->coverers);
}
