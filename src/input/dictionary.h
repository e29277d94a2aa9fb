/* Numbers distinct byte strings in the order in which they first come. */
#ifndef INPUT_DICTIONARY_H
#define INPUT_DICTIONARY_H

#include "input/digits.h"
#include "input/text.h"
#include "model/names.h"

/* Zero-initialised, it is empty. */
typedef struct Dictionary {
    Names names;
    int64_t start_capacity, text_capacity;

    /* Most names are small numbers, and those skip the hashing. An entry is the index + 1. */
    int32_t *by_number;
    int64_t numbers;

    uint64_t *slots; /* open addressing; the hash above the index + 1 */
    int64_t slot_count, hashed;
    bool wordy; /* some key is not a plain number */

    struct Aliases *aliases; /* the composed forms of names that came in another; or NULL */
} Dictionary;

/* The index of the key, which is added if it is new. -1 if memory runs out. */
int32_t dictionary_add(Dictionary *dictionary, Text key);

/* The fast path of dictionary_add, for a number of up to eight digits that ends at `delimiter` or
 * at the end of a scanner's line. It moves `*at` to that end, or returns -1. */
static inline int32_t dictionary_add_number(Dictionary *dictionary, const char **at,
                                            char delimiter) {
    int64_t number = 0;
    Text key = {*at, *at + digits_take(*at, &number)};
    if (key.at == key.end || ((*key.end != delimiter) & (*key.end != '\n')))
        return -1;
    *at = key.end;
    bool padded = (*key.at == '0') & (text_size(key) > 1);
    if (padded || number >= dictionary->numbers || !dictionary->by_number[number])
        return dictionary_add(dictionary, key);
    return dictionary->by_number[number] - 1;
}

/* The same for the usual spelling of a number >= 0. */
int32_t dictionary_add_spelled(Dictionary *dictionary, int32_t number);

static inline int32_t dictionary_add_value(Dictionary *dictionary, int32_t number) {
    return number < dictionary->numbers && dictionary->by_number[number]
               ? dictionary->by_number[number] - 1
               : dictionary_add_spelled(dictionary, number);
}

/* -1 if the key is absent. */
int32_t dictionary_find(const Dictionary *dictionary, Text key);

/* The same two for users' names, where all Unicode forms of a text are one name. It keeps the
 * spelling in which it first came. */
int32_t dictionary_add_name(Dictionary *dictionary, Text name);
int32_t dictionary_find_name(const Dictionary *dictionary, Text name);

/* A dictionary in which to find the names; numbered ones take no memory. Add nothing to it. A
 * repeated name ends it early, with fewer names. Free it even if this fails. */
Status dictionary_of_names(const Names *names, Dictionary *dictionary);

/* Hands over the names, and frees the rest. */
Names dictionary_release(Dictionary *dictionary);
void dictionary_free(Dictionary *dictionary);

#endif
