/* The bytes of a chunk are classified into bit masks, which validate it and say where its numbers
 * end. The eight bytes before each such end are copied, and vector instructions convert them. */
#include "input/number_lines.h"

#include "base/numbers.h"
#include "base/versions.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

enum {
    CHUNK = 64, /* bytes, and so bits of a mask */
    WORD = 8,   /* bytes, and so digits of a number at most */
    UNROLLED = 6
};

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

/* Whether nine set bits in a row end in this mask, which follows the other. */
BODY bool ends_nine(uint64_t mask, uint64_t before) {
    uint64_t runs = 0, half[] = {mask, mask << WORD | before >> (CHUNK - WORD)};
    for (int i = 0; i < 2; i++) {
        uint64_t run = half[i] & half[i] << 1;
        run &= run << 2;
        runs |= run & run << 4 & half[i] << 8;
    }
    return runs;
}

typedef struct ChunkMasks {
    uint64_t digits, newlines;
    uint64_t ends;  /* the bytes after numbers */
    uint64_t zeros; /* that begin a number */
} ChunkMasks;

/* Replaces the masks of the chunk before. False unless all is as on plain lines. */
BODY bool classify(const char *chunk, char delimiter, ChunkMasks *masks) {
    uint64_t digits = mask_of(chunk, '0', '9'), newlines = mask_of(chunk, '\n', '\n');
    uint64_t after_digit = digits << 1 | masks->digits >> 63;
    uint64_t zeros = mask_of(chunk, '0', '0') & ~after_digit;
    bool padded = digits & (zeros << 1 | masks->zeros >> 63);
    bool too_long = ends_nine(digits, masks->digits);
    uint64_t separators = newlines | mask_of(chunk, delimiter, delimiter);
    separators =
        delimiter == ' ' ? separators | mask_of(chunk, '\t', '\t') : separators & after_digit;
    *masks = (ChunkMasks){digits, newlines, after_digit & ~digits, zeros};
    return !padded && !too_long && (digits | separators) == UINT64_MAX;
}

/* It copies a few words too many, which mostly spares a mispredicted end of the loop. */
BODY int32_t copy_words(const char *chunk, uint64_t ends, uint64_t *word) {
    int32_t count = __builtin_popcountll(ends);
    for (int32_t first = 0; first < count; first += UNROLLED)
        for (int32_t i = 0; i < UNROLLED; i++, ends &= ends - 1)
            word[first + i] = digits_load(chunk + __builtin_ctzll(ends | UINT64_C(1) << 63) - WORD);
    return count;
}

typedef struct LineWords {
    uint64_t word[MOST_LINE_NUMBERS];
    int32_t end[MOST_LINE_NUMBERS + 1]; /* the bytes of so many lines */
} LineWords;

/* Fills in all of `lines` but the numbers. */
BODY void find_lines(const char *text, int64_t size, LineShape shape, NumberLines *lines,
                     LineWords *words) {
    int64_t most = MIN(shape.most_lines, MOST_LINE_NUMBERS) - CHUNK;
    int32_t numbers = 0, count = 0;
    ChunkMasks masks = {0};
    for (int32_t at = 0; at + CHUNK <= size && MAX(numbers, count) <= most &&
                         classify(text + at, shape.delimiter, &masks);
         at += CHUNK) {
        int32_t before = numbers;
        numbers += copy_words(text + at, masks.ends, words->word + numbers);
        for (uint64_t rest = masks.newlines; rest; rest &= rest - 1) {
            int32_t start = before + __builtin_popcountll(masks.ends & (rest ^ (rest - 1)));
            if (shape.width && start != shape.width * (count + 1))
                return;
            lines->start[lines->count = ++count] = start;
            words->end[count] = at + __builtin_ctzll(rest) + 1;
        }
    }
}

/* The value of the digits that end the word. Without their top bits, its bytes cannot carry. */
BODY int32_t last_number(uint64_t word) {
    uint64_t others = ((word & 0x7F7F7F7F7F7F7F7FU) + 0x7676767676767676U) & 0x8080808080808080U;
    others |= others >> 8;
    others |= others >> 16;
    others |= others >> 32;
    word &= ~(others | (others - (others >> 7)));
    word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FFU;
    word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFFU;
    return (int32_t)word * 10000 + (int32_t)(word >> 32);
}

/* Fills `lines`, and returns the bytes that they take. */
BODY int64_t convert_body(const char *text, int64_t size, LineShape shape, NumberLines *lines) {
    LineWords words;
    words.end[0] = 0;
    find_lines(text, MIN(size, INT32_MAX - CHUNK), shape, lines, &words);
    int32_t numbers = lines->start[lines->count], *number = lines->number;
    int32_t low = shape.low, high = shape.high, outside = 0;
    for (int32_t i = 0; i < numbers; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): each number of a line has its word */
        number[i] = last_number(words.word[i]);
        outside |= (number[i] < low) | (number[i] > high);
    }
    int32_t valid = outside ? 0 : numbers;
    while (valid < numbers && number[valid] >= low && number[valid] <= high)
        valid++;
    while (lines->start[lines->count] > valid)
        lines->count--;
    return words.end[lines->count];
}

VERSIONS(int64_t, convert, convert_body,
         (const char *text, int64_t size, LineShape shape, NumberLines *lines),
         (text, size, shape, lines))

bool scanner_number_lines(Scanner *scanner, LineShape shape, NumberLines *lines) {
    lines->count = lines->start[0] = 0;
    if (scanner->status != PCOVER_OK || scanner->next < WORD)
        return false;
    scanner->next += convert_on(isa_best(), scanner->buffer + scanner->next,
                                scanner->filled - scanner->next, shape, lines);
    scanner->line += lines->count;
    scanner->rest = text_of("");
    return lines->count > 0;
}
