#include "input/dictionary.h"

#include "base/memory.h"
#include "base/numbers.h"
#include "input/unicode.h"

enum {
    FIRST_SIZE = 64,
    SMALL_NUMBERS = 1 << 18, /* always get a direct entry */
    SPARSEST = 32            /* larger ones do once there is a name for so many numbers */
};

typedef struct Aliases {
    Dictionary composed;
    int32_t *index; /* of the name that each stands for */
    int64_t capacity;
} Aliases;

/* The value of a number in its one usual spelling, so that 007 is not 7. Otherwise -1. */
static inline int64_t plain_number(Text key) {
    int64_t size = text_size(key);
    if (size < 1 || size > 10 || (*key.at == '0' && size > 1))
        return -1;
    int64_t value = 0;
    for (; key.at < key.end; key.at++) {
        if (!is_digit(*key.at))
            return -1;
        value = value * 10 + (*key.at - '0');
    }
    return value;
}

static uint32_t hash_of(Text key) {
    uint64_t hash = (uint64_t)text_size(key);
    uint64_t word = 0;
    for (; text_size(key) >= 8; key.at += 8) {
        memcpy(&word, key.at, sizeof word);
        hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 29;
    }
    for (word = 0; key.at < key.end; key.at++)
        word = word << 8 | (unsigned char)*key.at;
    return (uint32_t)hash_mix(hash_mix(hash) ^ word);
}

static int32_t index_in(uint64_t slot) {
    return (int32_t)(slot & INT32_MAX) - 1;
}

static bool holds(const Names *names, int32_t i, Text key) {
    return names->start[i + 1] - names->start[i] - 1 == text_size(key) &&
           memcmp(names->text + names->start[i], key.at, (size_t)text_size(key)) == 0;
}

/* The key's slot, or the empty one where it would go. */
static uint64_t *slot_for(const Dictionary *dictionary, Text key, uint32_t hash) {
    uint64_t mask = (uint64_t)dictionary->slot_count - 1;
    for (uint64_t at = hash;; at++) {
        uint64_t *slot = &dictionary->slots[at & mask];
        if (!*slot || (*slot >> 32 == hash && holds(&dictionary->names, index_in(*slot), key)))
            return slot;
    }
}

static bool grow_slots(Dictionary *dictionary) {
    int64_t count = MAX(2 * dictionary->slot_count, FIRST_SIZE);
    uint64_t mask = (uint64_t)count - 1;
    uint64_t *slots = NEW_ZEROED(uint64_t, count);
    if (!slots)
        return false;
    for (int64_t i = 0; i < dictionary->slot_count; i++) {
        if (!dictionary->slots[i])
            continue;
        uint64_t at = dictionary->slots[i] >> 32;
        while (slots[at & mask])
            at++;
        slots[at & mask] = dictionary->slots[i];
    }
    free(dictionary->slots);
    dictionary->slots = slots;
    dictionary->slot_count = count;
    return true;
}

/* Fresh zeroed memory, unlike a resized array, costs nothing where no number falls. */
static bool grow_numbers(Dictionary *dictionary, int64_t number) {
    int64_t count = FIRST_SIZE;
    while (count <= number)
        count *= 2;
    int32_t *by_number = NEW_ZEROED(int32_t, count);
    if (!by_number)
        return false;
    for (int64_t i = 0; i < dictionary->numbers; i++)
        if (dictionary->by_number[i])
            by_number[i] = dictionary->by_number[i];
    free(dictionary->by_number);
    dictionary->by_number = by_number;
    dictionary->numbers = count;
    return true;
}

static bool append(Dictionary *dictionary, Text key) {
    Names *names = &dictionary->names;
    int64_t begin = names->count ? names->start[names->count] : 0;
    int64_t end = begin + text_size(key) + 1;
    if (names->count == INT32_MAX - 1 ||
        !RESERVE(names->start, dictionary->start_capacity, (int64_t)names->count + 2) ||
        !RESERVE(names->text, dictionary->text_capacity, end))
        return false;
    memcpy(names->text + begin, key.at, (size_t)text_size(key));
    names->text[end - 1] = '\0';
    names->start[names->count] = begin;
    names->start[++names->count] = end;
    return true;
}

static int32_t add_hashed(Dictionary *dictionary, Text key) {
    if (2 * dictionary->hashed >= dictionary->slot_count && !grow_slots(dictionary))
        return -1;
    uint32_t hash = hash_of(key);
    uint64_t *slot = slot_for(dictionary, key, hash);
    if (!*slot && append(dictionary, key)) {
        *slot = (uint64_t)hash << 32 | (uint64_t)dictionary->names.count;
        dictionary->hashed++;
    }
    return index_in(*slot);
}

static int32_t find_hashed(const Dictionary *dictionary, Text key) {
    return dictionary->slots ? index_in(*slot_for(dictionary, key, hash_of(key))) : -1;
}

int32_t dictionary_add(Dictionary *dictionary, Text key) {
    int64_t number = plain_number(key);
    dictionary->wordy |= number < 0;
    int64_t dense = MAX(SMALL_NUMBERS, (int64_t)SPARSEST * dictionary->names.count);
    if (number < 0 || number >= MAX(dense, dictionary->numbers))
        return add_hashed(dictionary, key);
    if (number >= dictionary->numbers && !grow_numbers(dictionary, number))
        return -1;
    int32_t *entry = &dictionary->by_number[number];
    if (!*entry && number >= SMALL_NUMBERS) /* it may have come while the numbers were sparse */
        *entry = find_hashed(dictionary, key) + 1;
    if (!*entry && append(dictionary, key))
        *entry = dictionary->names.count;
    return *entry - 1;
}

int32_t dictionary_add_spelled(Dictionary *dictionary, int32_t number) {
    char digits[16], *at = digits + sizeof digits;
    do
        *--at = (char)('0' + number % 10);
    while (number /= 10);
    return dictionary_add(dictionary, (Text){at, digits + sizeof digits});
}

int32_t dictionary_find(const Dictionary *dictionary, Text key) {
    int64_t number = plain_number(key);
    if (!dictionary->names.text)
        return number >= 1 && number <= dictionary->names.count ? (int32_t)number - 1 : -1;
    if (number >= 0 && number < dictionary->numbers && dictionary->by_number[number])
        return dictionary->by_number[number] - 1;
    return find_hashed(dictionary, key);
}

/* False if memory runs out. */
static bool add_alias(Dictionary *dictionary, Text name, int32_t index) {
    NameBuffer buffer;
    Text composed = unicode_composed(name, &buffer);
    if (composed.at == name.at || holds(&dictionary->names, index, composed))
        return true;
    if (!dictionary->aliases)
        dictionary->aliases = NEW_ZEROED(Aliases, 1);
    Aliases *aliases = dictionary->aliases;
    if (!aliases || !RESERVE(aliases->index, aliases->capacity, aliases->composed.names.count + 1))
        return false;
    int32_t alias = dictionary_add(&aliases->composed, composed);
    if (alias >= 0)
        aliases->index[alias] = index;
    return alias >= 0;
}

int32_t dictionary_find_name(const Dictionary *dictionary, Text name) {
    int32_t index = dictionary_find(dictionary, name);
    if (index >= 0 || !dictionary->names.text)
        return index;
    NameBuffer buffer;
    Text composed = unicode_composed(name, &buffer);
    if (composed.at != name.at)
        index = dictionary_find(dictionary, composed);
    if (index >= 0 || !dictionary->aliases)
        return index;
    int32_t alias = dictionary_find(&dictionary->aliases->composed, composed);
    return alias < 0 ? -1 : dictionary->aliases->index[alias];
}

static bool is_ascii(Text text) {
    while (text.at < text.end && (unsigned char)*text.at < 0x80)
        text.at++;
    return text.at == text.end;
}

int32_t dictionary_add_name(Dictionary *dictionary, Text name) {
    if (!dictionary->aliases && is_ascii(name))
        return dictionary_add(dictionary, name);
    int32_t index = dictionary_find_name(dictionary, name);
    if (index >= 0)
        return index;
    index = dictionary_add(dictionary, name);
    return index >= 0 && add_alias(dictionary, name, index) ? index : -1;
}

Status dictionary_of_names(const Names *names, Dictionary *dictionary) {
    *dictionary = (Dictionary){.names.count = names->text ? 0 : names->count};
    for (int32_t i = 0; names->text && i < names->count && dictionary->names.count == i; i++) {
        Text name = text_of(names->text + names->start[i]);
        int32_t index = dictionary_add(dictionary, name);
        if (index < 0 || !add_alias(dictionary, name, index))
            return PCOVER_NO_MEMORY;
    }
    return PCOVER_OK;
}

static void free_tables(Dictionary *dictionary) {
    free(dictionary->by_number);
    free(dictionary->slots);
}

Names dictionary_release(Dictionary *dictionary) {
    Names names = dictionary->names;
    Aliases *aliases = dictionary->aliases;
    if (aliases) {
        free_tables(&aliases->composed);
        names_free(&aliases->composed.names);
        free(aliases->index);
        free(aliases);
    }
    free_tables(dictionary);
    *dictionary = (Dictionary){0};
    return names;
}

void dictionary_free(Dictionary *dictionary) {
    Names names = dictionary_release(dictionary);
    names_free(&names);
}
