/* Memory and clean-ups that all end at the same moment. */
#ifndef GLIM_LUA_POOL_H
#define GLIM_LUA_POOL_H

#include <stddef.h>

/* An empty pool is a NULL pointer. */
typedef struct glim_pool glim_pool;

/* Returns zeroed memory that is aligned for any type, or NULL. */
void *glim_pool_take(glim_pool **pool, size_t size);

/* Has `clean_up` called when the pool is freed. Returns NULL if there is no memory to note that. */
void *glim_pool_adopt(glim_pool **pool, void (*clean_up)(void *thing), void *thing);

/* Runs the clean-ups, the latest first, and then frees the memory. */
void glim_pool_free(glim_pool *pool);

#endif
