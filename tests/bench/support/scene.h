/* What benchmarks set up and report alike. Anything that fails here ends the program. */
#ifndef GLIM_BENCH_SCENE_H
#define GLIM_BENCH_SCENE_H

#include "engine/lua/script.h"

/* Grids of 117, 1,024 and 16,384 pixels. Targets hold for all but the first. */
#define BENCH_GRID_COUNT 3
extern const char *const bench_grids[BENCH_GRID_COUNT];

_Noreturn void bench_fail(const char *cause);
void *bench_memory(size_t size);
glim_loaded_board *bench_board(const char *name);

/* Writes a file in the build's folder, and returns its path, which lasts until the next call. */
const char *bench_file(const char *name, const char *text);

typedef struct bench_show {
    glim_script *script;
    glim_compositor *compositor;
    void *memory;
    size_t size;
    double time;
    const glim_frame *frame;
} bench_show;

bench_show bench_show_open(const char *text, const glim_loaded_board *board);
void bench_show_next(void *show);
void bench_show_close(bench_show *show);

/* Each prints a ratio beside its target. A miss is marked but is no failure, as it depends on the
 * machine and its load. */
void bench_at_least(const char *what, double ratio, double target);
void bench_at_most(const char *what, double ratio, double target);

#endif
