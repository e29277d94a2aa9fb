#include "bound/cliques.h"

#include <string.h>

#include "base/heap.h"
#include "base/numbers.h"

/* Array sizes. */
enum { MOST_MEMBERS = 64, MOST_CLIQUES = 2000, MOST_ROWS = 1 << 18, SEEN_SLOTS = 1 << 13 };

static const double WHOLE = 1e-3; /* a value this near to 0 or 1 adds nothing to a violation */

/* A candidate that shares an element with each member so far. */
typedef struct CliqueOption {
    int32_t candidate;
    double slack; /* summed over those pairs */
} CliqueOption;

typedef struct CliqueSearch {
    const Lp *lp;
    Lists coverers;  /* those of each element that may be in a clique through it */
    Lists covers;    /* its transpose */
    int32_t *shared; /* with the marked candidate: each candidate's tightest element, or -1 */
    int32_t *uses;   /* zero for each element, between cliques */
    uint64_t *bit;   /* zero for each candidate, between cliques */
    CliqueOption *option;
    int32_t member[MOST_MEMBERS];
    uint64_t *seen;
    Cliques *found;
    int64_t work;
} CliqueSearch;

/* Without an "uncovered" column, the row's shortfall stands for that. */
static double slack_of(const Lp *lp, int32_t element) {
    return MAX(lp->now.surplus[element], 0);
}

static bool is_fractional(const Lp *lp, int32_t candidate) {
    return lp->now.x[candidate] > WHOLE && lp->now.x[candidate] < 1 - WHOLE;
}

/* Lists the fractional coverers of nearly tight elements. Elements with two coverers are listed
 * whole: the LP evades a cut on part of their clique by moving slack to the other part. */
static Status list_overlaps(CliqueSearch *search, Arena *arena) {
    const Lp *lp = search->lp;
    const Cover *cover = lp->cover;
    double max_slack = PARAM_REAL(lp->params, cut_max_slack);
    Lists *lists = &search->coverers;
    *lists = (Lists){cover->elements, TAKE(arena, int64_t, cover->elements + 1),
                     TAKE(arena, int32_t, lists_total(&cover->coverers))};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    int64_t at = lists->start[0] = 0;
    for (int32_t e = 0; e < cover->elements; lists->start[++e] = at) {
        bool pair = lists_size(&cover->coverers, e) == 2;
        if (!pair && slack_of(lp, e) >= max_slack)
            continue;
        EACH (c, &cover->coverers, e)
            if (pair || is_fractional(lp, *c))
                lists->item[at++] = *c;
        if (at == lists->start[e] + 1)
            at--;
    }
    search->work += 2 * lists_total(&cover->coverers);
    Lists covers;
    TRY(lists_transpose(lists, cover->candidates, arena, &covers));
    search->covers = covers;
    return PCOVER_OK;
}

/* Of equally tight rows the shorter makes the sparser and stronger cut. */
static double row_cost(const Lp *lp, int32_t element) {
    return slack_of(lp, element) + 1e-5 * lists_size(&lp->cover->coverers, element);
}

static void mark_neighbours(CliqueSearch *search, int32_t candidate) {
    EACH (e, &search->covers, candidate) {
        double cost = row_cost(search->lp, *e);
        EACH (c, &search->coverers, *e)
            if (search->shared[*c] < 0 || cost < row_cost(search->lp, search->shared[*c]))
                search->shared[*c] = *e;
        search->work += 4 + 4 * (int64_t)lists_size(&search->coverers, *e);
    }
    search->shared[candidate] = -1;
}

static void unmark_neighbours(CliqueSearch *search, int32_t candidate) {
    EACH (e, &search->covers, candidate)
        EACH (c, &search->coverers, *e)
            search->shared[*c] = -1;
}

static int32_t list_neighbours(CliqueSearch *search, int32_t seed) {
    int32_t count = 0;
    mark_neighbours(search, seed);
    EACH (e, &search->covers, seed)
        EACH (c, &search->coverers, *e)
            if (search->shared[*c] == *e)
                search->option[count++] = (CliqueOption){*c, slack_of(search->lp, *e)};
    unmark_neighbours(search, seed);
    return count;
}

static int32_t keep_neighbours(CliqueSearch *search, int32_t candidate, int32_t count) {
    int32_t kept = 0;
    mark_neighbours(search, candidate);
    for (int32_t i = 0; i < count; i++) {
        CliqueOption option = search->option[i];
        int32_t e = search->shared[option.candidate];
        if (e >= 0)
            search->option[kept++] =
                (CliqueOption){option.candidate, option.slack + slack_of(search->lp, e)};
    }
    unmark_neighbours(search, candidate);
    return kept;
}

/* Adds members greedily, and returns the most at which the violation is near its largest; 0 if
 * there is none. The right side is largest where t is x(Q), rounded down. */
static int32_t grow(CliqueSearch *search, int32_t seed, int32_t *best_t) {
    const double *x = search->lp->now.x;
    double sum = x[search->member[0] = seed];
    double slack = 0;
    double least = PARAM_REAL(search->lp->params, clique_min_violation);
    double share = PARAM_REAL(search->lp->params, clique_violation_share);
    int32_t best_size = 0;
    int32_t count = list_neighbours(search, seed);
    for (int32_t size = 1; count && size < MOST_MEMBERS;) {
        const CliqueOption *next = search->option;
        double rate = MAX((int32_t)sum, 1);
        for (const CliqueOption *other = next + 1; other < search->option + count; other++)
            if (rate * x[other->candidate] - other->slack > rate * x[next->candidate] - next->slack)
                next = other;
        sum += x[search->member[size++] = next->candidate];
        slack += next->slack;
        int32_t t = MIN((int32_t)sum, size - 2);
        double violation = t * (sum - (t + 1) / 2.0) - slack;
        if (t > 0 && violation > least) {
            least = MAX(least, share * violation);
            best_size = size;
            *best_t = t;
        }
        count = keep_neighbours(search, next->candidate, count);
    }
    return best_size;
}

/* An element that is listed t times takes all other pairs of its coverers for nothing. */
static void assign_pairs(CliqueSearch *search, int32_t size, int32_t t) {
    Lists *rows = &search->found->rows;
    const int32_t *member = search->member;
    uint64_t assigned[MOST_MEMBERS] = {0};
    int64_t at = rows->start[rows->count];
    for (int32_t i = 0; i < size; i++)
        search->bit[member[i]] = UINT64_C(1) << i;
    for (int32_t i = 1; i < size; i++) {
        mark_neighbours(search, member[i]);
        for (int32_t j = 0; j < i; j++) {
            int32_t e = search->shared[member[j]];
            if (assigned[i] >> j & 1)
                continue;
            rows->item[at++] = e;
            if (++search->uses[e] < t)
                continue;
            uint64_t inside = 0;
            EACH (c, &search->coverers, e)
                inside |= search->bit[*c];
            for (uint64_t rest = inside; rest; rest &= rest - 1)
                assigned[__builtin_ctzll(rest)] |= inside;
        }
        unmark_neighbours(search, member[i]);
    }
    rows->start[++rows->count] = at;
    for (int32_t i = 0; i < size; i++)
        search->bit[member[i]] = 0;
    EACH (e, rows, rows->count - 1)
        search->uses[*e] = 0;
}

/* With t = 1 every pair inside a listed element is assigned for nothing. So a candidate that shares
 * one with each member joins them, whatever its value. Returns the new size. */
static int32_t lift(CliqueSearch *search, int32_t size) {
    const Lists *coverers = &search->lp->cover->coverers;
    const Lists *rows = &search->found->rows;
    const int32_t *row = rows->item + rows->start[rows->count - 1];
    int32_t count = MIN(lists_size(rows, rows->count - 1), 64);
    uint64_t *bit = search->bit;
    for (int32_t r = 0; r < count; r++)
        EACH (c, coverers, row[r])
            bit[*c] |= UINT64_C(1) << r;
    for (int32_t r = 0; r < count; r++) {
        EACH (c, coverers, row[r]) {
            int32_t met = 0;
            while (met < size && search->member[met] != *c && bit[search->member[met]] & bit[*c])
                met++;
            if (met == size && size < MOST_MEMBERS)
                search->member[size++] = *c;
        }
        search->work += 6 * (int64_t)lists_size(coverers, row[r]);
    }
    for (int32_t r = 0; r < count; r++)
        EACH (c, coverers, row[r])
            bit[*c] = 0;
    return size;
}

static void try_seed(CliqueSearch *search, int32_t seed) {
    int32_t t = 0;
    int32_t size = grow(search, seed, &t);
    uint64_t hash = 0;
    for (int32_t i = 0; i < size; i++)
        hash += hash_mix((uint64_t)search->member[i] + 1);
    uint64_t *seen = &search->seen[hash % SEEN_SLOTS];
    if (!size || *seen == hash)
        return;
    *seen = hash;
    assign_pairs(search, size, t);
    if (t == 1)
        size = lift(search, size);
    Lists *members = &search->found->members;
    int64_t at = lists_total(members);
    memcpy(members->item + at, search->member, (size_t)size * sizeof *members->item);
    search->found->t[members->count] = t;
    members->start[++members->count] = at + size;
}

Status find_cliques(const Lp *lp, Poller *poller, Arena *arena, Cliques *cliques) {
    int32_t n = lp->cover->candidates;
    int32_t most = MIN(n, MOST_CLIQUES);
    int64_t most_pairs = (int64_t)MIN(n, MOST_MEMBERS) * MIN(n, MOST_MEMBERS) / 2;
    int64_t row_room = MIN(most * most_pairs, MOST_ROWS);
    int64_t member_capacity = 0, row_capacity = 0;
    *cliques = (Cliques){{0, TAKE_ZEROED(arena, int64_t, most + 1), NULL},
                         {0, TAKE_ZEROED(arena, int64_t, most + 1), NULL},
                         TAKE(arena, int32_t, most)};
    if (!PARAM_ON(lp->params, clique_cuts))
        return arena->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
    CliqueSearch search = {lp,
                           .shared = TAKE(arena, int32_t, n),
                           TAKE_ZEROED(arena, int32_t, lp->cover->elements),
                           TAKE_ZEROED(arena, uint64_t, n),
                           TAKE(arena, CliqueOption, n),
                           .seen = TAKE_ZEROED(arena, uint64_t, SEEN_SLOTS),
                           cliques};
    TRY(list_overlaps(&search, arena));
    memset(search.shared, -1, (size_t)n * sizeof *search.shared);
    for (int32_t c = 0; c < n && cliques->rows.count < most &&
                        lists_total(&cliques->rows) + most_pairs <= row_room;
         c++) {
        if (lists_size(&search.covers, c) < 2 || !is_fractional(lp, c))
            continue;
        Lists *members = &cliques->members, *rows = &cliques->rows;
        if (!TAKE_MORE(arena, members->item, member_capacity,
                       lists_total(members) + MOST_MEMBERS) ||
            !TAKE_MORE(arena, rows->item, row_capacity, lists_total(rows) + most_pairs))
            return PCOVER_NO_MEMORY;
        try_seed(&search, c);
        if (poller_tick(poller, STOP_BOUND, search.work))
            return PCOVER_STOPPED;
        search.work = 0;
    }
    return PCOVER_OK;
}
