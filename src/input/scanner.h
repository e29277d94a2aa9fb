/* The one tokenizer: lines and words of a text file, however it was compressed or encoded.
 *
 *     Scanner scanner;
 *     TRY(scanner_open(&scanner, path, channel));
 *     while (status == PCOVER_OK && scanner_content_line(&scanner, "c"))
 *         status = scanner_integer(&scanner, "a vertex", 1, n, &v);
 *     return scanner_close(&scanner, status);
 */
#ifndef INPUT_SCANNER_H
#define INPUT_SCANNER_H

#include "input/channel.h"
#include "input/text.h"

typedef struct Source Source;

typedef struct Scanner {
    const char *path; /* as messages show it */
    const Channel *channel;
    int64_t line;  /* the current one, from 1 */
    Text rest;     /* what is left of it, as UTF-8 and without its end; valid until the next */
    Status status; /* the first failure; after one there are no more lines */

    Source *source;
    char *buffer;
    int64_t capacity, filled, next;
    int64_t mark, marked_line; /* where a rewind returns to; the mark is -1 if there is none */
    bool drained;
} Scanner;

/* "-" is standard input. On failure there is nothing to close. */
Status scanner_open(Scanner *scanner, const char *path, const Channel *channel);

/* Returns the scanner's own failure, if it had one, and otherwise `status`. */
Status scanner_close(Scanner *scanner, Status status);

/* Moves to the next line. False at the end of the file and after a failure. */
bool scanner_line(Scanner *scanner);

/* The same, but skips blank lines and those that begin with a character of `comments`. */
bool scanner_content_line(Scanner *scanner, const char *comments);

/* Looking ahead: after a rewind, the lines since the mark come again. */
void scanner_mark(Scanner *scanner);
void scanner_rewind(Scanner *scanner);

static inline bool scanner_word(Scanner *scanner, Text *word) {
    return text_word(&scanner->rest, word);
}

/* Skips blanks. True if the line has another word. */
static inline bool scanner_more(Scanner *scanner) {
    while (scanner->rest.at < scanner->rest.end && is_blank(*scanner->rest.at))
        scanner->rest.at++;
    return scanner->rest.at < scanner->rest.end;
}

/* The next word of the line, which must be in [low, high], with low >= 0. `what` is a noun with
 * its article, such as "a vertex". */
Status scanner_integer(Scanner *scanner, const char *what, int64_t low, int64_t high,
                       int64_t *value);

/* Fails if the line has another word. */
Status scanner_end_line(Scanner *scanner);

/* Records the failure as "file:line: ...", unless there was an earlier one. */
void scanner_record(Scanner *scanner, Status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define REFUSE_AS(scanner, status, ...) (scanner_record(scanner, status, __VA_ARGS__), (status))
#define REFUSE(scanner, ...) REFUSE_AS(scanner, PCOVER_BAD_INPUT, __VA_ARGS__)

#endif
