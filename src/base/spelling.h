/* Guesses which known word a mistyped one was meant to be. */
#ifndef BASE_SPELLING_H
#define BASE_SPELLING_H

#include <stddef.h>

/* Zero-initialise it and set `typed`. */
typedef struct Guess {
    const char *typed;
    char best[32]; /* empty while no word is close */
    size_t cost;
    char hint[64];
} Guess;

void guess_consider(Guess *guess, const char *word, size_t size);

/* "; did you mean PREFIXword?", or an empty string. */
const char *guess_hint(Guess *guess, const char *prefix);

#endif
