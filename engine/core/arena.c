#include "engine/core/arena.h"

glim_arena glim_arena_over(void *memory, size_t size) {
    __builtin_memset(memory, 0, size);
    return (glim_arena){(unsigned char *)memory + (0 - (uintptr_t)memory) % GLIM_ALIGNMENT, 0};
}

void *glim_arena_take(glim_arena *arena, size_t size) {
    void *taken = arena->base ? arena->base + arena->used : NULL;
    arena->used += (size + GLIM_ALIGNMENT - 1) / GLIM_ALIGNMENT * GLIM_ALIGNMENT;
    return taken;
}
