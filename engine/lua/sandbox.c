/* The limits on memory and work, and protected calls. */
#include "engine/lua/sandbox.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#define STEPS_PER_HOOK 100
#define BYTES_PER_STEP 64
#define MAX_CALL_DEPTH 20000
#define STOPWATCH_NS 1500000000

/* Stands before each block of Lua's memory. */
typedef union block_header {
    uint64_t age;
    char alignment[16];
} block_header;

static bool has_room(glim_sandbox *sandbox, size_t size) {
    sandbox->string_too_long = false;
    return size <= GLIM_LUA_MAX_MEMORY - sandbox->memory;
}

static void *allocate(void *user, void *block, size_t old_size, size_t size) {
    glim_sandbox *sandbox = user;
    block_header *header = block ? (block_header *)block - 1 : NULL;
    const size_t held = block ? old_size + sizeof *header : 0;
    if (size == 0) {
        sandbox->memory -= held;
        free(header);
        return NULL;
    }
    /* For a new block, `old_size` is the type of what it will hold. */
    const bool too_long = !block && old_size == LUA_TSTRING && size > GLIM_LUA_MAX_STRING + 32;
    const size_t wanted = size < GLIM_LUA_MAX_MEMORY ? size + sizeof *header : SIZE_MAX;
    if (too_long || (wanted > held && !has_room(sandbox, wanted - held))) {
        sandbox->string_too_long = too_long;
        sandbox->steps_left -= (int64_t)(sandbox->memory / 16); /* Lua now collects everything. */
        return NULL;
    }
    header = realloc(header, wanted);
    if (!header) {
        return NULL;
    }
    header->age = ++sandbox->blocks_made;
    sandbox->memory += wanted - held;
    sandbox->steps_left -= (int64_t)(4 + size / BYTES_PER_STEP);
    return header + 1;
}

uint64_t glim_sandbox_age(lua_State *lua, int index) {
    const bool is_block =
        lua_istable(lua, index) || (lua_isfunction(lua, index) && !lua_iscfunction(lua, index));
    return is_block ? ((const block_header *)lua_topointer(lua, index) - 1)->age : 0;
}

static _Noreturn void fail_for_memory(lua_State *lua) {
    glim_lua_fail(lua, "it needs more than the %zu MB of memory that a script may use",
                  GLIM_LUA_MAX_MEMORY >> 20);
}

void *glim_lua_keep(lua_State *lua, size_t count, size_t size) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    const size_t overhead = 48;
    if (size > 0 && count > GLIM_LUA_MAX_MEMORY / size) {
        fail_for_memory(lua);
    }
    const size_t bytes = count * size;
    if (!has_room(sandbox, bytes + overhead)) {
        sandbox->steps_left -= (int64_t)(sandbox->memory / 16);
        lua_gc(lua, LUA_GCCOLLECT);
    }
    void *kept = has_room(sandbox, bytes + overhead) ? glim_pool_take(&sandbox->pool, bytes) : NULL;
    if (!kept) {
        fail_for_memory(lua);
    }
    sandbox->memory += bytes + overhead;
    return kept;
}

void *glim_sandbox_lend(lua_State *lua, size_t count, size_t size) {
    void *lent = glim_pool_take(&glim_sandbox_of(lua)->pool, count * size);
    if (!lent) {
        glim_lua_fail(lua, "out of memory");
    }
    return lent;
}

const char *glim_lua_keep_text(lua_State *lua, const char *text) {
    const size_t size = strlen(text) + 1;
    return memcpy(glim_lua_keep(lua, size, 1), text, size);
}

void glim_lua_on_free(lua_State *lua, void (*clean_up)(void *thing), void *thing) {
    if (!glim_pool_adopt(&glim_sandbox_of(lua)->pool, clean_up, thing)) {
        clean_up(thing);
        fail_for_memory(lua);
    }
}

static int64_t read_clock_ns(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* The processor's clock costs a system call, so it is read only when the coarse clock has ticked
 * during Lua's work. The lesser of the two leaves out both drawing in C and other programs. */
static bool time_is_up(glim_stopwatch *watch) {
    const int64_t tick_ns = read_clock_ns(CLOCK_MONOTONIC_COARSE);
    if (tick_ns != watch->tick_ns) {
        const int64_t processor_ns = read_clock_ns(CLOCK_THREAD_CPUTIME_ID);
        const int64_t passed_ns = tick_ns - watch->tick_ns;
        const int64_t worked_ns = processor_ns - watch->processor_ns;
        if (worked_ns > 0) {
            watch->left_ns -= worked_ns < passed_ns ? worked_ns : passed_ns;
        }
        watch->tick_ns = tick_ns;
        watch->processor_ns = processor_ns;
    }
    return watch->left_ns < 0;
}

void glim_sandbox_excuse_time(glim_sandbox *sandbox) {
    sandbox->stopwatch.tick_ns = read_clock_ns(CLOCK_MONOTONIC_COARSE);
}

static void count_steps(lua_State *lua, lua_Debug *where);

static void set_hook(lua_State *lua, int steps) {
    if (lua_gethookcount(lua) != steps) {
        lua_sethook(lua, count_steps, LUA_MASKCOUNT, steps);
    }
}

static void count_steps(lua_State *lua, lua_Debug *where) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    if (sandbox->memory > GLIM_LUA_MAX_MEMORY / 8) { /* An error for memory comes with no place. */
        sandbox->hungry_place = glim_lua_place(lua);
        if (lua_getstack(lua, MAX_CALL_DEPTH, where)) {
            glim_lua_fail(lua, "stack overflow; does a function call itself without end?");
        }
    }
    glim_lua_spend(lua, (size_t)lua_gethookcount(lua));
    set_hook(lua, STEPS_PER_HOOK);
}

void glim_lua_spend(lua_State *lua, size_t steps) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    sandbox->steps_left -= steps < INT32_MAX ? (int64_t)steps : INT32_MAX;
    if (sandbox->steps_left >= 0 && !time_is_up(&sandbox->stopwatch)) {
        return;
    }
    sandbox->steps_left = -1;
    set_hook(lua, 1); /* Whatever runs while the error travels, such as __close, ends at once. */
    glim_lua_fail(
        lua,
        "too much work %s (the limit is %lld million steps, or %.1f s); does a loop never end%s?",
        sandbox->playing ? "for one frame" : "while loading", (long long)(sandbox->steps / 1000000),
        STOPWATCH_NS / 1e9, sandbox->playing ? ", or lack a wait()" : "");
}

void glim_sandbox_allow(glim_sandbox *sandbox, int64_t steps) {
    sandbox->steps = sandbox->steps_left = steps;
    sandbox->stopwatch.left_ns = STOPWATCH_NS;
}

typedef struct errand {
    void (*body)(lua_State *lua, void *user);
    void *user;
} errand;

static int run_errand(lua_State *lua) {
    const errand *task = lua_touserdata(lua, 1);
    lua_pop(lua, 1);
    task->body(lua, task->user);
    return 0;
}

static int note_error(lua_State *lua) {
    glim_error *error = glim_sandbox_of(lua)->error;
    if (!error->text[0]) { /* A __close may fail in turn, but the first error is the cause. */
        glim_sandbox_explain(lua, LUA_ERRRUN, error);
    }
    return 1;
}

bool glim_sandbox_run(glim_sandbox *sandbox, void (*body)(lua_State *lua, void *user), void *user,
                      glim_error *error) {
    lua_State *lua = sandbox->lua;
    sandbox->runs++;
    errand task = {body, user};
    error->text[0] = '\0';
    sandbox->error = error;
    sandbox->hungry_place = (glim_place){0};
    glim_sandbox_excuse_time(sandbox);
    set_hook(lua, STEPS_PER_HOOK);
    lua_pushcfunction(lua, note_error);
    lua_pushcfunction(lua, run_errand);
    lua_pushlightuserdata(lua, &task);
    const int status = lua_pcall(lua, 1, 0, 1);
    if (status != LUA_OK && !error->text[0]) {
        glim_sandbox_explain(lua, status, error);
    }
    lua_settop(lua, 0);
    sandbox->error = NULL;
    return status == LUA_OK;
}

static void open_library(lua_State *lua, void *unused) {
    (void)unused;
    glim_sandbox_of(lua)->files = glim_lua_keep(lua, GLIM_LUA_MAX_FILES, sizeof(const char *));
    glim_lua_open_library(lua);
}

bool glim_sandbox_open(glim_sandbox *sandbox, glim_error *error) {
    glim_sandbox_allow(sandbox, GLIM_LUA_LOAD_STEPS);
    sandbox->lua = lua_newstate(allocate, sandbox);
    if (!sandbox->lua) {
        return glim_fail_at(error, sandbox->name, 0, "out of memory");
    }
    *(glim_sandbox **)lua_getextraspace(sandbox->lua) = sandbox;
    return glim_sandbox_run(sandbox, open_library, NULL, error);
}

void glim_sandbox_close(glim_sandbox *sandbox) {
    if (sandbox->lua) {
        lua_close(sandbox->lua);
    }
    for (glim_lua_file *source = sandbox->sources; source; source = source->next) {
        free(source->text);
    }
}
