#include "input/decimal.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/numbers.h"

enum { MAX_EXPONENT = 1000000000 }; /* more than a line has digits, and far from overflow */

static bool take_sign(Text *text) {
    if (text->at == text->end || (*text->at != '-' && *text->at != '+'))
        return false;
    return *text->at++ == '-';
}

static bool take_digits(Text *text, bool fraction, Decimal *decimal) {
    const char *first = text->at;
    for (; text->at < text->end && is_digit(*text->at); text->at++) {
        if (decimal->digits < UINT64_C(1000000000000000000)) {
            decimal->digits = decimal->digits * 10 + (uint64_t)(*text->at - '0');
            decimal->exponent -= fraction;
        } else {
            decimal->rounded |= *text->at != '0';
            decimal->exponent += !fraction;
        }
    }
    return text->at > first;
}

static bool take_exponent(Text text, Decimal *decimal) {
    if (lower_case(*text.at++) != 'e')
        return false;
    bool negative = take_sign(&text);
    int64_t exponent = 0;
    if (!text_natural(text, &exponent))
        return false;
    decimal->exponent += (int32_t)MIN(exponent, MAX_EXPONENT) * (negative ? -1 : 1);
    return true;
}

bool decimal_parse(Text text, Decimal *decimal) {
    Decimal number = {.negative = take_sign(&text)};
    bool any = take_digits(&text, false, &number);
    if (text.at < text.end && *text.at == '.') {
        text.at++;
        any |= take_digits(&text, true, &number);
    }
    if (!any || (text.at < text.end && !take_exponent(text, &number)))
        return false;
    if (number.digits == 0)
        number = (Decimal){0};
    for (; number.exponent < 0 && number.digits % 10 == 0; number.exponent++)
        number.digits /= 10;
    *decimal = number;
    return true;
}

double decimal_to_double(Decimal decimal) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    double value = (double)decimal.digits;
    if (decimal.digits <= UINT64_C(1) << 53 && abs(decimal.exponent) <= 22) {
        /* Both operands are exact, so there is a single rounding. */
        double power = powers[abs(decimal.exponent)];
        value = decimal.exponent < 0 ? value / power : value * power;
    } else {
        /* With no decimal point in the text, the locale has no say. */
        DecimalBuffer buffer;
        (void)snprintf(buffer.text, sizeof buffer.text, "%" PRIu64 "e%d", decimal.digits,
                       decimal.exponent);
        value = strtod(buffer.text, NULL);
    }
    return decimal.negative ? -value : value;
}

int64_t decimal_share(Decimal decimal, int64_t whole, int32_t decimals, int64_t ceiling) {
    Wide units = (Wide)decimal.digits * whole;
    int64_t shift = (int64_t)decimal.exponent + decimals;
    for (; shift > 0 && units > 0 && units <= ceiling; shift--)
        units *= 10;
    for (; shift < 0 && units > 1; shift++)
        units = (units + 9) / 10;
    return (int64_t)MIN(units, ceiling);
}

int64_t decimal_units(Decimal decimal, int32_t decimals, int64_t ceiling) {
    return decimal_share(decimal, 1, decimals, ceiling);
}

const char *decimal_print(int64_t units, int32_t decimals, DecimalBuffer *buffer) {
    uint64_t rest = units < 0 ? -(uint64_t)units : (uint64_t)units;
    for (; decimals > 0 && rest % 10 == 0; decimals--)
        rest /= 10;
    char reversed[sizeof buffer->text];
    int size = 0;
    for (int32_t place = 0; rest > 0 || place <= decimals; place++, rest /= 10) {
        if (place == decimals && place > 0)
            reversed[size++] = '.';
        reversed[size++] = (char)('0' + rest % 10);
    }
    char *out = buffer->text;
    if (units < 0)
        *out++ = '-';
    while (size > 0)
        *out++ = reversed[--size];
    *out = '\0';
    return buffer->text;
}

/* The locale's decimal mark, which may be several bytes, becomes a point. */
static void restore_point(char *text) {
    char *mark = text + strspn(text, "-0123456789");
    size_t size = strcspn(mark, "0123456789e");
    if (size > 0) {
        *mark = '.';
        memmove(mark + 1, mark + size, strlen(mark + size) + 1);
    }
}

const char *decimal_print_double(double value, DecimalBuffer *buffer) {
    double millionths = rint(value * 1e6);
    if (fabs(value) < 1e9 && millionths / 1e6 == value)
        return decimal_print((int64_t)millionths, 6, buffer);
    for (int digits = 15; digits <= 17; digits++) {
        (void)snprintf(buffer->text, sizeof buffer->text, "%.*g", digits, value);
        if (strtod(buffer->text, NULL) == value)
            break;
    }
    if (isfinite(value))
        restore_point(buffer->text);
    return buffer->text;
}
