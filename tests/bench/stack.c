/* The stack of two effects, a blend, brightness and gamma, against other builds of its source. */
#include "tests/bench/support/stack.h"
#include "tests/bench/support/scene.h"
#include "tests/bench/support/timing.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

enum { SCALAR, BASELINE, SHIPPED, BUILDS };

static const bench_stack *load(const char *path) {
    void *module = dlopen(path, RTLD_NOW);
    const bench_stack *stack = module ? dlsym(module, "bench_the_stack") : NULL;
    if (!stack) {
        bench_fail(dlerror());
    }
    return stack;
}

static void check_same_work(const bench_stack *const builds[], const bench_job jobs[],
                            size_t size) {
    const uint8_t *wanted = builds[SCALAR]->bytes_at(jobs[SCALAR].user, 12.3);
    for (int b = BASELINE; b < BUILDS; b++) {
        const uint8_t *got = builds[b]->bytes_at(jobs[b].user, 12.3);
        for (size_t i = 0; i < size; i++) {
            if (abs(got[i] - wanted[i]) > 1) {
                bench_fail("the builds draw different frames");
            }
        }
    }
}

int main(void) {
    const bench_stack *const builds[BUILDS] = {load(TEST_BUILD_DIR "/tests/libstack_scalar.so"),
                                               load(TEST_BUILD_DIR "/tests/libstack_baseline.so"),
                                               &bench_the_stack};
    puts("Rainbow, noise through a palette, blend, brightness and gamma: ns for each pixel");
    for (int g = 0; g < BENCH_GRID_COUNT; g++) {
        glim_loaded_board *board = bench_board(bench_grids[g]);
        const double pixels = (double)board->board.led_count;
        bench_job jobs[BUILDS];
        for (int b = 0; b < BUILDS; b++) {
            jobs[b] = (bench_job){builds[b]->draw_next, builds[b]->open(&board->board)};
        }
        bench_race(jobs, BUILDS);
        check_same_work(builds, jobs, 3 * board->board.led_count);
        printf("%.0f pixels: scalar -O2 %.2f, without AVX2 %.2f, as shipped %.2f\n", pixels,
               jobs[SCALAR].best_ns / pixels, jobs[BASELINE].best_ns / pixels,
               jobs[SHIPPED].best_ns / pixels);
        if (g > 0) {
            bench_at_least("times as fast as the scalar build",
                           jobs[SCALAR].best_ns / jobs[SHIPPED].best_ns, 5);
        }
        for (int b = 0; b < BUILDS; b++) {
            free(jobs[b].user);
        }
        glim_board_free(board);
    }
    return 0;
}
