#include "base/arena.h"

#include <string.h>

#include "base/memory.h"

enum { ALIGNMENT = 64 };

/* Small arrays share blocks. A larger one gets its own, which the allocator can hand to any arena
 * next, so that little memory is touched for the first time. Sanitized builds give every array a
 * block of its own, so that overruns are caught. */
#ifdef PCOVER_SANITIZED
enum { SHARED_BYTES = 0 };
#else
enum { SHARED_BYTES = 1 << 15 };
#endif

struct ArenaBlock {
    ArenaBlock *below;
    char *base;
};

static ArenaBlock *block_new(size_t size) {
    ArenaBlock *block = array_new((int64_t)(sizeof *block + ALIGNMENT + size), 1);
    if (!block)
        return NULL;
    char *base = (char *)(block + 1);
    block->base = base + (-(uintptr_t)base & (ALIGNMENT - 1));
    return block;
}

static void push(ArenaBlock **stack, ArenaBlock *block) {
    block->below = *stack;
    *stack = block;
}

static ArenaBlock *pop(ArenaBlock **stack) {
    ArenaBlock *block = *stack;
    *stack = block->below;
    return block;
}

static void *take_own(ArenaMark *top, size_t bytes) {
    ArenaBlock *block = block_new(bytes);
    if (!block)
        return NULL;
    push(&top->own, block);
    return block->base;
}

static void *take_shared(Arena *arena, size_t bytes) {
    ArenaMark *top = &arena->top;
    if (!top->shared || top->used + bytes > SHARED_BYTES) {
        ArenaBlock *block = arena->spare ? pop(&arena->spare) : block_new(SHARED_BYTES);
        if (!block)
            return NULL;
        push(&top->shared, block);
        top->used = 0;
    }
    void *items = top->shared->base + top->used;
    top->used += (bytes + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    return items;
}

void *arena_take(Arena *arena, int64_t count, size_t size) {
    void *items = NULL;
    if (count >= 0 && (uint64_t)count <= (uint64_t)PTRDIFF_MAX / 2 / size) {
        size_t bytes = (size_t)count * size;
        items = bytes + 1 <= SHARED_BYTES / 4 ? take_shared(arena, bytes)
                                              : take_own(&arena->top, bytes);
    }
    arena->failed |= !items;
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

bool arena_reserve(Arena *arena, void *array, int64_t *capacity, int64_t needed, size_t size) {
    if (needed <= *capacity)
        return true;
    void *old, *grown = arena_take(arena, 2 * needed, size);
    if (!grown)
        return false;
    memcpy(&old, array, sizeof old);
    if (*capacity)
        memcpy(grown, old, (size_t)*capacity * size);
    memcpy(array, &grown, sizeof grown);
    *capacity = 2 * needed;
    return true;
}

ArenaMark arena_mark(const Arena *arena) {
    return arena->top;
}

void arena_release(Arena *arena, ArenaMark mark) {
    while (arena->top.own != mark.own)
        free(pop(&arena->top.own));
    while (arena->top.shared != mark.shared)
        push(&arena->spare, pop(&arena->top.shared));
    arena->top.used = mark.used;
    arena->failed = false;
}

void arena_trim(Arena *arena) {
    while (arena->spare)
        free(pop(&arena->spare));
}

void arena_free(Arena *arena) {
    arena_release(arena, (ArenaMark){0});
    arena_trim(arena);
}
