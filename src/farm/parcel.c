#include "farm/parcel.h"

#include <string.h>

#include "base/memory.h"

typedef struct Header {
    int64_t kind, size;
} Header;

static int64_t record_bytes(int64_t size) {
    return (int64_t)sizeof(Header) + 8 * ceil_divide(size, 8);
}

void *parcel_add(Parcel *parcel, RecordKind kind, int64_t size) {
    int64_t end = parcel->size + record_bytes(size);
    if (parcel->failed || !RESERVE(parcel->byte, parcel->room, end)) {
        parcel->failed = true;
        return NULL;
    }
    memset(parcel->byte + end - 8, 0, 8);
    Header *header = (Header *)(parcel->byte + parcel->size);
    *header = (Header){kind, size};
    parcel->size = end;
    return header + 1;
}

void parcel_put(Parcel *parcel, RecordKind kind, const void *body, int64_t size) {
    void *room = parcel_add(parcel, kind, size);
    if (room && size)
        memcpy(room, body, (size_t)size);
}

void parcel_put_best(Parcel *parcel, int32_t part, const Answer *best) {
    size_t bytes = (size_t)MAX(best->center_count, 0) * sizeof *best->centers;
    BestRecord *record = parcel_add(parcel, RECORD_BEST, (int64_t)(sizeof *record + bytes));
    if (!record)
        return;
    *record = (BestRecord){best->value, part, best->center_count};
    if (bytes)
        memcpy(record + 1, best->centers, bytes);
}

bool parcel_next(const Parcel *parcel, int64_t *offset, Record *record) {
    if (*offset >= parcel->size)
        return false;
    Header *header = (Header *)(parcel->byte + *offset);
    *record = (Record){(RecordKind)header->kind, header->size, header + 1};
    *offset += record_bytes(header->size);
    return true;
}

Answer record_best(const Record *record, int32_t *part) {
    const BestRecord *best = record->body;
    *part = best->part;
    return (Answer){best->value, INT64_MAX, (const int32_t *)(best + 1), best->center_count};
}
