/* One plasma of three sines and HSV: compiled, in Lua, in LuaJIT and written by hand in C. Only the
 * compiled one pays for the compositor; the others merely fill three arrays. */
#include "engine/core/arena.h"
#include "engine/core/inspect.h"
#include "engine/core/maths.h"
#include "tests/bench/support/scene.h"
#include "tests/bench/support/timing.h"

#include <lauxlib.h>
#include <lualib.h>
#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define PLASMA                                                                                     \
    "function(x, y, t)\n"                                                                          \
    "  local v = sin(x * 10 + t) + sin(y * 8 - t * 1.3) + sin((x + y) * 6 + t * 0.7)\n"            \
    "  return hsv(v / 6 + t / 10, 1, 1)\n"                                                         \
    "end"
#define SHOW "return show { shader { " PLASMA " } }"

typedef struct canvas {
    size_t count;
    const float *x, *y;
    float *r, *g, *b;
    double time;
    lua_State *lua;
} canvas;

static void put(const canvas *to, size_t i, glim_color color) {
    to->r[i] = color.r;
    to->g[i] = color.g;
    to->b[i] = color.b;
}

static void draw_with_sinf(void *user) {
    canvas *to = user;
    const float t = (float)(to->time += 1.0 / 60);
    for (size_t i = 0; i < to->count; i++) {
        const float x = to->x[i];
        const float y = to->y[i];
        const float v = sinf(x * 10 + t) + sinf(y * 8 - t * 1.3f) + sinf((x + y) * 6 + t * 0.7f);
        put(to, i, glim_hsv(v / 6 + t / 10, 1, 1));
    }
}

/* One loop that keeps everything in vector registers, with the phases worked out before it. */
GLIM_VECTOR static void draw_with_vectors(void *user) {
    canvas *own = user;
    own->time += 1.0 / 60;
    const canvas to = *own;
    const float first = glim_wrap(to.time / (2 * M_PI) - 0.25, 1);
    const float second = glim_wrap(to.time * -1.3 / (2 * M_PI) - 0.25, 1);
    const float third = glim_wrap(to.time * 0.7 / (2 * M_PI) - 0.25, 1);
    const float hue = glim_wrap(to.time / 10, 1);
#ifndef __clang__
#pragma GCC ivdep
#endif
    for (size_t i = 0; i < to.count; i++) {
        const float v = glim_cos_turns(to.x[i] * (10 / GLIM_TAU) + first) +
                        glim_cos_turns(to.y[i] * (8 / GLIM_TAU) + second) +
                        glim_cos_turns((to.x[i] + to.y[i]) * (6 / GLIM_TAU) + third);
        put(&to, i, glim_hue(v * (1.0f / 6) + hue));
    }
}

static int hsv_for_lua(lua_State *lua) {
    const glim_color color = glim_hsv((float)lua_tonumber(lua, 1), (float)lua_tonumber(lua, 2),
                                      (float)lua_tonumber(lua, 3));
    lua_pushnumber(lua, color.r);
    lua_pushnumber(lua, color.g);
    lua_pushnumber(lua, color.b);
    return 3;
}

/* A bare Lua, without the sandbox's count of work. The plasma is on its stack. */
static lua_State *open_lua(void) {
    lua_State *lua = luaL_newstate();
    luaL_openlibs(lua);
    lua_register(lua, "hsv", hsv_for_lua);
    if (luaL_dostring(lua, "sin = math.sin return " PLASMA)) {
        bench_fail(lua_tostring(lua, -1));
    }
    return lua;
}

static void draw_with_lua(void *user) {
    canvas *to = user;
    lua_State *lua = to->lua;
    to->time += 1.0 / 60;
    for (size_t i = 0; i < to->count; i++) {
        lua_pushvalue(lua, 1);
        lua_pushnumber(lua, to->x[i]);
        lua_pushnumber(lua, to->y[i]);
        lua_pushnumber(lua, to->time);
        lua_call(lua, 3, 3);
        put(to, i,
            (glim_color){(float)lua_tonumber(lua, 2), (float)lua_tonumber(lua, 3),
                         (float)lua_tonumber(lua, 4)});
        lua_settop(lua, 1);
    }
}

/* Runs a program to its end, with its output in `out`, and returns the CPU time that it took. */
static double run_ns(const char *const arguments[], FILE *out) {
    fflush(stdout);
    const pid_t child = fork();
    if (child == 0) {
        dup2(fileno(out), STDOUT_FILENO);
        execvp(arguments[0], (char *const *)arguments);
        perror(arguments[0]);
        _exit(1);
    }
    int status = 1;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
        bench_fail(arguments[0]);
    }
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1e9 +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) * 1e3;
}

static double luajit_ns(const char *grid) {
    char figure[64] = "";
    FILE *out = tmpfile();
    if (!out) {
        bench_fail("no temporary file");
    }
    run_ns((const char *[]){"luajit", TEST_SOURCE_DIR "/tests/bench/plasma_luajit.lua", grid,
                            PLASMA, NULL},
           out);
    rewind(out);
    if (!fgets(figure, sizeof figure, out)) {
        bench_fail("LuaJIT printed nothing");
    }
    fclose(out);
    return strtod(figure, NULL);
}

static void check_same_picture(bench_show *show, const bench_job *rival) {
    canvas *drawn = rival->user;
    show->time = drawn->time = 3;
    bench_show_next(show);
    rival->run(drawn);
    for (size_t i = 0; i < drawn->count; i++) {
        if (fabsf(drawn->r[i] - show->frame->r[i]) + fabsf(drawn->g[i] - show->frame->g[i]) +
                fabsf(drawn->b[i] - show->frame->b[i]) >
            1.0f / 255) {
            bench_fail("the plasmas differ");
        }
    }
}

static void race_on(const char *grid, bool judged) {
    enum { COMPILED, VECTORS, SINF, LUA, RIVALS };
    glim_loaded_board *board = bench_board(grid);
    bench_show show = bench_show_open(SHOW, board);
    const glim_layout *layout = &glim_compositor_stage(show.compositor)->layout;
    const size_t count = layout->led_count;
    const size_t pitch = count / 16 * 16 + 48; /* Planes 4 KB apart would share cache sets. */
    void *memory = bench_memory(3 * pitch * sizeof(float) + GLIM_CACHE_LINE);
    float *planes = glim_at_cache_line(memory);
    canvas to = {count,          layout->x,          layout->y, planes,
                 planes + pitch, planes + 2 * pitch, 0,         open_lua()};
    canvas each[RIVALS] = {to, to, to, to};
    bench_job jobs[RIVALS] = {{bench_show_next, &show},
                              {draw_with_vectors, &each[VECTORS]},
                              {draw_with_sinf, &each[SINF]},
                              {draw_with_lua, &each[LUA]}};
    bench_race(jobs, RIVALS);
    const double luajit = luajit_ns(grid);
    for (int i = VECTORS; i < RIVALS; i++) {
        check_same_picture(&show, &jobs[i]);
    }
    const double pixels = (double)count;
    const double compiled = jobs[COMPILED].best_ns;
    printf("%zu pixels: Lua %.1f, LuaJIT %.1f, C with sinf %.1f, vector C %.2f, compiled %.2f\n",
           count, jobs[LUA].best_ns / pixels, luajit / pixels, jobs[SINF].best_ns / pixels,
           jobs[VECTORS].best_ns / pixels, compiled / pixels);
    if (judged) {
        bench_at_least("times as fast as Lua", jobs[LUA].best_ns / compiled, 50);
        bench_at_least("times as fast as LuaJIT", luajit / compiled, 8);
        bench_at_most("times as slow as vector C", compiled / jobs[VECTORS].best_ns, 1.25);
    }
    lua_close(to.lua);
    free(memory);
    bench_show_close(&show);
    glim_board_free(board);
}

/* From its start to its end, with the compiling and the writing of every frame to a file. */
static double command_ns(const char *frame_count) {
    static const char glim[] = TEST_BUILD_DIR "/glim";
    static const char frames[] = TEST_BUILD_DIR "/tests/plasma.rgb";
    const char *show = bench_file("plasma.lua", SHOW);
    const char *const command[] = {glim,       "render",    show, "--board", "grid:64x64",
                                   "--frames", frame_count, "-o", frames,    NULL};
    double best_ns = HUGE_VAL;
    for (int round = 0; round < 8; round++) {
        best_ns = fmin(best_ns, run_ns(command, stdout));
        remove(frames);
    }
    return best_ns;
}

static void time_the_command(void) {
    const double frame_ns = command_ns("3600") / 3600;
    const double luajit = luajit_ns("grid:64x64");
    printf("glim render, a minute of 4096 pixels to a file: %.2f, with a start of %.1f ms; "
           "LuaJIT %.1f\n",
           frame_ns / 4096, command_ns("1") / 1e6, luajit / 4096);
    bench_at_least("times as fast as LuaJIT", luajit / frame_ns, 5);
    printf("  over the default five seconds: %.1f times\n", luajit * 300 / command_ns("300"));
}

int main(void) {
    puts("A plasma of three sines and HSV: ns for each pixel");
    for (int g = 0; g < BENCH_GRID_COUNT; g++) {
        race_on(bench_grids[g], g > 0);
    }
    time_the_command();
    return 0;
}
