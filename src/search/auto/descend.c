#include "search/auto/descend.h"

#include "search/auto/relax.h"

/* The bound holds for any number of centers, at the LP's price for each. So a set of interest stays
 * within the gap of it with a center less, and with one more. */
static Margins margins_of(const Hunt *hunt, const Frame *frame) {
    const Proof *proof = &frame->proof;
    if (frame->kernel.budget.below == frame->kernel.budget.above)
        return NO_MARGINS;
    Wide gap = proof->value - proof_scaled(proof, frame_target(hunt, frame));
    return (Margins){MAX(-proof_whole(proof, gap - proof->price), 0),
                     proof_whole(proof, proof->price + gap)};
}

Status descend(Hunt *hunt, Frame *frame) {
    const Lp *lp = &frame->lp;
    Cover cover = frame->kernel.cover;
    int64_t proven = relax_proven(hunt, frame);
    frame->bound = MIN(frame->bound, proven);
    if (node_closed(hunt, frame))
        return PCOVER_OK;
    Seed seed = {
        {&cover, lp->now.choice, lp->budget, margins_of(hunt, frame), hunt->pulse, hunt->stats},
        {TAKE(hunt->arena, double, cover.elements), frame->notes.name, lp_price(lp), true},
        0};
    cover.weight = TAKE_COPY(hunt->arena, int64_t, cover.weight, cover.elements);
    if (hunt->arena->failed)
        return PCOVER_NO_MEMORY;
    for (int32_t e = 0; e < cover.elements; e++)
        seed.notes.dual[e] = lp->now.dual[e] * lp->unit;
    Margins *margins = &seed.reduction.margins;
    int64_t loan = layer_loan(&cover, lp->budget, frame->required_count);
    loan = ceil_divide(loan, frame->step) * frame->step;
    for (int32_t i = 0; i < frame->required_count; i++) {
        cover.weight[frame->required[i]] += loan;
        seed.offset -= loan;
        /* The bound says nothing of a set without the layer's only center, but the loan does. */
        margins->least = MIN(margins->least, loan);
    }
    return explore(hunt, frame, &seed);
}
