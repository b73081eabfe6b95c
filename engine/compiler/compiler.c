#include "engine/compiler/compiler.h"

#include "engine/compiler/flow.h"
#include "engine/compiler/lower.h"
#include "engine/lua/sandbox.h"

enum { MAX_WORK = 12000000 }; /* For one shader. */

typedef struct task {
    glim_job job;
    glim_compilation *result;
} task;

/* An alpha that is nil on some paths is 1 there. */
static glim_term *alpha_of(glim_job *job, glim_symbol alpha) {
    if (alpha.kind == GLIM_SYMBOL_CHOICE) {
        glim_term *yes = alpha_of(job, alpha.choice->yes);
        return glim_ternary(job, GLIM_CODE_CHOOSE, alpha.choice->test, yes,
                            alpha_of(job, alpha.choice->no));
    }
    return alpha.kind == GLIM_SYMBOL_NIL ? glim_constant(job, 1) : glim_number_of(job, alpha);
}

static glim_outputs run_on_symbols(glim_job *job, glim_symbol function) {
    static const glim_code leaves[] = {GLIM_CODE_X, GLIM_CODE_Y, GLIM_CODE_TIME};
    glim_symbols arguments = {0};
    glim_symbols results = {0};
    for (int i = 0; i < 3; i++) {
        const glim_range range = {0, leaves[i] == GLIM_CODE_TIME ? GLIM_LATEST_TIME : 1};
        glim_term *leaf = glim_leaf(job, (glim_makeup){leaves[i]}, range);
        glim_symbols_add(job, &arguments, glim_symbol_of_term(leaf, false));
    }
    glim_call_symbol(job, function, &arguments, glim_constant(job, 1), &results);

    glim_outputs outputs = {0};
    for (int c = 0; c < 3; c++) {
        outputs.channels[c] = glim_number_of(job, results.items[c]);
    }
    glim_term *alpha = alpha_of(job, results.items[3]);
    outputs.channels[3] = glim_is_constant(alpha, 1) ? NULL : alpha;
    return outputs;
}

/* Its arguments are the function and the task. */
static int compile(lua_State *lua) {
    task *work = lua_touserdata(lua, 2);
    glim_job *job = &work->job;
    luaL_checkstack(lua, 3 * GLIM_MAX_SYMBOLS, NULL);
    lua_newtable(lua);
    job->anchors = lua_gettop(lua);
    lua_newtable(lua);
    job->watches = lua_gettop(lua);
    job->graph = glim_job_take(job, 1, sizeof(glim_graph));

    lua_pushvalue(lua, 1);
    const glim_outputs outputs = run_on_symbols(job, glim_symbol_pop(job));
    const glim_term *costly = NULL;
    const glim_outputs lowered = glim_lower_faithfully(job, &outputs, &costly);
    work->result->program = glim_emit(job, &lowered);
    if (costly) {
        glim_fail_at(job->error, costly->site.file, costly->site.line,
                     "this needs doubles for each LED and frame, which is slow, above all in "
                     "firmware; add t to a place rather than multiply the two, give params a min "
                     "and max, and take random values from cell_noise");
    }
    return 1;
}

bool glim_compile_shader(lua_State *lua, size_t *work_left, glim_compilation *result) {
    const glim_place start = glim_lua_place_of_function(lua, -1);
    const glim_site site = {start.source ? start.source->name : glim_sandbox_of(lua)->name,
                            start.line};
    const size_t allowed = *work_left < MAX_WORK ? *work_left : MAX_WORK;
    task work = {{lua, .site = site, .error = &result->remark, .work_left = allowed}, result};
    result->remark = (glim_error){0};
    lua_pushcfunction(lua, compile);
    lua_insert(lua, -2);
    lua_pushlightuserdata(lua, &work);
    const bool compiled = lua_pcall(lua, 2, 1, 0) == LUA_OK;
    *work_left -= allowed - work.job.work_left;
    if (!compiled && *work_left == 0) {
        glim_fail_at(&result->remark, site.file, site.line,
                     "the show's shaders together are too much for the compiler; use fewer or "
                     "shorter ones");
    } else if (!compiled && !result->remark.text[0]) {
        glim_fail_at(
            &result->remark, work.job.site.file, work.job.site.line,
            "this can raise an error (%s); mend that, even in a branch that is never taken",
            lua_type(lua, -1) == LUA_TSTRING ? lua_tostring(lua, -1) : "of its own");
    }
    return compiled;
}
