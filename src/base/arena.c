#include "base/arena.h"

#include <string.h>

#include "base/memory.h"

enum { ALIGNMENT = 64 };

/* Sanitized builds give every array a block of its own, so that overruns are caught. */
#ifdef PCOVER_SANITIZED
enum { BLOCK_BYTES = 0 };
#else
enum { BLOCK_BYTES = 1 << 20 };
#endif

struct ArenaBlock {
    ArenaBlock *below;
    char *base;
    size_t size, used;
};

static ArenaBlock *block_for(Arena *arena, size_t bytes) {
    if (arena->spare && bytes <= arena->spare->size) {
        ArenaBlock *block = arena->spare;
        arena->spare = block->below;
        return block;
    }
    size_t size = bytes > BLOCK_BYTES ? bytes : BLOCK_BYTES;
    ArenaBlock *block = array_new((int64_t)(sizeof *block + ALIGNMENT + size), 1);
    if (!block)
        return NULL;
    char *base = (char *)(block + 1);
    block->base = base + (-(uintptr_t)base & (ALIGNMENT - 1));
    block->size = size;
    return block;
}

void *arena_take(Arena *arena, int64_t count, size_t size) {
    if (count < 0 || (uint64_t)count > (uint64_t)PTRDIFF_MAX / 2 / size) {
        arena->failed = true;
        return NULL;
    }
    size_t bytes = (size_t)count * size;
    ArenaBlock *block = arena->top;
    if (!block || block->used + bytes >= block->size) {
        block = block_for(arena, bytes);
        if (!block) {
            arena->failed = true;
            return NULL;
        }
        block->below = arena->top;
        block->used = 0;
        arena->top = block;
    }
    void *items = block->base + block->used;
    block->used += (bytes + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    return items;
}

void *arena_take_zeroed(Arena *arena, int64_t count, size_t size) {
    void *items = arena_take(arena, count, size);
    return items ? memset(items, 0, (size_t)count * size) : NULL;
}

void *arena_copy(Arena *arena, const void *items, int64_t count, size_t size) {
    void *copy = arena_take(arena, count, size);
    return copy && count ? memcpy(copy, items, (size_t)count * size) : copy;
}

ArenaMark arena_mark(const Arena *arena) {
    return (ArenaMark){arena->top, arena->top ? arena->top->used : 0};
}

void arena_release(Arena *arena, ArenaMark mark) {
    while (arena->top != mark.block) {
        ArenaBlock *block = arena->top;
        arena->top = block->below;
        if (block->size && block->size == BLOCK_BYTES) {
            block->below = arena->spare;
            arena->spare = block;
        } else {
            free(block);
        }
    }
    if (arena->top)
        arena->top->used = mark.used;
    arena->failed = false;
}

void arena_trim(Arena *arena) {
    while (arena->spare) {
        ArenaBlock *block = arena->spare;
        arena->spare = block->below;
        free(block);
    }
}

void arena_free(Arena *arena) {
    arena_release(arena, (ArenaMark){0});
    arena_trim(arena);
}
