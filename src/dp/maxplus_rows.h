/* The max-plus kernel for tables whose innermost dimension is a count. */
#ifndef DP_MAXPLUS_ROWS_H
#define DP_MAXPLUS_ROWS_H

#include "dp/maxplus.h"

/* `count` rows of `length` entries, each a stride of entries after the last. */
typedef struct Rows {
    int64_t count, length, out_stride, in_stride;
    int32_t entry_size; /* 2, 4 or 8 bytes, signed */
} Rows;

/* out = max(out, in + add), entry by entry. No sum may overflow. */
void maxplus_rows(Isa isa, const Rows *rows, void *out, const void *in, int64_t add);

#endif
