#include "tests/bench/support/scene.h"

#include "engine/host/file.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

const char *const bench_grids[BENCH_GRID_COUNT] = {"grid:13x9", "grid:32x32", "grid:128x128"};

void bench_fail(const char *cause) {
    fprintf(stderr, "the benchmark cannot run: %s\n", cause);
    exit(1);
}

void *bench_memory(size_t size) {
    void *memory = calloc(1, size);
    if (!memory) {
        bench_fail("out of memory");
    }
    return memory;
}

glim_loaded_board *bench_board(const char *name) {
    glim_error error;
    glim_loaded_board *board = glim_board_load(name, NULL, &error);
    if (!board) {
        bench_fail(error.text);
    }
    return board;
}

const char *bench_file(const char *name, const char *text) {
    static char path[PATH_MAX];
    glim_error error;
    snprintf(path, sizeof path, "%s/tests/%s", TEST_BUILD_DIR, name);
    if (!glim_file_write(path, text, strlen(text), &error)) {
        bench_fail(error.text);
    }
    return path;
}

bench_show bench_show_open(const char *text, const glim_loaded_board *board) {
    glim_error error;
    bench_show show = {
        glim_script_load_text(text, "show", ".", &(glim_script_config){board}, &error)};
    if (!show.script) {
        bench_fail(error.text);
    }
    const glim_compositor_config config = {&board->board, glim_script_show(show.script)};
    show.size = glim_compositor_size(&config);
    show.memory = bench_memory(show.size);
    if (glim_compositor_init(&show.compositor, &config, show.memory, show.size) != GLIM_OK) {
        bench_fail("the compositor refused the show");
    }
    return show;
}

void bench_show_next(void *user) {
    bench_show *show = user;
    show->time += 1.0 / 60;
    glim_script_advance(show->script, show->compositor, show->time);
    show->frame = glim_compositor_draw(show->compositor, show->time);
}

void bench_show_close(bench_show *show) {
    glim_error error;
    if (glim_script_take_error(show->script, &error)) {
        bench_fail(error.text);
    }
    free(show->memory);
    glim_script_free(show->script);
}

static void judge(const char *what, double ratio, const char *bound, double target, bool met) {
    printf("  %-40s %7.2f  (at %s %g)%s\n", what, ratio, bound, target, met ? "" : "  MISSED");
}

void bench_at_least(const char *what, double ratio, double target) {
    judge(what, ratio, "least", target, ratio >= target);
}

void bench_at_most(const char *what, double ratio, double target) {
    judge(what, ratio, "most", target, ratio <= target);
}
