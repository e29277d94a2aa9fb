#include "dp/maxplus_rows.h"

#include "base/numbers.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define LOAD(at) _mm256_loadu_si256((const __m256i *)(at))
#define STORE(at, value) _mm256_storeu_si256((__m256i *)(at), value)

/* Rows are short, so their ends matter: a mask does each in one step. */
__attribute__((target("avx512f"))) static void rows_avx512(Rows rows, int32_t *out,
                                                           const int32_t *in, int32_t add) {
    __m512i addend = _mm512_set1_epi32(add);
    int64_t whole = (rows.length - 1) / 16 * 16;
    __mmask16 rest = (__mmask16)((1U << (rows.length - whole)) - 1);
    for (int64_t row = 0; row < rows.count; row++) {
        int32_t *to = out + row * rows.out_stride;
        const int32_t *from = in + row * rows.in_stride;
        for (int64_t i = 0; i < whole; i += 16) {
            __m512i sum = _mm512_add_epi32(_mm512_loadu_si512(from + i), addend);
            _mm512_storeu_si512(to + i, _mm512_max_epi32(_mm512_loadu_si512(to + i), sum));
        }
        __m512i sum = _mm512_add_epi32(_mm512_maskz_loadu_epi32(rest, from + whole), addend);
        __m512i old = _mm512_maskz_loadu_epi32(rest, to + whole);
        _mm512_mask_storeu_epi32(to + whole, rest, _mm512_max_epi32(old, sum));
    }
}

/* Rows have at least 16 entries. The last step overlaps the one before, which a maximum allows. */
__attribute__((target("avx2"))) static void short_rows_avx2(Rows rows, int16_t *out,
                                                            const int16_t *in, int16_t add) {
    __m256i addend = _mm256_set1_epi16(add);
    int64_t last = rows.length - 16;
    for (int64_t row = 0; row < rows.count; row++) {
        int16_t *to = out + row * rows.out_stride;
        const int16_t *from = in + row * rows.in_stride;
        __m256i end =
            _mm256_max_epi16(LOAD(to + last), _mm256_add_epi16(LOAD(from + last), addend));
        for (int64_t i = 0; i < last; i += 16)
            STORE(to + i, _mm256_max_epi16(LOAD(to + i), _mm256_add_epi16(LOAD(from + i), addend)));
        STORE(to + last, end);
    }
}
#endif

static void short_row(int16_t *out, const int16_t *in, int16_t add, int64_t count) {
    for (int64_t i = 0; i < count; i++) {
        int16_t sum = (int16_t)(in[i] + add);
        out[i] = (int16_t)MAX(out[i], sum);
    }
}

void maxplus_rows(Isa isa, const Rows *rows, void *out, const void *in, int64_t add) {
#if defined(__x86_64__)
    if (isa == ISA_AVX512 && rows->entry_size == 4) {
        rows_avx512(*rows, out, in, (int32_t)add);
        return;
    }
    if (isa != ISA_PORTABLE && rows->entry_size == 2 && rows->length >= 16) {
        short_rows_avx2(*rows, out, in, (int16_t)add);
        return;
    }
#endif
    for (int64_t row = 0; row < rows->count; row++) {
        int64_t to = row * rows->out_stride;
        int64_t from = row * rows->in_stride;
        if (rows->entry_size == 2)
            short_row((int16_t *)out + to, (const int16_t *)in + from, (int16_t)add, rows->length);
        else if (rows->entry_size == 4)
            maxplus_row32(isa, (int32_t *)out + to, (const int32_t *)in + from, (int32_t)add,
                          rows->length);
        else
            maxplus_row64((int64_t *)out + to, (const int64_t *)in + from, add, rows->length);
    }
}
