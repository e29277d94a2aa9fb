/* Random instances of known graph classes. A recipe gives the same one on every machine. */
#ifndef INPUT_GENERATE_H
#define INPUT_GENERATE_H

#include "input/dataset.h"

/* A zero takes the default. A setting that the kind does not use is a usage error. */
typedef struct Recipe {
    const char *kind; /* grid torus tree planar apex clique-sum geometric scale-free */
    int64_t n;        /* vertices, not counting hubs */
    uint64_t seed;
    int64_t width;  /* --width: columns of the grid; by default it is square */
    int64_t hubs;   /* --hubs: apex, and each piece of clique-sum; 4 */
    int64_t degree; /* --degree: of a hub, 250; the mean of geometric, 8, and of scale-free, 4 */
    int64_t pieces; /* --pieces: clique-sum; 4 */
    bool points;    /* geometric: weighted points, not their graph; meant for a .csv output */
} Recipe;

/* Linear time. On failure nothing is left to free. */
Status dataset_generate(const Recipe *recipe, Dataset *dataset, Error *error);

#endif
