/* Which vector instructions this processor has. Clusters mix processors, so it is asked at run
 * time. */
#ifndef BASE_ISA_H
#define BASE_ISA_H

typedef enum Isa { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT } Isa;

/* The widest that this processor runs; it runs all before it too. ISA_AVX2 includes FMA. */
static inline Isa isa_best(void) {
#if defined(__x86_64__)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? ISA_AVX512 : ISA_AVX2;
#endif
    return ISA_PORTABLE;
}

#endif
