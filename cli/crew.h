/* Threads that wait to do one job together, each with its own number. */
#ifndef GLIM_CLI_CREW_H
#define GLIM_CLI_CREW_H

#include <stddef.h>

typedef struct glim_crew glim_crew;

/* The caller is one of the `size`, which is at least 1. Returns NULL without memory or threads. */
glim_crew *glim_crew_new(size_t size);
void glim_crew_free(glim_crew *crew);

/* Calls `work` with each number below the size, and returns when all of those have. */
void glim_crew_run(glim_crew *crew, void (*work)(void *user, size_t number), void *user);

#endif
