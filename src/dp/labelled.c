#include "dp/labelled.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "dp/labelled_terms.h"
#include "dp/maxplus_rows.h"

/* Entries filled with this byte are so negative that no weight lifts them to 0: infeasible. */
enum { BLANK = 0x80 };

/* A batch of rows stays in the first-level cache from one term to the next. */
enum { BATCH_BYTES = 1 << 13 };

struct LabelledTables {
    const Labelled *problem;
    Plan plan;
    Pulse *pulse;
    Isa isa;
    char *entries;
    Term *terms;
    Span *spans;
    int32_t *left;    /* of each layer: no higher counts are of interest */
    int64_t *cell;    /* for each sheet, the entry that the traceback passes through */
    int32_t resident; /* the segment that is in the window with all its counts, or -1 */
};

static char *address(const LabelledTables *dp, const Sheet *sheet, int64_t state, int64_t slice) {
    return dp->entries + (sheet->offset + state * sheet->slices + slice) * dp->plan.entry_size;
}

static int64_t entry(const LabelledTables *dp, const Sheet *sheet, int64_t state, int64_t slice) {
    const void *at = address(dp, sheet, state, slice);
    if (dp->plan.entry_size == 2)
        return *(const int16_t *)at;
    return dp->plan.entry_size == 4 ? *(const int32_t *)at : *(const int64_t *)at;
}

/* What the term adds to the entries of a in this span; negative if the two do not go together. */
static int64_t addend(const LabelledTables *dp, const Sheet *sheet, const Term *term,
                      const Span *span) {
    if (sheet->join)
        return entry(dp, &dp->plan.sheet[sheet->b], term->b, span->b);
    return term->b == span->b ? term->gain : -1;
}

static Status add_term(const LabelledTables *dp, const Sheet *sheet, const Term *term,
                       int64_t spans, int64_t state, Rows rows) {
    for (const Span *span = dp->spans; span < dp->spans + spans; span++) {
        int64_t add = addend(dp, sheet, term, span);
        if (add < 0)
            continue;
        rows.length = span->length;
        maxplus_rows(dp->isa, &rows, address(dp, sheet, state, span->out),
                     address(dp, &dp->plan.sheet[sheet->a], term->a, span->a), add);
        if (pulse_beat(dp->pulse, STOP_DP,
                       10 + rows.count * (5 + rows.length * rows.entry_size / 8)))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}

static Status fill(LabelledTables *dp, const Sheet *sheet) {
    int64_t spans = sheet_spans(dp->problem, &dp->plan, sheet, dp->left, dp->spans);
    int64_t used = 0; /* higher slices are never read */
    for (const Span *span = dp->spans; span < dp->spans + spans; span++)
        used = MAX(used, span->out + span->length);
    Cursor cursor;
    cursor_open(&cursor, dp->problem, sheet, 0);
    int32_t size = dp->plan.entry_size;
    cursor_batch(&cursor, BATCH_BYTES / size / sheet->slices);
    Rows rows = {.count = cursor.batch,
                 .out_stride = cursor.batch_stride * sheet->slices,
                 .in_stride = cursor.batch_stride_a * dp->plan.sheet[sheet->a].slices,
                 .entry_size = size};
    do {
        for (int64_t row = 0; row < rows.count; row++)
            memset(address(dp, sheet, cursor.state, row * rows.out_stride), BLANK,
                   (size_t)(used * size));
        const Term *end = dp->terms + cursor_terms(&cursor, dp->terms);
        for (const Term *term = dp->terms; term < end; term++)
            TRY(add_term(dp, sheet, term, spans, cursor.state, rows));
    } while (cursor_advance(&cursor));
    return PCOVER_OK;
}

Status labelled_cost(const Labelled *problem, Arena *arena, DpCost *cost, double *share) {
    for (int32_t v = 0; share && v < problem->elimination->later.count; v++)
        share[v] = 0;
    ArenaMark mark = arena_mark(arena);
    Plan plan;
    Status status = plan_make(problem, arena, &plan, share);
    *cost = plan.cost;
    arena_release(arena, mark);
    return status;
}

Status labelled_run(const Labelled *problem, Pulse *pulse, Arena *arena, LabelledTables **tables) {
    LabelledTables *dp = *tables = TAKE(arena, LabelledTables, 1);
    if (!dp)
        return PCOVER_NO_MEMORY;
    *dp = (LabelledTables){.problem = problem, .pulse = pulse, .isa = isa_best()};
    const Plan *plan = &dp->plan;
    TRY(plan_make(problem, arena, &dp->plan, NULL));
    if (isinf(plan->cost.work) || plan->cost.bytes > (double)problem->memory)
        return PCOVER_TOO_LARGE;
    dp->entries = arena_take(arena, plan->entries, (size_t)plan->entry_size);
    dp->terms = TAKE(arena, Term, plan->most_terms);
    dp->spans = TAKE(arena, Span, plan->most_spans);
    dp->left = TAKE_COPY(arena, int32_t, problem->quota.most, problem->quota.layers);
    dp->cell = TAKE(arena, int64_t, plan->count);
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    memset(address(dp, plan->sheet, 0, 0), 0, (size_t)plan->entry_size);
    for (int32_t at = 1; at < plan->count; at++)
        TRY(fill(dp, &plan->sheet[plan->sequence[at]]));
    for (Sheet *sheet = plan->sheet; sheet < plan->sheet + plan->count; sheet++)
        sheet->offset = sheet->home;
    dp->resident = plan->segments - 1;
    return PCOVER_OK;
}

/* The answer's slice for the caller's index, or -1. Writes the counts unless that is NULL. */
static int64_t answer_slice(const LabelledTables *dp, int64_t index, int32_t *counts) {
    const Quota *quota = &dp->problem->quota;
    const int32_t *extent = dp->plan.sheet[dp->plan.count - 1].extent;
    int64_t slice = 0;
    int64_t stride = 1;
    for (int32_t l = 0; l < quota->layers; l++) {
        int32_t count = (int32_t)(index % ((int64_t)quota->most[l] + 1));
        if (count >= extent[l])
            return -1;
        if (counts)
            counts[l] = count;
        slice += count * stride;
        stride *= extent[l];
        index /= (int64_t)quota->most[l] + 1;
    }
    return slice;
}

int64_t labelled_value(const LabelledTables *tables, int64_t index) {
    int64_t slice = answer_slice(tables, index, NULL);
    const Sheet *answer = &tables->plan.sheet[tables->plan.count - 1];
    int64_t value = slice < 0 ? -1 : entry(tables, answer, 0, slice);
    return value < 0 ? WORTHLESS : value;
}

/* Passes the sheet's cell on to its operands, and returns the term that explains it. Centers come
 * first among the terms, which uses the counts up early and so shortens what is filled again. */
static const Term *trace(LabelledTables *dp, int32_t index) {
    const Sheet *sheet = &dp->plan.sheet[index];
    const Sheet *a = &dp->plan.sheet[sheet->a];
    int64_t state = dp->cell[index] / sheet->slices;
    int64_t slice = dp->cell[index] % sheet->slices;
    int64_t value = entry(dp, sheet, state, slice);
    int64_t spans = sheet_spans(dp->problem, &dp->plan, sheet, dp->left, dp->spans);
    Cursor cursor;
    cursor_open(&cursor, dp->problem, sheet, state);
    const Term *end = dp->terms + cursor_terms(&cursor, dp->terms);
    for (const Span *span = dp->spans + spans; span-- > dp->spans;) {
        if (slice < span->out || slice >= span->out + span->length)
            continue;
        int64_t from = span->a + slice - span->out;
        for (const Term *term = dp->terms; term < end; term++) {
            int64_t add = addend(dp, sheet, term, span);
            if (add < 0 || entry(dp, a, term->a, from) + add != value)
                continue;
            dp->cell[sheet->a] = term->a * a->slices + from;
            dp->cell[sheet->b] = term->b * dp->plan.sheet[sheet->b].slices + span->b;
            return term;
        }
    }
    return NULL;
}

/* Brings back the segment that ends at this position of the sequence. */
static Status refill(LabelledTables *dp, int32_t last) {
    const Plan *plan = &dp->plan;
    int32_t segment = plan->sheet[plan->sequence[last]].segment;
    if (segment == dp->resident)
        return PCOVER_OK;
    dp->resident = -1;
    int32_t at = last;
    while (at > 1 && plan->sheet[plan->sequence[at - 1]].segment == segment)
        at--;
    for (; at <= last; at++)
        if (!plan->sheet[plan->sequence[at]].kept)
            TRY(fill(dp, &plan->sheet[plan->sequence[at]]));
    return PCOVER_OK;
}

Status labelled_centers(LabelledTables *tables, int64_t index, int32_t *centers, int32_t *count) {
    const Plan *plan = &tables->plan;
    tables->cell[plan->count - 1] = answer_slice(tables, index, tables->left);
    int32_t wanted = *count = 0;
    for (int32_t l = 0; l < tables->problem->quota.layers; l++)
        wanted += tables->left[l];
    int32_t segment = -1;
    for (int32_t at = plan->count - 1; at > 0 && *count < wanted; at--) {
        const Sheet *sheet = &plan->sheet[plan->sequence[at]];
        if (sheet->segment != segment)
            TRY(refill(tables, at));
        segment = sheet->segment;
        const Term *term = trace(tables, plan->sequence[at]);
        if (!term)
            return PCOVER_INTERNAL;
        if (!sheet->join && term->b) {
            centers[(*count)++] = tables->problem->elimination->order[sheet->step];
            tables->left[sheet_layer(tables->problem, sheet)]--;
        }
        if (pulse_beat(tables->pulse, STOP_DP, 200))
            return PCOVER_STOPPED;
    }
    return PCOVER_OK;
}
