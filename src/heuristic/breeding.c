#include "heuristic/breeding.h"

#include <math.h>

#include "heuristic/partition_crossover.h"

/* The work of one move for each center that is not pinned. */
static double round_of_moves(const Population *population, const Annealing *annealing) {
    return (double)anneal_sweep(&population->cover) / MAX(population->cover.candidates, 1) *
           (population->child.count - annealing->pinned);
}

/* For all centers. It grows as the root of the epoch's work, to keep up with the members. */
static double global_effort(const Population *population, const Annealing *annealing) {
    double round = round_of_moves(population, annealing);
    return fmax(PARAM_REAL(population->params, immigrant_moves) * round,
                sqrt(PARAM_REAL(population->params, immigrant_growth) * round *
                     (double)(population->work - population->epoch.began_at)));
}

/* Anneals as many random centers as the first member has, or had before a restart. */
static Status add_immigrant(Population *population, Annealing *annealing, Arena *scratch) {
    Solution *child = &population->child;
    int32_t draws = population->member[0].set.count;
    solution_set(child, NULL, 0, PROHIBITIVE);
    while (draws--) {
        int32_t candidate = random_below(annealing->random, population->cover.candidates);
        if (child->place[candidate] < 0)
            solution_add(child, candidate);
    }
    TRY(solution_fit(child, population->budget, annealing->poller, NULL));
    annealing->heat =
        PARAM_REAL(annealing->params, immigrant_heat) *
        pow(PARAM_REAL(annealing->params, immigrant_heat_range), random_unit(annealing->random));
    annealing->work = (int64_t)global_effort(population, annealing);
    TRY(anneal(child, annealing, scratch));
    population->repeats += solution_value(child, population->budget) == population->best;
    population_install_newest(population);
    return PCOVER_OK;
}

/* Lets the weighting search wander off from a member, and anneals the best set that it meets. */
static Status add_reweighted(Population *population, Annealing *annealing, Arena *scratch) {
    const Params *params = population->params;
    Solution *child = &population->child;
    Individual *parent = &population->member[random_below(annealing->random, population->count)];
    solution_set(child, parent->set.center, parent->set.count, PROHIBITIVE);
    if (!population->weighting)
        TRY(weighting_new(&population->cover, population->budget, false, params,
                          population->neighbours.arena, &population->weighting));
    Weighting *search = population->weighting;
    const WeightingBest *best = weighting_best(search);
    double work = global_effort(population, annealing);
    double burn_in = PARAM_REAL(params, reweight_burn_in) * work;
    weighting_start(search, child->center, child->count);
    Status status = weighting_run(search, (int64_t)burn_in, annealing->enough, annealing->random,
                                  annealing->poller);
    if (best->value <= parent->value)
        weighting_forget_best(search);
    if (status == PCOVER_OK)
        status = weighting_run(search, (int64_t)(work - burn_in), annealing->enough,
                               annealing->random, annealing->poller);
    solution_set(child, best->center, best->count, PROHIBITIVE);
    TRY(status);
    annealing->heat = PARAM_REAL(params, anneal_polish_heat);
    annealing->work = (int64_t)(PARAM_REAL(params, reweight_polish) * work);
    TRY(anneal(child, annealing, scratch));
    population_install_newest(population);
    return PCOVER_OK;
}

/* Uniform in its logarithm. */
static int32_t region_size(const Annealing *annealing, int64_t most) {
    double least = PARAM_REAL(annealing->params, crossover_least_centers);
    return (int32_t)(least * pow((double)most / least, random_unit(annealing->random)));
}

/* Two distinct members. The newest is often one of them, to take and give regions before it is
 * replaced. The others are drawn evenly: favouring the best ones ends in a worse best. */
static void draw_parents(const Population *population, Random *random, int32_t *first,
                         int32_t *second) {
    bool newest = random_unit(random) < PARAM_REAL(population->params, newest_parent_share);
    int32_t one = newest ? population->newest : random_below(random, population->count);
    int32_t other = (one + 1 + random_below(random, population->count - 1)) % population->count;
    bool gives = random_below(random, 2);
    *first = gives ? other : one;
    *second = gives ? one : other;
}

static double uncovered_share(const Population *population) {
    return (double)population->uncovered / fmax((double)population->total, 1);
}

/* Moves the child's centers that are not pinned. */
static Status reweight_offspring(Population *population, bool mutant, const Annealing *annealing) {
    const Params *params = population->params;
    Solution *child = &population->child;
    double factor = mutant ? PARAM_REAL(params, reweight_mutation_factor)
                           : PARAM_REAL(params, reweight_crossover_factor);
    weighting_start_pinned(population->weighting, child->center, child->count, annealing->pinned,
                           factor * uncovered_share(population));
    Status status = weighting_run(population->weighting, annealing->work, annealing->enough,
                                  annealing->random, annealing->poller);
    const WeightingBest *best = weighting_best(population->weighting);
    solution_set(child, best->center, best->count, PROHIBITIVE);
    return status;
}

/* At a price, the weighting search would never change the number of centers. */
static bool offspring_is_reweighted(const Population *population, bool mutant) {
    return population->weighting && population->budget.above == PROHIBITIVE &&
           (mutant || uncovered_share(population) <
                          PARAM_REAL(population->params, reweight_crossover_uncovered));
}

/* Crossover, which repairs the boundary of a region, or mutation, which searches a region anew. */
static Status add_offspring(Population *population, Annealing *annealing, Arena *scratch) {
    const Params *params = population->params;
    Random *random = annealing->random;
    Solution *child = &population->child;
    int32_t first;
    int32_t second;
    draw_parents(population, random, &first, &second);
    CenterList parent = population->member[first].set;
    bool mutant = random_unit(random) < PARAM_REAL(params, mutation_share);
    bool reweighted = offspring_is_reweighted(population, mutant);
    int64_t most = reweighted ? PARAM_INT(params, reweight_mutation_centers)
                              : PARAM_INT(params, mutation_centers);
    if (mutant)
        TRY(region_mutation(child, parent, region_size(annealing, most), annealing, scratch));
    else
        TRY(region_crossover(child, parent, population->member[second].set,
                             region_size(annealing, parent.count / 2 + 1), annealing, scratch));
    annealing->heat =
        mutant ? PARAM_REAL(params, immigrant_heat) : PARAM_REAL(params, crossover_heat);
    double moves =
        mutant ? PARAM_REAL(params, mutation_moves) : PARAM_REAL(params, crossover_moves);
    annealing->work = (int64_t)(moves * round_of_moves(population, annealing));
    TRY(reweighted ? reweight_offspring(population, mutant, annealing)
                   : anneal(child, annealing, scratch));
    population_note_centers(population);
    TRY(partition_crossover(child, parent.center, parent.count, population->budget, scratch));
    population_compete(population, &population->member[first]);
    return PCOVER_OK;
}

typedef enum Breeding { BREED_IMMIGRANT, BREED_REWEIGHTED, BREED_OFFSPRING } Breeding;

/* Where the weighting search applies, it makes most of the new members in place of annealing. */
static Breeding breeding_due(const Population *population) {
    const Params *params = population->params;
    double work = (double)population->work;
    bool reweights = PARAM_ON(params, weighting) && !population->cover.cost &&
                     uncovered_share(population) <= PARAM_REAL(params, reweight_uncovered);
    double share = reweights ? PARAM_REAL(params, reweight_immigrant_share)
                             : PARAM_REAL(params, immigrant_share);
    if (population->count < 2 || (double)population->immigrant_work < share * work)
        return BREED_IMMIGRANT;
    return reweights &&
                   (double)population->weighting_work < PARAM_REAL(params, reweight_share) * work
               ? BREED_REWEIGHTED
               : BREED_OFFSPRING;
}

Status breed(Population *population, int64_t enough, Random *random, Poller *poller,
             Arena *scratch) {
    int64_t before = poller->work;
    Annealing annealing = {population->budget,
                           .enough = enough,
                           .random = random,
                           .poller = poller,
                           .neighbours = &population->neighbours,
                           .params = population->params};
    population_restart_if_due(population);
    Breeding breeding = breeding_due(population);
    ArenaMark mark = arena_mark(scratch);
    Status status = breeding == BREED_REWEIGHTED  ? add_reweighted(population, &annealing, scratch)
                    : breeding == BREED_IMMIGRANT ? add_immigrant(population, &annealing, scratch)
                                                  : add_offspring(population, &annealing, scratch);
    arena_release(scratch, mark);
    population_note_centers(population);
    const Cover *cover = &population->cover;
    bool stopped = poller_tick(poller, STOP_HEURISTIC,
                               1000 + 20 * ((int64_t)cover->candidates + cover->elements));
    population->work += poller->work - before;
    population->weighting_work += breeding == BREED_REWEIGHTED ? poller->work - before : 0;
    population->immigrant_work += breeding == BREED_IMMIGRANT ? poller->work - before : 0;
    return status == PCOVER_OK && stopped ? PCOVER_STOPPED : status;
}
