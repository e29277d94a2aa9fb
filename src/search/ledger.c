#include "search/ledger.h"

#include <string.h>

#include "base/memory.h"

enum { FIRST_SLOTS = 64, ENTRY_BYTES = sizeof(Entry) + 32, COST_CLASSES = 65 };

static int32_t *slot_of(const Ledger *ledger, Digest key) {
    uint64_t mask = (uint64_t)ledger->slots - 1;
    uint64_t at = key.low & mask;
    while (ledger->slot[at] >= 0 && !digest_equal(ledger->entry[ledger->slot[at]].key, key))
        at = (at + 1) & mask;
    return &ledger->slot[at];
}

static void index_entries(Ledger *ledger) {
    memset(ledger->slot, -1, (size_t)ledger->slots * sizeof *ledger->slot);
    for (int32_t i = 0; i < ledger->count; i++)
        *slot_of(ledger, ledger->entry[i].key) = i;
}

static bool make_room(Ledger *ledger) {
    if (ledger->count == INT32_MAX || !RESERVE(ledger->entry, ledger->room, ledger->count + 1))
        return false;
    if (2 * ledger->count < ledger->slots)
        return true;
    int64_t slots = MAX(FIRST_SLOTS, 2 * ledger->slots);
    int32_t *slot = NEW(int32_t, slots);
    if (!slot)
        return false;
    free(ledger->slot);
    ledger->slot = slot;
    ledger->slots = slots;
    index_entries(ledger);
    return true;
}

int32_t ledger_find(Ledger *ledger, Digest key) {
    if (!make_room(ledger))
        return -1;
    int32_t *slot = slot_of(ledger, key);
    if (*slot < 0) {
        *slot = (int32_t)ledger->count++;
        ledger->entry[*slot] =
            (Entry){key, INT64_MAX, INT64_MAX, WORTHLESS, .center_count = -1, .holder = INT32_MAX};
    }
    return *slot;
}

static Status replace_centers(int32_t **kept, const int32_t *centers, int32_t count) {
    int32_t *copy = NEW(int32_t, count);
    if (!copy)
        return PCOVER_NO_MEMORY;
    if (count)
        memcpy(copy, centers, (size_t)count * sizeof *copy);
    free(*kept);
    *kept = copy;
    return PCOVER_OK;
}

Status ledger_keep_set(Ledger *ledger, Entry *entry, int64_t value, const int32_t *centers,
                       int32_t count) {
    TRY(replace_centers(&entry->centers, centers, count));
    ledger->center_total += count - MAX(entry->center_count, 0);
    entry->center_count = count;
    entry->value = value;
    return PCOVER_OK;
}

Status ledger_keep_standing(Ledger *ledger, const Standing *standing) {
    TRY(replace_centers(&ledger->standing.centers, standing->centers, standing->center_count));
    int32_t *centers = ledger->standing.centers;
    ledger->standing = *standing;
    ledger->standing.centers = centers;
    ledger->has_standing = true;
    return PCOVER_OK;
}

static int64_t bytes_for(int64_t entries, int64_t centers) {
    return entries * ENTRY_BYTES + centers * (int64_t)sizeof(int32_t);
}

static int64_t bytes_of(const Entry *entry) {
    return bytes_for(1, MAX(entry->center_count, 0));
}

/* The logarithm of the work that each byte saves. */
static int cost_class(const Entry *entry) {
    uint64_t saved = (uint64_t)(entry->work / bytes_of(entry));
    return saved ? 64 - __builtin_clzll(saved) : 0;
}

static void forget(Ledger *ledger, Entry *entry) {
    ledger->center_total -= MAX(entry->center_count, 0);
    free(entry->centers);
    queue_free(&entry->open);
}

void ledger_trim(Ledger *ledger, int64_t bytes) {
    if (bytes_for(ledger->count, ledger->center_total) <= bytes)
        return;
    int64_t held[COST_CLASSES] = {0};
    for (int64_t i = 0; i < ledger->count; i++)
        held[cost_class(&ledger->entry[i])] += bytes_of(&ledger->entry[i]);
    int last = COST_CLASSES - 1; /* the class that fits only in part */
    int64_t room = bytes / 2;
    for (; last > 0 && held[last] <= room; last--)
        room -= held[last];
    int64_t kept = 0;
    for (int64_t i = 0; i < ledger->count; i++) {
        Entry *entry = &ledger->entry[i];
        int cost = cost_class(entry);
        room -= cost == last ? bytes_of(entry) : 0;
        if (entry->open.count || cost > last || (cost == last && room >= 0))
            ledger->entry[kept++] = *entry;
        else
            forget(ledger, entry);
    }
    ledger->count = kept;
    index_entries(ledger);
}

void ledger_free(Ledger *ledger) {
    for (int64_t i = 0; i < ledger->count; i++)
        forget(ledger, &ledger->entry[i]);
    free(ledger->entry);
    free(ledger->slot);
    free(ledger->standing.centers);
    *ledger = (Ledger){0};
}
