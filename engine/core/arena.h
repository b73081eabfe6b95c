/* Hands out the caller's memory. Run once with none, the same code measures how much it needs. */
#ifndef GLIM_CORE_ARENA_H
#define GLIM_CORE_ARENA_H

#include <stddef.h>
#include <stdint.h>

#define GLIM_ALIGNMENT 8

typedef struct glim_arena {
    unsigned char *base; /* NULL while measuring. */
    size_t used;
} glim_arena;

/* Zeroes `size` bytes of memory, and starts at their first aligned one. */
glim_arena glim_arena_over(void *memory, size_t size);

/* Returns zeroed memory, or NULL while measuring. */
void *glim_arena_take(glim_arena *arena, size_t size);

/* A vector that straddles two cache lines takes twice as long to load or store. */
#define GLIM_CACHE_LINE 64

static inline void *glim_at_cache_line(void *memory) {
    return (unsigned char *)memory + (0 - (uintptr_t)memory) % GLIM_CACHE_LINE;
}

/* The bytes that a measured arena needs, wherever they start. */
static inline size_t glim_arena_size(const glim_arena *arena) {
    return arena->used + GLIM_ALIGNMENT - 1;
}

#endif
