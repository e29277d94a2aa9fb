#include "support/allocation.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "support/unit.h"

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
int __real_posix_memalign(void **block, size_t alignment, size_t size);
char *__real_strdup(const char *text);
char *__real_strndup(const char *text, size_t size);
void __real_free(void *block);

static struct {
    bool armed, failed;
    int64_t skip, count;
    /* By address, since blocks that the C library allocated pass through free() too. */
    uintptr_t *held;
    size_t held_count, held_capacity;
} watch;

static bool refuses(void) {
    if (!watch.armed || watch.skip-- > 0 || watch.count-- <= 0)
        return false;
    watch.failed = true;
    errno = ENOMEM;
    return true;
}

static void *hold(void *block) {
    if (!watch.armed || !block)
        return block;
    if (watch.held_count == watch.held_capacity) {
        watch.held_capacity = 2 * watch.held_capacity + 64;
        watch.held = __real_realloc(watch.held, watch.held_capacity * sizeof *watch.held);
        if (!watch.held)
            abort();
    }
    watch.held[watch.held_count++] = (uintptr_t)block;
    return block;
}

static void release(uintptr_t address) {
    for (size_t i = watch.held_count; i-- > 0;) {
        if (watch.held[i] == address) {
            watch.held[i] = watch.held[--watch.held_count];
            return;
        }
    }
}

void *__wrap_malloc(size_t size) {
    return refuses() ? NULL : hold(__real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return refuses() ? NULL : hold(__real_calloc(count, size));
}

void *__wrap_realloc(void *block, size_t size) {
    uintptr_t address = (uintptr_t)block;
    void *moved = refuses() ? NULL : __real_realloc(block, size);
    if (moved)
        release(address);
    return hold(moved);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return refuses() ? NULL : hold(__real_aligned_alloc(alignment, size));
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
    int code = refuses() ? ENOMEM : __real_posix_memalign(block, alignment, size);
    if (code == 0)
        hold(*block);
    return code;
}

char *__wrap_strdup(const char *text) {
    return refuses() ? NULL : hold(__real_strdup(text));
}

char *__wrap_strndup(const char *text, size_t size) {
    return refuses() ? NULL : hold(__real_strndup(text, size));
}

void __wrap_free(void *block) {
    release((uintptr_t)block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */

void allocation_arm(int64_t skip, int64_t count) {
    watch.armed = true;
    watch.failed = false;
    watch.skip = skip;
    watch.count = count;
    watch.held_count = 0;
}

int64_t allocation_disarm(void) {
    int64_t held = (int64_t)watch.held_count;
    watch.armed = false;
    watch.held_count = 0;
    return held;
}

bool allocation_failed(void) {
    return watch.failed;
}

static void attempt_once(void (*attempt)(void *), void *context, int64_t skip, int64_t count) {
    allocation_arm(skip, count);
    attempt(context);
    int64_t leaked = allocation_disarm();
    if (leaked)
        fail_msg("%" PRId64 " blocks leaked when allocation %" PRId64 " failed", leaked, skip + 1);
}

int64_t allocation_fail_each(void (*attempt)(void *context), void *context) {
    for (int64_t skip = 0;; skip++) {
        attempt_once(attempt, context, skip, 1);
        if (!watch.failed)
            return skip;
        attempt_once(attempt, context, skip, INT64_MAX);
    }
}
