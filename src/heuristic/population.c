#include "heuristic/population.h"

#include <string.h>

static int32_t bitset_words(const Population *population) {
    return (int32_t)ceil_divide(population->cover.elements, 64);
}

Status population_new(const Cover *cover, Budget budget, const Params *params, Arena *arena,
                      Population **made) {
    Population *population = TAKE(arena, Population, 1);
    if (!population)
        return PCOVER_NO_MEMORY;
    *population = (Population){*cover,
                               budget,
                               params,
                               .best = WORTHLESS,
                               .epoch.best = WORTHLESS,
                               .total = cover_total_weight(cover)};
    for (int32_t i = 0; i < POPULATION; i++) {
        population->member[i].set.center = TAKE(arena, int32_t, cover->candidates);
        population->member[i].covered = TAKE(arena, uint64_t, bitset_words(population));
    }
    population->child_covered = TAKE(arena, uint64_t, bitset_words(population));
    population->best_with = TAKE(arena, int64_t, cover->candidates);
    TRY(neighbours_open(&population->neighbours, &population->cover, params, arena));
    TRY(solution_open(&population->child, &population->cover, arena));
    for (int32_t c = 0; c < cover->candidates; c++)
        population->best_with[c] = WORTHLESS;
    *made = population;
    return PCOVER_OK;
}

void population_note_centers(Population *population) {
    const Solution *child = &population->child;
    int64_t value = solution_value(child, population->budget);
    for (int32_t i = 0; i < child->count; i++) {
        int64_t *best = &population->best_with[child->center[i]];
        *best = MAX(*best, value);
    }
}

static void mark_covered(const Population *population, uint64_t *covered) {
    memset(covered, 0, (size_t)bitset_words(population) * sizeof *covered);
    for (int32_t e = 0; e < population->cover.elements; e++)
        covered[e / 64] |= (uint64_t)(population->child.state[e].times > 0) << e % 64;
}

static void install(Population *population, Individual *member) {
    const Solution *child = &population->child;
    memcpy(member->set.center, child->center, (size_t)child->count * sizeof *child->center);
    member->set.count = child->count;
    member->value = solution_value(child, population->budget);
    mark_covered(population, member->covered);
    if (member->value > population->epoch.best) {
        population->epoch.best = member->value;
        population->epoch.improved_at = population->work;
    }
    if (member->value > population->best) {
        population->best = member->value;
        population->uncovered = population->total - child->covered;
        population->repeats = 0;
    }
}

/* The weight that only one of the two covers. Their centers tell less, since many can move and
 * change nothing; they count 1 each, which tells full covers apart. */
static int64_t distance(const Population *population, const Individual *member) {
    int64_t apart = 0;
    for (int32_t i = 0; i < member->set.count; i++)
        apart += population->child.place[member->set.center[i]] < 0;
    for (int32_t w = 0; w < bitset_words(population); w++)
        for (uint64_t bits = population->child_covered[w] ^ member->covered[w]; bits;
             bits &= bits - 1)
            apart += population->cover.weight[64 * w + __builtin_ctzll(bits)];
    return apart;
}

static Individual *worst_member(Population *population) {
    Individual *worst = population->member;
    for (int32_t i = 1; i < population->count; i++)
        worst = population->member[i].value < worst->value ? &population->member[i] : worst;
    return worst;
}

void population_compete(Population *population, Individual *rival) {
    int64_t value = solution_value(&population->child, population->budget);
    if (value < worst_member(population)->value)
        return;
    mark_covered(population, population->child_covered);
    int64_t least = distance(population, rival);
    for (int32_t i = 0; i < population->count; i++) {
        int64_t apart = distance(population, &population->member[i]);
        rival = apart < least ? &population->member[i] : rival;
        least = MIN(least, apart);
    }
    if (value >= rival->value)
        install(population, rival);
}

void population_install_newest(Population *population) {
    population->newest = population->count < POPULATION
                             ? population->count++
                             : (int32_t)(worst_member(population) - population->member);
    install(population, &population->member[population->newest]);
}

void population_admit(Population *population, CenterList set) {
    solution_set(&population->child, set.center, set.count, PROHIBITIVE);
    population_note_centers(population);
    if (population->count)
        population_compete(population, population->member);
    else
        population_install_newest(population);
}

void population_restart_if_due(Population *population) {
    const Epoch *epoch = &population->epoch;
    if (population->count < POPULATION || (double)(population->work - epoch->began_at) <=
                                              PARAM_REAL(population->params, population_patience) *
                                                  (double)(epoch->improved_at - epoch->began_at))
        return;
    population->count = 0;
    population->epoch = (Epoch){WORTHLESS, population->work, population->work};
}
