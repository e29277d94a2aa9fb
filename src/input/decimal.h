/* Numbers as people write them, kept exact and read the same in every locale. */
#ifndef INPUT_DECIMAL_H
#define INPUT_DECIMAL_H

#include "input/text.h"

/* digits * 10^exponent. After the point there is no trailing zero. */
typedef struct Decimal {
    uint64_t digits;
    int32_t exponent;
    bool negative; /* never set on zero */
    bool rounded;  /* digits past the 19th were dropped */
} Decimal;

/* Takes 12, +1.5, .5, 5. and 1e-3, and nothing around them. */
bool decimal_parse(Text text, Decimal *decimal);

/* The nearest double; infinite if there is none. */
double decimal_to_double(Decimal decimal);

/* The magnitude in units of 10^-decimals, rounded up; `ceiling` if it is more than that. */
int64_t decimal_units(Decimal decimal, int32_t decimals, int64_t ceiling);

/* The same for the magnitude times `whole`, which is not negative. */
int64_t decimal_share(Decimal decimal, int64_t whole, int32_t decimals, int64_t ceiling);

typedef struct DecimalBuffer {
    char text[48];
} DecimalBuffer;

/* Writes units / 10^decimals, with no trailing zero after the point; decimals <= 40. */
const char *decimal_print(int64_t units, int32_t decimals, DecimalBuffer *buffer);

/* Writes a finite double so that it reads back the same, in 15 digits if they are enough. */
const char *decimal_print_double(double value, DecimalBuffer *buffer);

#endif
