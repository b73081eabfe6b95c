/* A rainbow, noise through a palette blended over it, brightness and gamma, to bytes. */
#ifndef GLIM_BENCH_STACK_H
#define GLIM_BENCH_STACK_H

#include "glim/board.h"

typedef struct bench_stack {
    /* Returns one block, to be freed. */
    void *(*open)(const glim_board *board);
    void (*draw_next)(void *stack);
    const uint8_t *(*bytes_at)(void *stack, double time);
} bench_stack;

__attribute__((visibility("default"))) extern const bench_stack bench_the_stack;

#endif
