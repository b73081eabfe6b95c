/* Loads a Lua show, and runs the parts of it that stay Lua while it plays.
 *
 * Scripts share nothing, so one may load on a second thread while another plays. A script's show
 * may be given to one compositor at a time, which must not draw once the script is freed. */
#ifndef GLIM_LUA_SCRIPT_H
#define GLIM_LUA_SCRIPT_H

#include "engine/lua/board.h"
#include "glim/compositor.h"

typedef struct glim_script glim_script;

/* It is copied. The board and the reporter must outlive the script. */
typedef struct glim_script_config {
    const glim_loaded_board *board;
    uint32_t seed;
    glim_window window;
    /* Gets warnings, progress, and what the show prints: on the thread that loads, and later on the
     * one that plays. May be NULL. */
    const glim_reporter *reporter;
    struct glim_stream *stream; /* What stream layers show; NULL unless the user asked to listen. */
    /* The text was composed by glim from the user's own words, so assets may lie anywhere. */
    bool allow_any_path;
} glim_script_config;

/* Both return NULL on failure. `error->line` is a line of the show's own file, or 0. */
glim_script *glim_script_load(const char *path, const glim_script_config *config,
                              glim_error *error);

/* `name` stands for the text in messages. Assets and modules come from `folder`. */
glim_script *glim_script_load_text(const char *text, const char *name, const char *folder,
                                   const glim_script_config *config, glim_error *error);

/* `script` may be NULL. */
void glim_script_free(glim_script *script);

const glim_show *glim_script_show(const glim_script *script);

/* Call this before each frame, after that frame's keys and inputs have reached the compositor. It
 * renews the frame's allowance of work, and runs sequences, timers and key handlers. Returns the
 * time at which it next must run even without input (`time` itself for the next frame), or
 * GLIM_NEVER. */
double glim_script_advance(glim_script *script, glim_compositor *compositor, double time);

/* Hands over, once each, the errors of the layers and sequences that failed and were dropped. */
bool glim_script_take_error(glim_script *script, glim_error *error);

typedef struct glim_layer_origin {
    const char *kind; /* The word that made it: "solid", "effect", "shader" ... */
    const char *file;
    int line;
    const char *needs_lua; /* Why it cannot play without Lua, and what to use instead; or NULL. */
} glim_layer_origin;

/* `layer` is any layer of a script's show, at any depth. */
const glim_layer_origin *glim_script_origin(const glim_layer *layer);

/* Whether anything in the show runs Lua while it plays. If so, `why` names the first such thing,
 * with its line and the alternative. */
bool glim_script_needs_lua(const glim_script *script, glim_error *why);

/* Whether the show's input at `index` is a live value, as opposed to a parameter. */
bool glim_script_input_is_live(const glim_script *script, size_t index);

/* The paths of the show, its modules and its assets, for index 0, 1 ...; then NULL. */
const char *glim_script_file(const glim_script *script, size_t index);

/* The globals that glim adds to Lua, for index 0, 1 ...; then NULL. */
const char *glim_script_word(const glim_script *script, size_t index);

#endif
