#include "base/spelling.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/numbers.h"

enum { LONGEST = sizeof((Guess){0}.best) - 1 };

/* Insertions, deletions, changes and swaps of neighbours, whatever the case. */
static size_t edit_distance(const char *a, size_t a_size, const char *b, size_t b_size) {
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= a_size; i++) {
        for (size_t j = 0; j <= b_size; j++) {
            size_t best = i + j;
            if (i && j) {
                best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                size_t changed = cost[i - 1][j - 1] + (strncasecmp(&a[i - 1], &b[j - 1], 1) != 0);
                best = MIN(best, changed);
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    }
    return cost[a_size][b_size];
}

void guess_consider(Guess *guess, const char *word, size_t size) {
    size_t typed = strlen(guess->typed);
    if (typed > LONGEST || size > LONGEST)
        return;
    size_t cost = edit_distance(guess->typed, typed, word, size);
    size_t common = MIN(typed, size);
    if (common >= 3 && strncasecmp(guess->typed, word, MIN(common, 4)) == 0)
        cost = MIN(cost, 2 + cost / 8); /* the same stem */
    else if (cost > (common + 1) / 3)
        return;
    if (!*guess->best || cost < guess->cost) {
        snprintf(guess->best, sizeof guess->best, "%.*s", (int)size, word);
        guess->cost = cost;
    }
}

const char *guess_hint(Guess *guess, const char *prefix) {
    if (!*guess->best)
        return "";
    snprintf(guess->hint, sizeof guess->hint, "; did you mean %.2s%s?", prefix, guess->best);
    return guess->hint;
}
