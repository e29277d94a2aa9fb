#include "bound/parity.h"

#include <math.h>
#include <string.h>

#include "base/heap.h"
#include "base/numbers.h"
#include "base/versions.h"

enum { MOST_SUMS = 2000, MOST_TERMS = 50, SEEN_SLOTS = 1 << 13 }; /* array sizes */

static const double WHOLE = 1e-5; /* a value this near to 0 or 1 is integral */

/* A sum of LP rows modulo 2, as bitsets: its first row and the first rows of some pivots. */
typedef struct RowSum {
    uint64_t *odd;    /* the fractional columns with an odd coefficient */
    uint64_t *pivots; /* by their number; follows `odd` in memory. A pivot lists itself. */
    uint64_t hash;
    double slack; /* of its first row */
    int32_t terms;
    bool odd_rhs, pivoted;
} RowSum;

typedef struct ParitySystem {
    HeapEntry *column; /* the fractional ones, roughly costliest first */
    HeapEntry *row;    /* tightest first */
    double *distance;
    int32_t columns, rows, pivots, column_words;
    int32_t *pivot; /* the sums that have been pivots, in that order */
    int32_t *bit;   /* of each LP column, or -1 */
    RowSum *sum;
    uint64_t *word;  /* of each sum: a copy of the word of `odd` that is being eliminated */
    int32_t *holder; /* scratch: the sums in which one column is odd */
    uint64_t *seen;
    Lists *found;
    int64_t capacity; /* of its items */
    Arena *arena;     /* its failure is checked at the end */
    double *violation;
    double max_loss;
    Isa isa;
    int64_t work;
} ParitySystem;

static double distance_to_whole(const Lp *lp, int32_t column) {
    return MIN(lp->now.x[column], 1 - lp->now.x[column]);
}

static void list_columns(const Lp *lp, ParitySystem *system) {
    double noise = PARAM_REAL(lp->params, cut_order_noise) / 1024;
    uint64_t seed = hash_mix((uint64_t)lp->iterations);
    for (int32_t j = 0; j < lp->now.columns; j++) {
        double distance = distance_to_whole(lp, j);
        system->bit[j] = -1;
        if (distance <= WHOLE)
            continue;
        distance *= 1 + noise * (double)(hash_mix(seed + (uint64_t)j) % 1024);
        system->column[system->columns++] = (HeapEntry){(int64_t)(distance * 1e6), j};
    }
    heap_sort_entries(system->column, system->columns);
    for (int32_t i = 0; i < system->columns; i++) {
        system->bit[system->column[i].index] = i;
        system->distance[i] = distance_to_whole(lp, system->column[i].index);
    }
}

/* The budget's row stays out: the margins rely on cuts that hold for any number of centers. */
static void list_rows(const Lp *lp, ParitySystem *system) {
    double max_slack = PARAM_REAL(lp->params, cut_max_slack);
    for (int32_t i = 0; i < lp->now.rows; i++) {
        double slack = fabs(lp->now.surplus[i]);
        if (slack >= max_slack || i == lp->cover->elements)
            continue;
        int64_t length = lp->by_row.start[i + 1] - lp->by_row.start[i];
        bool fractional = false;
        EACH_TERM (term, &lp->by_row, i)
            fractional |= system->bit[term->index] >= 0 && term->value != 0;
        system->work += length;
        if (fractional)
            system->row[system->rows++] = (HeapEntry){-((int64_t)(slack * 1e4) << 32) - length, i};
    }
    heap_sort_entries(system->row, system->rows);
    system->rows = (int32_t)MIN(
        system->rows, MIN(PARAM_INT(lp->params, cut_max_rows), 4 * (int64_t)system->columns));
}

static void start_sum(const Lp *lp, ParitySystem *system, int32_t r, uint64_t *words) {
    int32_t row = system->row[r].index;
    RowSum *sum = &system->sum[r];
    *sum = (RowSum){words,
                    words + system->column_words,
                    hash_mix((uint64_t)r + 1),
                    fabs(lp->now.surplus[row]),
                    1,
                    (int32_t)lp->rhs[row] & 1,
                    false};
    EACH_TERM (term, &lp->by_row, row) {
        int32_t bit = system->bit[term->index];
        if (!((int32_t)term->value & 1))
            continue;
        sum->odd_rhs ^= lp->now.x[term->index] > 0.5;
        if (bit >= 0)
            sum->odd[bit / 64] |= UINT64_C(1) << (bit & 63);
    }
}

static int32_t pivot_words(const ParitySystem *system) {
    return (system->pivots + 63) / 64;
}

static void consider(ParitySystem *system, const RowSum *sum) {
    Lists *found = system->found;
    uint64_t *seen = &system->seen[sum->hash % SEEN_SLOTS];
    if (!sum->odd_rhs || sum->terms > MOST_TERMS || found->count == MOST_SUMS || *seen == sum->hash)
        return;
    double loss = 0;
    for (int32_t w = 0; w < system->column_words; w++)
        for (uint64_t bits = sum->odd[w]; bits; bits &= bits - 1)
            if ((loss += system->distance[64 * w + __builtin_ctzll(bits)]) > system->max_loss)
                return;
    int64_t at = found->start[found->count];
    if (!TAKE_MORE(system->arena, found->item, system->capacity, at + MOST_TERMS))
        return;
    if (!sum->pivoted) {
        loss += sum->slack;
        found->item[at++] = system->row[sum - system->sum].index;
    }
    for (int32_t w = 0; w < pivot_words(system); w++)
        for (uint64_t bits = sum->pivots[w]; bits; bits &= bits - 1) {
            int32_t r = system->pivot[64 * w + __builtin_ctzll(bits)];
            loss += system->sum[r].slack;
            found->item[at++] = system->row[r].index;
        }
    if (loss <= system->max_loss) {
        system->violation[found->count] = (1 - loss) / 2;
        found->start[++found->count] = at;
        *seen = sum->hash;
    }
}

/* Adds the pivot to the sum modulo 2, and returns the number of pivots in it. */
BODY int32_t add_sum_body(const ParitySystem *system, uint64_t *restrict sum,
                          const uint64_t *restrict pivot) {
    int32_t terms = 0;
    int32_t words = system->column_words + pivot_words(system);
    for (int32_t w = 0; w < words; w++)
        sum[w] ^= pivot[w];
    for (int32_t w = system->column_words; w < words; w++)
        terms += __builtin_popcountll(sum[w]);
    return terms;
}

VERSIONS(int32_t, add_sum, add_sum_body,
         (const ParitySystem *system, uint64_t *sum, const uint64_t *pivot), (system, sum, pivot))

/* Reads one word of each sum, from a copy that lies together in the cache. */
static int32_t list_holders(ParitySystem *system, int32_t column) {
    int32_t count = 0;
    for (int32_t r = 0; column % 64 == 0 && r < system->rows; r++)
        system->word[r] = system->sum[r].odd[column / 64];
    for (int32_t r = 0; r < system->rows; r++) {
        system->holder[count] = r;
        count += (int32_t)(system->word[r] >> (column & 63) & 1);
    }
    system->work += system->rows;
    return count;
}

/* Makes the column even in all sums but the shortest tight one that has it. */
static void eliminate(ParitySystem *system, int32_t column) {
    RowSum *pivot = NULL;
    double least = INFINITY;
    const int32_t *end = system->holder + list_holders(system, column);
    for (const int32_t *r = system->holder; r < end; r++) {
        RowSum *sum = &system->sum[*r];
        double cost = sum->terms + 100 * sum->slack;
        if (!sum->pivoted && cost < least) {
            least = cost;
            pivot = sum;
        }
    }
    if (!pivot || pivot->terms > MOST_TERMS)
        return;
    pivot->pivoted = true;
    pivot->pivots[system->pivots / 64] |= UINT64_C(1) << (system->pivots & 63);
    system->pivot[system->pivots++] = (int32_t)(pivot - system->sum);
    for (const int32_t *r = system->holder; r < end; r++) {
        RowSum *sum = &system->sum[*r];
        if (sum == pivot || sum->terms > 2 * MOST_TERMS)
            continue;
        system->word[*r] ^= pivot->odd[column / 64];
        sum->terms = add_sum_on(system->isa, system, sum->odd, pivot->odd) + !sum->pivoted;
        sum->odd_rhs ^= pivot->odd_rhs;
        sum->hash ^= pivot->hash;
        consider(system, sum);
        system->work += 40 + 3 * (int64_t)(system->column_words + pivot_words(system));
    }
}

Status find_odd_sums(const Lp *lp, Poller *poller, Arena *arena, Lists *sums, double **violation) {
    *sums = (Lists){0, TAKE(arena, int64_t, MOST_SUMS + 1), NULL};
    ParitySystem system = {.column = TAKE(arena, HeapEntry, lp->now.columns),
                           .row = TAKE(arena, HeapEntry, lp->now.rows),
                           .distance = TAKE(arena, double, lp->now.columns),
                           .bit = TAKE(arena, int32_t, lp->now.columns),
                           .seen = TAKE_ZEROED(arena, uint64_t, SEEN_SLOTS),
                           .found = sums,
                           .arena = arena,
                           .violation = *violation = TAKE(arena, double, MOST_SUMS),
                           .max_loss = PARAM_REAL(lp->params, cut_max_loss),
                           .isa = isa_best()};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    sums->start[0] = 0;
    list_columns(lp, &system);
    list_rows(lp, &system);
    system.column_words = system.columns / 64 + 1;
    int64_t stride = 2 * (int64_t)system.column_words; /* a column has at most one pivot */
    system.pivot = TAKE(arena, int32_t, system.columns);
    system.sum = TAKE(arena, RowSum, system.rows);
    system.word = TAKE(arena, uint64_t, system.rows);
    system.holder = TAKE(arena, int32_t, system.rows);
    uint64_t *words = TAKE_ZEROED(arena, uint64_t, system.rows * stride);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t r = 0; r < system.rows; r++)
        start_sum(lp, &system, r, words + r * stride);
    for (int32_t r = 0; r < system.rows; r++)
        consider(&system, &system.sum[r]);
    for (int32_t column = 0; column < system.columns; column++) {
        eliminate(&system, column);
        if (poller_tick(poller, STOP_BOUND, system.work))
            return PCOVER_STOPPED;
        system.work = 0;
    }
    return arena->failed ? PCOVER_NO_MEMORY : PCOVER_OK;
}
