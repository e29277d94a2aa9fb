#include "reduce/signatures.h"

#include "base/numbers.h"

Status signatures_build(const Cover *cover, const Params *params, Arena *arena,
                        Signatures *signatures) {
    int64_t wanted =
        PARAM_INT(params, signature_bits) * lists_total(&cover->covers) / MAX(cover->candidates, 1);
    int64_t bits = 64;
    while (bits < MIN(wanted, cover->elements))
        bits *= 2;
    int64_t words = ceil_divide(MIN(bits, cover->elements), 64);
    int32_t mask = (int32_t)(bits - 1);
    *signatures = (Signatures){TAKE_ZEROED(arena, uint64_t, words * cover->candidates), words, mask,
                               bits >= cover->elements};
    if (!signatures->word)
        return PCOVER_NO_MEMORY;
    for (int32_t c = 0; c < cover->candidates; c++) {
        uint64_t *word = signatures->word + c * words;
        SCATTER_LIST(e, &cover->covers, c, word[(e & mask) >> 6] |= UINT64_C(1) << (e & 63));
    }
    return PCOVER_OK;
}
