/* The max-plus inner loops of all DPs, for each instruction set, chosen at run time. */
#ifndef DP_MAXPLUS_H
#define DP_MAXPLUS_H

#include <stdbool.h>
#include <stdint.h>

typedef enum Isa { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

/* The widest that this processor runs; it runs all before it too. */
Isa isa_best(void);

/* out[i] = max(out[i], in[i] + add) for i < count. No sum may overflow. */
void maxplus_row32(Isa isa, int32_t *out, const int32_t *in, int32_t add, int64_t count);
void maxplus_row64(int64_t *out, const int64_t *in, int64_t add, int64_t count);

#endif
