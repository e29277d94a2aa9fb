/* Turns the LP's duals into bounds that hold in exact arithmetic, whatever their quality. */
#ifndef BOUND_PROOF_H
#define BOUND_PROOF_H

#include "base/numbers.h"
#include "bound/lp.h"

/* Fixed-point numbers with `shift` bits after the point. */
typedef struct Proof {
    int32_t shift;
    Wide value;    /* no set that obeys the LP's choices and requirements is worth more */
    Wide price;    /* what that bound charges for a center */
    Wide *reduced; /* of each column: by its size the bound falls if the column goes against it */
} Proof;

/* `reduced` needs room for the LP's most columns. Returns the work. */
int64_t prove(const Lp *lp, Proof *proof);

static inline Wide proof_scaled(const Proof *proof, int64_t value) {
    return (Wide)value * (INT64_C(1) << proof->shift);
}

/* Rounds down. */
static inline int64_t proof_whole(const Proof *proof, Wide value) {
    value >>= proof->shift;
    return (int64_t)MAX(MIN(value, PROHIBITIVE), WORTHLESS);
}

#endif
