/* Scratch memory as a stack: take several arrays, check `failed` once, release them by a mark. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct ArenaMark {
    ArenaBlock *shared, *own; /* the last block of small arrays, and of a large one */
    size_t used;              /* of the first */
} ArenaMark;

/* Zero-initialised, it is empty. */
typedef struct Arena {
    ArenaMark top;
    ArenaBlock *spare; /* released blocks of small arrays, kept for reuse */
    bool failed;       /* some take returned NULL; cleared by a release */
} Arena;

/* 64-byte aligned. Returns NULL and sets `failed` if memory runs out. */
void *arena_take(Arena *arena, int64_t count, size_t size);
void *arena_take_zeroed(Arena *arena, int64_t count, size_t size);
void *arena_copy(Arena *arena, const void *items, int64_t count, size_t size);

/* Makes room for `needed` items in an array of the arena, as array_reserve() does on the heap. The
 * old array stays until it is released. */
bool arena_reserve(Arena *arena, void *array, int64_t *capacity, int64_t needed, size_t size);

ArenaMark arena_mark(const Arena *arena);
void arena_release(Arena *arena, ArenaMark mark);
/* Gives the blocks that are not in use back to the allocator. */
void arena_trim(Arena *arena);

void arena_free(Arena *arena);

#define TAKE(arena, type, count) ((type *)arena_take(arena, count, sizeof(type)))
#define TAKE_ZEROED(arena, type, count) ((type *)arena_take_zeroed(arena, count, sizeof(type)))
#define TAKE_COPY(arena, type, items, count) ((type *)arena_copy(arena, items, count, sizeof(type)))
#define TAKE_MORE(arena, array, capacity, needed)                                                  \
    arena_reserve(arena, &(array), &(capacity), needed, sizeof *(array))

#endif
