/* A signature of each ball: a bit for each element, modulo a power of two. A missing bit shows at
 * once that the ball lacks an element, which settles most comparisons of two balls. */
#ifndef REDUCE_SIGNATURES_H
#define REDUCE_SIGNATURES_H

#include "model/cover.h"
#include "model/params.h"

typedef struct Signatures {
    uint64_t *word;
    int64_t words; /* of each ball */
    int32_t mask;  /* from an element to its bit */
    bool exact;    /* no two elements share a bit */
} Signatures;

Status signatures_build(const Cover *cover, const Params *params, Arena *arena,
                        Signatures *signatures);

static inline bool signature_has(const Signatures *signatures, int32_t candidate, int32_t element) {
    int32_t bit = element & signatures->mask;
    return signatures->word[candidate * signatures->words + bit / 64] >> (bit & 63) & 1;
}

#endif
