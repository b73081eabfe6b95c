#include "engine/lua/pool.h"

#include <stdlib.h>

struct glim_pool {
    glim_pool *earlier;
    void (*clean_up)(void *thing);
    void *thing;
    max_align_t bytes[];
};

void *glim_pool_take(glim_pool **pool, size_t size) {
    glim_pool *block = calloc(1, sizeof *block + size);
    if (!block) {
        return NULL;
    }
    block->earlier = *pool;
    *pool = block;
    return block->bytes;
}

void *glim_pool_adopt(glim_pool **pool, void (*clean_up)(void *thing), void *thing) {
    void *taken = glim_pool_take(pool, 0);
    if (taken) {
        (*pool)->clean_up = clean_up;
        (*pool)->thing = thing;
    }
    return taken;
}

void glim_pool_free(glim_pool *pool) {
    for (const glim_pool *block = pool; block; block = block->earlier) {
        if (block->clean_up) {
            block->clean_up(block->thing);
        }
    }
    while (pool) {
        glim_pool *earlier = pool->earlier;
        free(pool);
        pool = earlier;
    }
}
