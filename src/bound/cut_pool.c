#include "bound/cut_pool.h"

#include <math.h>
#include <string.h>

#include "base/numbers.h"
#include "bound/lp_internal.h"

typedef struct SavedCut {
    int32_t terms, rhs;
    float dual; /* in weight units */
} SavedCut;

enum { CUT_WORDS = sizeof(SavedCut) / 4 };

static SavedCut cut_at(const int32_t *word) {
    SavedCut cut;
    memcpy(&cut, word, sizeof cut);
    return cut;
}

/* Turns the mark of each "uncovered" column into its variable. Returns the next free word. */
static int32_t *write_lists(const Lp *lp, int32_t *variable, int32_t *first) {
    const Cover *cover = lp->cover;
    int32_t *word = first + 1, lists = 0;
    for (int32_t e = 0; e < cover->elements; e++) {
        if (lp->uncovered[e] < 0 || !variable[lp->uncovered[e]])
            continue;
        variable[lp->uncovered[e]] = ~lists++;
        *word++ = lists_size(&cover->coverers, e);
        EACH (c, &cover->coverers, e)
            *word++ = cover->origin[*c];
    }
    *first = lists;
    return word;
}

static int32_t *write_cut(const Lp *lp, int32_t row, double dual, const int32_t *variable,
                          int32_t *word) {
    SavedCut cut = {(int32_t)(lp->by_row.start[row + 1] - lp->by_row.start[row]),
                    (int32_t)lp->rhs[row], (float)(dual * lp->unit)};
    memcpy(word, &cut, sizeof cut);
    word += CUT_WORDS;
    EACH_TERM (term, &lp->by_row, row) {
        *word++ = variable[term->index];
        *word++ = (int32_t)term->value;
    }
    return word;
}

Status cut_pool_save(const Lp *lp, Arena *arena, CutPool *pool) {
    const Cover *cover = lp->cover;
    *pool = (CutPool){0};
    if (!lp_cuts(lp))
        return PCOVER_OK;
    int32_t *variable = TAKE_ZEROED(arena, int32_t, lp->now.columns);
    if (!variable)
        return PCOVER_NO_MEMORY;
    int64_t size = 1;
    for (int32_t i = cover->elements + 1; i < lp->now.rows; i++) {
        size += CUT_WORDS + 2 * (lp->by_row.start[i + 1] - lp->by_row.start[i]);
        EACH_TERM (term, &lp->by_row, i)
            variable[term->index] = 1;
    }
    for (int32_t e = 0; e < cover->elements; e++)
        if (lp->uncovered[e] >= 0 && variable[lp->uncovered[e]])
            size += 1 + lists_size(&cover->coverers, e);
    int32_t *first = TAKE(arena, int32_t, size);
    if (!first)
        return PCOVER_NO_MEMORY;
    memcpy(variable, cover->origin, (size_t)cover->candidates * sizeof *variable);
    int32_t *word = write_lists(lp, variable, first);
    for (int32_t i = cover->elements + 1; i < lp->now.rows; i++)
        word = write_cut(lp, i, lp->now.dual[i], variable, word);
    *pool = (CutPool){first, size};
    return PCOVER_OK;
}

static bool all_within(const int32_t *word, int64_t count, int32_t stride, int32_t least,
                       int32_t most) {
    for (int64_t i = 0; i < count; i++)
        if (word[i * stride] < least || word[i * stride] > most)
            return false;
    return true;
}

bool cut_pool_is_valid(CutPool pool, int32_t candidates) {
    if (!pool.size)
        return true;
    const int32_t *word = pool.word, *end = word + pool.size;
    int32_t lists = *word++;
    for (int32_t i = 0; i < lists; i++, word += 1 + *word)
        if (word == end || *word < 0 || *word >= end - word ||
            !all_within(word + 1, *word, 1, 0, candidates - 1))
            return false;
    if (lists < 0 || word == end) /* words without a cut are never written */
        return false;
    while (end - word >= CUT_WORDS) {
        SavedCut cut = cut_at(word);
        word += CUT_WORDS;
        if (cut.terms < 0 || cut.terms > (end - word) / 2 || !isfinite(cut.dual) ||
            !all_within(word, cut.terms, 2, -lists, candidates - 1) ||
            !all_within(word + 1, cut.terms, 2, 1, LARGEST_CUT_COEFFICIENT))
            return false;
        word += 2 * (int64_t)cut.terms;
    }
    return word == end;
}

enum { IS_OUT = -1, IS_TAKEN = -2 };

/* What stands for a list's z in the LP: the z of an element, or else constant - x(candidate). */
typedef struct Substitute {
    int32_t element, candidate; /* -1 for none */
    int32_t constant;
} Substitute;

typedef struct CutLoader {
    Lp *lp;
    int32_t *column; /* of each of the pool's candidates, or IS_OUT or IS_TAKEN */
    Substitute *substitute;
    bool *marked; /* false for each column, between uses */
    int64_t *sum; /* zero for each column, between cuts */
    LpTerm *term;
    int32_t terms;
    int64_t work;
} CutLoader;

/* The element whose coverers are the `count` marked ones, of which `candidate` is one; or -1. */
static int32_t find_element(CutLoader *loader, int32_t candidate, int32_t count) {
    const Cover *cover = loader->lp->cover;
    loader->work += 2 * (int64_t)lists_size(&cover->covers, candidate);
    EACH (e, &cover->covers, candidate) {
        if (lists_size(&cover->coverers, *e) != count)
            continue;
        int32_t met = 0;
        EACH (c, &cover->coverers, *e)
            met += loader->marked[*c];
        if (met == count)
            return *e;
    }
    return -1;
}

/* Where no element has just the list's remaining candidates, z <= 1 - x for any one of them. */
static Substitute substitute_for(CutLoader *loader, const int32_t *list, int32_t size) {
    Substitute found = {-1, -1, 1};
    int32_t count = 0;
    for (int32_t i = 0; i < size; i++)
        if (loader->column[list[i]] == IS_TAKEN)
            return (Substitute){-1, -1, 0};
    for (int32_t i = 0; i < size; i++) {
        int32_t c = loader->column[list[i]];
        if (c >= 0 && !loader->marked[c]) {
            loader->marked[found.candidate = c] = true;
            count++;
        }
    }
    int32_t element = count ? find_element(loader, found.candidate, count) : -1;
    for (int32_t i = 0; i < size; i++)
        if (loader->column[list[i]] >= 0)
            loader->marked[loader->column[list[i]]] = false;
    return element < 0 ? found : (Substitute){element, -1, 0};
}

static void add_term(CutLoader *loader, int32_t column, int64_t value) {
    if (!loader->marked[column])
        loader->term[loader->terms++].index = column;
    loader->marked[column] = true;
    loader->sum[column] += value;
}

/* Collects the terms in the LP's columns, and returns the right side that is left. */
static int64_t substitute_terms(CutLoader *loader, SavedCut cut, const int32_t *word) {
    int64_t rhs = cut.rhs;
    loader->terms = 0;
    for (int32_t i = 0; i < cut.terms; i++, word += 2) {
        if (word[0] >= 0) {
            int32_t column = loader->column[word[0]];
            rhs -= column == IS_TAKEN ? word[1] : 0;
            if (column >= 0)
                add_term(loader, column, word[1]);
            continue;
        }
        Substitute z = loader->substitute[~word[0]];
        rhs -= (int64_t)z.constant * word[1];
        if (z.element >= 0)
            add_term(loader, lp_uncovered_column(loader->lp, z.element), word[1]);
        else if (z.candidate >= 0)
            add_term(loader, z.candidate, -word[1]);
    }
    return rhs;
}

/* Leaving out a negative term only raises the left side. No other need exceed the right side. */
static Status load_cut(CutLoader *loader, SavedCut cut, const int32_t *word, bool with_dual) {
    Lp *lp = loader->lp;
    int64_t rhs = substitute_terms(loader, cut, word);
    bool usable = rhs > 0 && rhs <= LARGEST_CUT_COEFFICIENT;
    int32_t kept = 0;
    for (int32_t i = 0; i < loader->terms; i++) {
        int32_t j = loader->term[i].index;
        if (loader->sum[j] > 0)
            loader->term[kept++] = (LpTerm){j, (float)MIN(loader->sum[j], rhs)};
        loader->sum[j] = 0;
        loader->marked[j] = false;
    }
    if (!usable)
        return PCOVER_OK;
    TRY(lp_add_row(lp, loader->term, kept, (int32_t)rhs));
    lp->now.dual[lp->now.rows - 1] = with_dual ? cut.dual / lp->unit : 0;
    return PCOVER_OK;
}

static Status load_all(CutPool pool, CutTarget target, Lp *lp, Poller *poller, Arena *arena) {
    const int32_t *word = pool.word, *end = word + pool.size;
    int32_t lists = *word++;
    CutLoader loader = {lp,
                        TAKE(arena, int32_t, target.candidates),
                        TAKE(arena, Substitute, lists),
                        TAKE_ZEROED(arena, bool, lp->max_columns),
                        TAKE_ZEROED(arena, int64_t, lp->max_columns),
                        .term = TAKE(arena, LpTerm, lp->max_columns)};
    if (arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < target.candidates; c++)
        loader.column[c] = IS_OUT;
    for (int32_t i = 0; i < target.taken_count; i++)
        loader.column[target.taken[i]] = IS_TAKEN;
    for (int32_t c = 0; c < lp->cover->candidates; c++)
        loader.column[lp->cover->origin[c]] = c;
    for (int32_t i = 0; i < lists; i++, word += 1 + *word)
        loader.substitute[i] = substitute_for(&loader, word + 1, *word);
    while (word < end && lp->now.rows < lp->max_rows) {
        SavedCut cut = cut_at(word);
        TRY(load_cut(&loader, cut, word + CUT_WORDS, target.with_duals));
        word += CUT_WORDS + 2 * (int64_t)cut.terms;
    }
    lp_reset_basis(lp);
    poller->work += loader.work + 10 * pool.size + 4 * lp->by_row.start[lp->now.rows];
    return PCOVER_OK;
}

Status cut_pool_load(CutPool pool, CutTarget target, Lp *lp, Poller *poller, Arena *arena) {
    ArenaMark mark = arena_mark(arena);
    Status status = pool.size ? load_all(pool, target, lp, poller, arena) : PCOVER_OK;
    arena_release(arena, mark);
    return status;
}
