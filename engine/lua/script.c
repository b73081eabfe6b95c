/* Loading and freeing a script. */
#include <stdlib.h>

#include "engine/lua/script_parts.h"

typedef struct request {
    const char *text; /* NULL to read the file that the sandbox is named after. */
    const char *folder;
} request;

static void lay_out(lua_State *lua, glim_script *script) {
    const glim_board *board = &script->config.board->board;
    float *x = glim_sandbox_lend(lua, board->led_count + GLIM_LANES, sizeof *x);
    float *y = glim_sandbox_lend(lua, board->led_count + GLIM_LANES, sizeof *y);
    script->layout = glim_layout_of(board, script->config.window, x, y);
}

static void open_vocabulary(lua_State *lua) {
    glim_lua_open_signals(lua);
    glim_lua_open_inputs(lua);
    glim_lua_open_gradients(lua);
    glim_lua_open_board_info(lua);
    glim_lua_open_sequences(lua);
    lua_register(lua, "keyframes", glim_lua_keyframes);
    for (const glim_layer_kind *const *kind = glim_layer_kinds; *kind; kind++) {
        const int top = lua_gettop(lua);
        glim_lua_push_constructor(lua, *kind);
        lua_setglobal(lua, (*kind)->name);
        if ((*kind)->open) {
            (*kind)->open(lua);
        }
        lua_settop(lua, top);
    }
}

/* Opens the vocabulary, and lists the globals that it added. */
static const char **list_vocabulary(lua_State *lua) {
    lua_pushglobaltable(lua);
    const lua_Integer standard_count = glim_lua_sorted_keys(lua, 1);
    open_vocabulary(lua);
    const lua_Integer count = glim_lua_sorted_keys(lua, 1);
    const char **words = glim_lua_keep(lua, (size_t)(count - standard_count) + 1, sizeof *words);
    size_t added = 0;
    for (lua_Integer i = 1; i <= count; i++, lua_pop(lua, 2)) {
        lua_rawgeti(lua, 3, i);
        lua_rawgeti(lua, 2, i - (lua_Integer)added);
        if (!lua_rawequal(lua, -1, -2)) {
            words[added++] = glim_lua_keep_text(lua, lua_tostring(lua, -2));
        }
    }
    lua_settop(lua, 0);
    return words;
}

static void run_file(lua_State *lua, void *user) {
    const request *wanted = user;
    glim_script *script = glim_script_of(lua);
    glim_sandbox *sandbox = &script->sandbox;
    sandbox->name = glim_lua_keep_text(lua, sandbox->name);
    sandbox->folder = wanted->folder ? glim_lua_keep_text(lua, wanted->folder)
                                     : glim_lua_folder_of(lua, sandbox->name);
    lay_out(lua, script);
    script->words = list_vocabulary(lua);
    glim_lua_watch_globals(lua);
    if (wanted->text) {
        sandbox->files[sandbox->file_count++] = sandbox->name;
        glim_lua_compile(lua, wanted->text, sandbox->name);
    } else {
        glim_lua_compile_file(lua, sandbox->name);
    }
    lua_call(lua, 0, LUA_MULTRET);
    if (lua_gettop(lua) > 1 && glim_lua_to_recipe(lua, 2)) {
        glim_lua_fail(lua, "it returns several layers; put them in one show { ... }");
    }
    lua_settop(lua, 1);
    glim_lua_report_globals(lua);
    glim_lua_report_tests(lua);
    glim_lua_assemble(lua);
}

static glim_script *load(const char *name, request wanted, const glim_script_config *config,
                         glim_error *error) {
    glim_script *script = calloc(1, sizeof *script);
    if (!script) {
        glim_fail_at(error, name, 0, "out of memory");
        return NULL;
    }
    script->config = *config;
    script->show.inputs = script->inputs;
    script->values = script->initial_values;
    script->sandbox = (glim_sandbox){.name = name,
                                     .library = "scripts",
                                     .allow_any_path = config->allow_any_path,
                                     .seed = config->seed,
                                     .reporter = config->reporter};
    if (!glim_sandbox_open(&script->sandbox, error) ||
        !glim_sandbox_run(&script->sandbox, run_file, &wanted, error)) {
        glim_script_free(script);
        return NULL;
    }
    script->sandbox.playing = true;
    return script;
}

glim_script *glim_script_load(const char *path, const glim_script_config *config,
                              glim_error *error) {
    return load(path, (request){0}, config, error);
}

glim_script *glim_script_load_text(const char *text, const char *name, const char *folder,
                                   const glim_script_config *config, glim_error *error) {
    return load(name, (request){text, folder && *folder ? folder : "."}, config, error);
}

void glim_script_free(glim_script *script) {
    if (script) {
        glim_sandbox_close(&script->sandbox);
        glim_pool_free(script->sandbox.pool);
        free(script);
    }
}

const glim_show *glim_script_show(const glim_script *script) { return &script->show; }

const glim_layer_origin *glim_script_origin(const glim_layer *layer) {
    return &glim_recipe_of(layer)->origin;
}

bool glim_script_needs_lua(const glim_script *script, glim_error *why) {
    *why = script->needs_lua;
    return why->text[0] != '\0';
}

bool glim_script_input_is_live(const glim_script *script, size_t index) {
    return index < script->show.input_count && script->live[index];
}

const char *glim_script_file(const glim_script *script, size_t index) {
    return index < script->sandbox.file_count ? script->sandbox.files[index] : NULL;
}

const char *glim_script_word(const glim_script *script, size_t index) {
    const char *const *word = script->words;
    for (; *word && index > 0; index--) {
        word++;
    }
    return *word;
}

const glim_script_config *glim_lua_config(lua_State *lua) { return &glim_script_of(lua)->config; }

const glim_layout *glim_lua_layout(lua_State *lua) { return &glim_script_of(lua)->layout; }
