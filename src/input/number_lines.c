/* The bytes of a chunk are classified into bit masks, which validate it and say where its numbers
 * begin. So no conversion waits for the one before it. */
#include "input/number_lines.h"

#include "base/numbers.h"
#include "base/versions.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

enum { CHUNK = 64 }; /* bytes, and so bits of a mask */

typedef unsigned char ByteVector __attribute__((vector_size(16), aligned(1), may_alias));

/* Bit i says whether byte i of the chunk is within low .. high. */
BODY uint64_t mask_of(const char *chunk, char low, char high) {
    uint64_t mask = 0;
    for (int at = 0; at < CHUNK; at += (int)sizeof(ByteVector)) {
        ByteVector offset = *(const ByteVector *)(chunk + at) - (unsigned char)low;
        ByteVector within = (ByteVector)(offset <= (unsigned char)(high - low));
#if defined(__SSE2__)
        mask |= (uint64_t)_mm_movemask_epi8((__m128i)within) << at;
#else
        for (int i = 0; i < (int)sizeof(ByteVector); i++)
            mask |= (uint64_t)(within[i] & 1) << (at + i);
#endif
    }
    return mask;
}

typedef struct ChunkMasks {
    uint64_t digits, newlines;
    uint64_t firsts, zeros; /* the first digits of numbers, and those of them that are 0 */
} ChunkMasks;

/* Replaces the masks of the chunk before. False unless all is as on plain lines. */
BODY bool classify(const char *chunk, char delimiter, ChunkMasks *masks) {
    uint64_t digits = mask_of(chunk, '0', '9'), newlines = mask_of(chunk, '\n', '\n');
    uint64_t after_digit = digits << 1 | masks->digits >> 63, firsts = digits & ~after_digit;
    uint64_t zeros = firsts & mask_of(chunk, '0', '0');
    uint64_t padded = digits & (zeros << 1 | masks->zeros >> 63);
    uint64_t separators = newlines | mask_of(chunk, delimiter, delimiter);
    separators =
        delimiter == ' ' ? separators | mask_of(chunk, '\t', '\t') : separators & after_digit;
    *masks = (ChunkMasks){digits, newlines, firsts, zeros};
    return !padded && (digits | separators) == UINT64_MAX;
}

/* False if a number is too long or out of range. */
BODY bool convert_numbers(const char *chunk, uint64_t firsts, LineShape shape, int32_t *number) {
    for (; firsts; firsts &= firsts - 1) {
        const char *at = chunk + __builtin_ctzll(firsts);
        int64_t value;
        if ((digits_take(at, &value) == 8 && is_digit(at[8])) ||
            (uint64_t)(value - shape.low) > (uint64_t)(shape.high - shape.low))
            return false;
        *number++ = (int32_t)value;
    }
    return true;
}

/* Fills `lines`, and returns the bytes that they take. */
BODY int64_t convert_body(const char *text, int64_t size, LineShape shape, NumberLines *lines) {
    int64_t passed = 0, most = MIN(shape.most_lines, MOST_LINE_NUMBERS) - CHUNK;
    int32_t numbers = 0, count = 0;
    ChunkMasks masks = {0};
    for (int64_t at = 0; at + CHUNK <= size && MAX(numbers, count) <= most; at += CHUNK) {
        if (!classify(text + at, shape.delimiter, &masks) ||
            !convert_numbers(text + at, masks.firsts, shape, lines->number + numbers))
            break;
        for (uint64_t ends = masks.newlines; ends; ends &= ends - 1) {
            int32_t end = numbers + __builtin_popcountll(masks.firsts & (ends ^ (ends - 1)));
            if (shape.width && end != shape.width * (count + 1))
                return passed;
            lines->start[lines->count = ++count] = end;
            passed = at + __builtin_ctzll(ends) + 1;
        }
        numbers += __builtin_popcountll(masks.firsts);
    }
    return passed;
}

VERSIONS(int64_t, convert, convert_body,
         (const char *text, int64_t size, LineShape shape, NumberLines *lines),
         (text, size, shape, lines))

bool scanner_number_lines(Scanner *scanner, LineShape shape, NumberLines *lines) {
    lines->count = lines->start[0] = 0;
    if (scanner->status != PCOVER_OK || shape.low > shape.high)
        return false;
    scanner->next += convert_on(isa_best(), scanner->buffer + scanner->next,
                                scanner->filled - scanner->next, shape, lines);
    scanner->line += lines->count;
    scanner->rest = text_of("");
    return lines->count > 0;
}
