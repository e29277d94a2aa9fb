/* Compiles one function body for any processor and for AVX2, and chooses at run time. */
#ifndef BASE_VERSIONS_H
#define BASE_VERSIONS_H

#include "base/isa.h"

#define BODY static inline __attribute__((always_inline))

/* Defines `name_on(isa, ...)` as `body`. */
#if defined(__x86_64__)
#define VERSIONS(type, name, body, parameters, arguments)                                          \
    __attribute__((target("avx2,fma"))) static type name##_avx2 parameters {                       \
        return body arguments;                                                                     \
    }                                                                                              \
    static type name##_on(Isa isa, UNWRAP parameters) {                                            \
        return isa == ISA_PORTABLE ? body arguments : name##_avx2 arguments;                       \
    }
#else
#define VERSIONS(type, name, body, parameters, arguments)                                          \
    static type name##_on(Isa isa, UNWRAP parameters) {                                            \
        (void)isa;                                                                                 \
        return body arguments;                                                                     \
    }
#endif
#define UNWRAP(...) __VA_ARGS__

#endif
