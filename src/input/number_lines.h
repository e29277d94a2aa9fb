/* The bulk of most large files: lines of whole numbers and nothing else, converted many at once. */
#ifndef INPUT_NUMBER_LINES_H
#define INPUT_NUMBER_LINES_H

#include "input/scanner.h"

enum { MOST_LINE_NUMBERS = 1024 }; /* in all the lines of one call */

/* A plain line has numbers of up to eight digits without leading zeros, and one delimiter between
 * two of them. A space as the delimiter stands for any blanks anywhere, and allows empty lines. */
typedef struct LineShape {
    char delimiter;
    int32_t width;     /* numbers on each line, or 0 for any count */
    int32_t low, high; /* of each */
    int64_t most_lines;
} LineShape;

/* Line i holds number[start[i]] .. number[start[i + 1] - 1]. */
typedef struct NumberLines {
    int32_t count;
    int32_t start[MOST_LINE_NUMBERS + 1];
    int32_t number[MOST_LINE_NUMBERS];
} NumberLines;

/* Passes some of the coming lines, if they are plain and of that shape. False if it passed none:
 * the next line is then for scanner_line, whatever it holds. */
bool scanner_number_lines(Scanner *scanner, LineShape shape, NumberLines *lines);

#endif
