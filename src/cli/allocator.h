/* Tunes the C library's heap for the program. A library must leave that to its caller. */
#ifndef CLI_ALLOCATOR_H
#define CLI_ALLOCATOR_H

/* Call it before any large allocation. */
void allocator_tune(void);

#endif
