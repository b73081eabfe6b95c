/* Errors and warnings: which line they are about, and what would mend them. */
#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "engine/lua/sandbox.h"

static const glim_lua_file *source_of(const glim_sandbox *sandbox, const lua_Debug *function) {
    const glim_lua_file *source = sandbox->sources;
    while (source && strcmp(source->chunk_name, function->source) != 0) {
        source = source->next;
    }
    return source;
}

glim_place glim_lua_place(lua_State *lua) {
    const glim_sandbox *sandbox = glim_sandbox_of(lua);
    lua_Debug call;
    for (int level = 0; level < 8 && lua_getstack(lua, level, &call); level++) {
        lua_getinfo(lua, "Sl", &call);
        const glim_lua_file *source = source_of(sandbox, &call);
        if (source) {
            return (glim_place){source, call.currentline};
        }
    }
    return sandbox->place.source ? sandbox->place : (glim_place){sandbox->sources, 0};
}

glim_place glim_lua_place_of_function(lua_State *lua, int index) {
    lua_Debug function;
    lua_pushvalue(lua, index);
    lua_getinfo(lua, ">S", &function);
    return (glim_place){source_of(glim_sandbox_of(lua), &function), function.linedefined};
}

static bool is_word_character(char c) { return isalnum((unsigned char)c) || c == '_'; }

/* Lua knows only the line on which a call starts. This looks for a word from there to the call's
 * closing bracket, and prefers the call's own table to those inside it. Without a line it takes
 * the word's first place in the file. */
static int line_of_word(glim_place place, const char *word) {
    const size_t length = strlen(word);
    int line = 1;
    int depth = 0;
    int found = place.line;
    int found_depth = INT_MAX;
    bool comment = false;
    for (const char *at = place.source->text; *at && length > 0; at++) {
        if (*at == '\n') {
            if (place.line > 0 && line >= place.line && depth <= 0) {
                break;
            }
            line++;
            comment = false;
        }
        comment = comment || (at[0] == '-' && at[1] == '-');
        if (comment || line < place.line) {
            continue;
        }
        depth += (*at == '{' || *at == '(') - (*at == '}' || *at == ')');
        const bool starts_word = at == place.source->text || !is_word_character(at[-1]);
        if (starts_word && depth < found_depth && strncasecmp(at, word, length) == 0 &&
            !is_word_character(at[length])) {
            found = line;
            found_depth = place.line > 0 ? depth : INT_MIN;
        }
    }
    return found;
}

/* The message has the form of Lua's own, so that it survives pcall and error(message, 0). */
void glim_lua_fail_at(lua_State *lua, glim_place place, const char *text) {
    const char *subject = glim_sandbox_of(lua)->subject;
    luaL_checkstack(lua, 4, NULL);
    if (place.source) {
        lua_pushfstring(lua, "%s:%d: %s%s", place.source->chunk_name + 1, place.line, subject,
                        text);
    } else {
        lua_pushfstring(lua, "%s%s", subject, text);
    }
    lua_error(lua);
    abort();
}

#define FORMAT_INTO(text, format)                                                                  \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(text, sizeof(text), format, arguments);                                          \
        va_end(arguments);                                                                         \
    } while (0)

void glim_lua_fail(lua_State *lua, const char *format, ...) {
    glim_error draft;
    FORMAT_INTO(draft.text, format);
    glim_lua_fail_at(lua, glim_lua_place(lua), draft.text);
}

void glim_lua_fail_on(lua_State *lua, const char *word, const char *format, ...) {
    glim_error draft;
    FORMAT_INTO(draft.text, format);
    glim_place place = glim_lua_place(lua);
    if (place.source && strlen(word) < 64) {
        place.line = line_of_word(place, word);
    }
    glim_lua_fail_at(lua, place, draft.text);
}

void glim_lua_warn(lua_State *lua, const char *format, ...) {
    const glim_sandbox *sandbox = glim_sandbox_of(lua);
    glim_error draft;
    FORMAT_INTO(draft.text, format);
    glim_fail(&draft, "%s%s", sandbox->subject, draft.text);
    glim_sandbox_blame(sandbox, glim_lua_place(lua), draft.text, &draft);
    glim_warn(sandbox->reporter, "%s", draft.text);
}

void glim_sandbox_blame(const glim_sandbox *sandbox, glim_place place, const char *text,
                        glim_error *error) {
    glim_fail_at(error, place.source ? place.source->name : sandbox->name, place.line, "%s", text);
    if (place.source != sandbox->sources) {
        error->line = 0;
    }
}

/* Steps past "name:line: ", and sets the place if that names one of the sources. */
static const char *take_place(const glim_sandbox *sandbox, const char *text, glim_place *place) {
    for (const glim_lua_file *source = sandbox->sources; source; source = source->next) {
        const char *label = source->chunk_name + 1;
        const size_t length = strlen(label);
        if (strncmp(text, label, length) == 0 && text[length] == ':') {
            char *end = NULL;
            const long line = strtol(text + length + 1, &end, 10);
            if (line >= 0 && line <= INT_MAX && strncmp(end, ": ", 2) == 0) {
                *place = (glim_place){source, (int)line};
                return end + 2;
            }
        }
    }
    return text;
}

void glim_sandbox_explain(lua_State *lua, int status, glim_error *error) {
    const glim_sandbox *sandbox = glim_sandbox_of(lua);
    glim_place place = glim_lua_place(lua);
    char wording[96];
    const char *text = wording;
    if (status == LUA_ERRMEM && sandbox->string_too_long) {
        snprintf(wording, sizeof wording,
                 "a string needs more memory than the %zu MB that it may use",
                 GLIM_LUA_MAX_STRING >> 20);
    } else if (status == LUA_ERRMEM) {
        place = sandbox->hungry_place.source ? sandbox->hungry_place : place;
        snprintf(wording, sizeof wording,
                 "it needs more than the %zu MB of memory that a script may use",
                 GLIM_LUA_MAX_MEMORY >> 20);
    } else if (lua_type(lua, -1) == LUA_TSTRING) {
        text = take_place(sandbox, lua_tostring(lua, -1), &place);
    } else {
        snprintf(wording, sizeof wording, "error() was called with a %s in place of a message",
                 luaL_typename(lua, -1));
    }
    glim_sandbox_blame(sandbox, place, text, error);
    glim_lua_add_hint(lua, text, error);
}
