#include "model/nearby.h"

#include "base/angle.h"
#include "base/memory.h"
#include "base/numbers.h"
#include "model/scale.h"

enum { AXES = 3, LEAF = 16, MAX_DEPTH = 40 };

static const double slack = 1e-12; /* far more than the rounding error of a squared distance */

typedef struct Spot {
    double at[AXES];
    int32_t point;
} Spot;

typedef struct Box {
    double low[AXES], high[AXES];
} Box;

/* A k-d tree without pointers: node i has children 2i and 2i + 1, which halve its spots. */
typedef struct Node {
    int32_t index, begin, end;
} Node;

struct Nearby {
    Spot *spots;
    Box *boxes;
    int32_t count;
    const double *queries;
    bool spherical;
    double radius;
    double scale;          /* makes all coordinates and the radius whole; 0 if none does */
    double reach;          /* the radius as a straight line between spots */
    double inside, beyond; /* squared distances that need no second look */
};

static Spot spot_of(const Nearby *nearby, const double *places, int32_t point) {
    double x = places[2 * (int64_t)point];
    double y = places[2 * (int64_t)point + 1];
    if (nearby->spherical) {
        double longitude = x * RADIANS;
        double latitude = y * RADIANS;
        double ring = EARTH_RADIUS * cos(latitude);
        return (Spot){{ring * cos(longitude), ring * sin(longitude), EARTH_RADIUS * sin(latitude)},
                      point};
    }
    if (nearby->scale > 0)
        return (Spot){{scale_apply(nearby->scale, x), scale_apply(nearby->scale, y), 0}, point};
    return (Spot){{x, y, 0}, point};
}

static double common_scale(PointSet points, PointSet queries, double radius) {
    const PointSet sets[] = {points, queries};
    double scale = 1;
    double largest = radius;
    for (int s = 0; s < 2; s++) {
        for (int64_t i = 0; i < 2 * (int64_t)sets[s].count; i++) {
            largest = MAX(largest, fabs(sets[s].place[i]));
            if (!scale_to_fit(&scale, sets[s].place[i], largest))
                return 0;
        }
    }
    return scale_to_fit(&scale, radius, largest) && largest * scale <= MAX_SCALED ? scale : 0;
}

static void set_reach(Nearby *nearby, double radius) {
    /* Great-circle distance grows with the chord, up to half the way round. */
    double half_angle = radius / (2 * EARTH_RADIUS);
    if (nearby->spherical)
        nearby->reach =
            half_angle < 90 * RADIANS ? 2 * EARTH_RADIUS * sin(half_angle) : 3 * EARTH_RADIUS;
    else
        nearby->reach = nearby->scale > 0 ? scale_apply(nearby->scale, radius) : radius;
    nearby->inside = nearby->reach * nearby->reach * (1 - slack);
    nearby->beyond = nearby->reach * nearby->reach * (1 + slack);
}

static Box box_around(const Spot *spots, Node node) {
    Box box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int32_t i = node.begin; i < node.end; i++) {
        for (int axis = 0; axis < AXES; axis++) {
            box.low[axis] = MIN(box.low[axis], spots[i].at[axis]);
            box.high[axis] = MAX(box.high[axis], spots[i].at[axis]);
        }
    }
    return box;
}

static int longest_axis(const Box *box) {
    int best = 0;
    for (int axis = 1; axis < AXES; axis++)
        if (box->high[axis] - box->low[axis] > box->high[best] - box->low[best])
            best = axis;
    return best;
}

static int32_t middle_of(Node node) {
    return node.begin + (node.end - node.begin) / 2;
}

/* Hoare's selection: the lower half along the axis comes first. */
static void split_at_median(Spot *spots, Node node, int axis, Random *random) {
    int32_t middle = middle_of(node);
    int32_t first = node.begin;
    int32_t last = node.end - 1;
    while (first < last) {
        double pivot = spots[first + random_below(random, last - first + 1)].at[axis];
        int32_t i = first;
        int32_t j = last;
        while (i <= j) {
            while (spots[i].at[axis] < pivot)
                i++;
            while (spots[j].at[axis] > pivot)
                j--;
            if (i <= j) {
                Spot swapped = spots[i];
                spots[i++] = spots[j];
                spots[j--] = swapped;
            }
        }
        first = j < middle ? i : first;
        last = middle < i ? j : last;
    }
}

static int push_children(Node *stack, int depth, Node node) {
    stack[depth] = (Node){2 * node.index + 1, middle_of(node), node.end};
    stack[depth + 1] = (Node){2 * node.index, node.begin, middle_of(node)};
    return depth + 2;
}

static Status build_tree(Nearby *nearby, Pulse *pulse) {
    Random random = {0};
    Node stack[MAX_DEPTH] = {{1, 0, nearby->count}};
    for (int depth = 1; depth > 0;) {
        Node node = stack[--depth];
        if (pulse && pulse_beat(pulse, STOP_READ, INT64_C(16) * (node.end - node.begin)))
            return PCOVER_STOPPED;
        nearby->boxes[node.index] = box_around(nearby->spots, node);
        if (node.end - node.begin > LEAF) {
            split_at_median(nearby->spots, node, longest_axis(&nearby->boxes[node.index]), &random);
            depth = push_children(stack, depth, node);
        }
    }
    return PCOVER_OK;
}

static Status fill(Nearby *nearby, PointSet points, Pulse *pulse) {
    int64_t leaves = 1;
    while (leaves * LEAF < points.count)
        leaves *= 2;
    nearby->spots = NEW(Spot, points.count);
    nearby->boxes = NEW(Box, 2 * leaves);
    if (!nearby->spots || !nearby->boxes)
        return PCOVER_NO_MEMORY;
    for (int32_t i = 0; i < points.count; i++)
        nearby->spots[i] = spot_of(nearby, points.place, i);
    return build_tree(nearby, pulse);
}

Status nearby_new(PointSet points, PointSet queries, bool spherical, double radius, Pulse *pulse,
                  Nearby **nearby) {
    Nearby *index = *nearby = NEW(Nearby, 1);
    if (!index)
        return PCOVER_NO_MEMORY;
    *index = (Nearby){
        .count = points.count, .queries = queries.place, .spherical = spherical, .radius = radius};
    index->scale = spherical ? 0 : common_scale(points, queries, radius);
    set_reach(index, radius);
    Status status = fill(index, points, pulse);
    if (status != PCOVER_OK) {
        nearby_free(index);
        *nearby = NULL;
    }
    return status;
}

void nearby_free(Nearby *nearby) {
    if (!nearby)
        return;
    free(nearby->spots);
    free(nearby->boxes);
    free(nearby);
}

double nearby_radius(const Nearby *nearby) {
    return nearby->radius;
}

static bool within_by_a_hair(const Nearby *nearby, const Spot *a, const Spot *b, double squared) {
    if (nearby->scale == 0)
        return squared <= nearby->reach * nearby->reach;
    Wide dx = (int64_t)(a->at[0] - b->at[0]);
    Wide dy = (int64_t)(a->at[1] - b->at[1]);
    Wide reach = (int64_t)nearby->reach;
    return dx * dx + dy * dy <= reach * reach;
}

static int32_t scan_leaf(const Nearby *nearby, Node node, const Spot *query, int32_t *found) {
    int32_t count = 0;
    for (const Spot *spot = nearby->spots + node.begin; spot < nearby->spots + node.end; spot++) {
        double dx = spot->at[0] - query->at[0];
        double dy = spot->at[1] - query->at[1];
        double dz = spot->at[2] - query->at[2];
        double squared = dx * dx + dy * dy + dz * dz;
        bool within = squared <= nearby->beyond;
        if (within != (squared < nearby->inside))
            within = within_by_a_hair(nearby, spot, query, squared);
        found[count] = spot->point;
        count += within;
    }
    return count;
}

int32_t nearby_find(const Nearby *nearby, int32_t query, int32_t *found) {
    Spot spot = spot_of(nearby, nearby->queries, query);
    int32_t count = 0;
    Node stack[MAX_DEPTH];
    stack[0] = (Node){1, 0, nearby->count};
    for (int depth = 1; depth > 0;) {
        Node node = stack[--depth];
        const Box *box = &nearby->boxes[node.index];
        double nearest = 0;
        double farthest = 0;
        for (int axis = 0; axis < AXES; axis++) {
            double below = box->low[axis] - spot.at[axis];
            double above = spot.at[axis] - box->high[axis];
            double gap = MAX(MAX(below, above), 0);
            double span = MIN(below, above);
            nearest += gap * gap;
            farthest += span * span;
        }
        if (nearest > nearby->beyond)
            continue;
        if (farthest < nearby->inside) {
            for (int32_t i = node.begin; i < node.end; i++)
                found[count++] = nearby->spots[i].point;
        } else if (node.end - node.begin <= LEAF) {
            count += scan_leaf(nearby, node, &spot, found + count);
        } else {
            depth = push_children(stack, depth, node);
        }
    }
    return count;
}
