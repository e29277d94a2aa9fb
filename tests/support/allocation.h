/* Makes allocations fail on purpose, and finds what is then leaked. The linker routes the
 * project's calls of malloc and its kin through here; other libraries' calls are not touched. */
#ifndef SUPPORT_ALLOCATION_H
#define SUPPORT_ALLOCATION_H

#include <stdbool.h>
#include <stdint.h>

/* Calls `attempt` with its first allocation failing, then its second, and so on, until a call
 * meets no failure. Each place is tried twice: failing alone, and with all later ones failing too.
 * The attempt asserts its own outcome and frees what it got; a leak fails the test.
 * Returns the number of allocations in an undisturbed attempt. */
int64_t allocation_fail_each(void (*attempt)(void *context), void *context);

/* Whether an allocation has been refused in the current attempt. */
bool allocation_failed(void);

/* One attempt by hand: `count` allocations fail after `skip` that succeed. */
void allocation_arm(int64_t skip, int64_t count);

/* Returns how many blocks allocated since allocation_arm are still held. */
int64_t allocation_disarm(void);

#endif
