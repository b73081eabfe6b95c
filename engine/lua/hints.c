/* What would mend Lua's own errors, for people who are new to Lua or come from another language. */
#include <stdio.h>
#include <string.h>

#include "effects/catalog.h"
#include "engine/core/names.h"
#include "engine/host/suggest.h"
#include "engine/lua/colors.h"
#include "engine/lua/sandbox.h"

#define SANDBOXED "scripts run in a sandbox, without files, processes or loaded code"
#define NO_SHORTHAND "Lua has no += or ++, so write n = n + 1"

typedef struct advice {
    const char *sign; /* Part of a message, or a name. */
    const char *text;
} advice;

/* The first that is part of the message counts, and one without a text says nothing. */
static const advice for_messages[] = {
    {"near '!'", "Lua writes ~= for !=, and not for !"},
    {"near '&'", "Lua writes and for &&"},
    {"near '|'", "Lua writes or for ||"},
    {"unexpected symbol near '/", "a comment starts with --"},
    {"syntax error near '+'", NO_SHORTHAND},
    {"syntax error near '-'", NO_SHORTHAND},
    {"syntax error near '*'", NO_SHORTHAND},
    {"'then' expected near '='", "compare with =="},
    {"<name> expected near '\"", "an option is set with =, as in color = \"red\""},
    {"near <eof>", NULL},
    {"near 'end'", NULL},
    {"near ')'", NULL},
    {"near '='", NULL},
    {"'}' expected", "is a comma missing before that?"},
    {"get length of a nil value (global", "if that is a colour, it needs quotes: \"#rrggbb\""},
    {0},
};

static const advice for_names[] = {
    {"os", SANDBOXED "; for the time of day, use live \"clock\""},
    {"lerp", "glim calls it mix"},
    {"random", "write math.random"},
    {"sleep", "call wait(seconds) inside sequence(function() ... end)"},
    {"delay", "call wait(seconds) inside sequence(function() ... end)"},
    {"millis", "now() gives the time in seconds"},
    {"rgb", "a colour is \"#rrggbb\" or { r, g, b }, and a shader returns r, g, b, from 0 to 1"},
    {0},
};

static const char *const withheld[] = {"io",       "debug",          "package",    "load", "dofile",
                                       "loadfile", "collectgarbage", "loadstring", NULL};

/* What a show is likely to start with. Only a board file lacks these. */
static const char *const show_words[] = {"show",     "param",    "live",   "gradient", "keyframes",
                                         "sequence", "every",    "on_key", "solid",    "effect",
                                         "shader",   "playlist", NULL};

/* Keys come in another order in each run, so the alphabet settles a tie. */
static void offer_keys(lua_State *lua, int table, glim_suggestion *suggestion) {
    table = lua_absindex(lua, table);
    lua_pushnil(lua);
    while (lua_next(lua, table)) {
        lua_pop(lua, 1);
        if (lua_type(lua, -1) == LUA_TSTRING) {
            glim_suggestion key = {.typed = suggestion->typed};
            glim_suggest(&key, lua_tostring(lua, -1));
            const bool nearer = key.distance == suggestion->distance
                                    ? strcmp(key.hint, suggestion->hint) < 0
                                    : key.distance < suggestion->distance;
            if (key.hint[0] && (!suggestion->hint[0] || nearer)) {
                *suggestion = key;
            }
        }
    }
}

static const char *advice_for_name(const char *name) {
    const advice *each = for_names;
    while (each->sign && strcmp(each->sign, name) != 0) {
        each++;
    }
    return glim_name_find(withheld, name) >= 0 ? SANDBOXED : each->text;
}

/* It makes no Lua values, since it also runs where Lua could not catch a lack of memory. */
void glim_lua_hint_for_global(lua_State *lua, const char *name, glim_error *hint) {
    glim_suggestion nearest = {.typed = name};
    glim_suggestion show = {.typed = "show"};
    lua_pushglobaltable(lua);
    offer_keys(lua, -1, &nearest);
    offer_keys(lua, -1, &show);
    lua_pop(lua, 1);
    const bool in_show = show.hint[0] && show.distance == 0;
    if (advice_for_name(name)) {
        glim_fail(hint, "; %s", advice_for_name(name));
    } else if (!in_show && glim_name_find(show_words, name) >= 0) {
        glim_fail(hint, "; that belongs in a show, and this file was given as the board");
    } else if (in_show && glim_find_effect(name)) {
        glim_fail(hint, "; for the effect, write effect { \"%s\" }", name);
    } else if (glim_color_parse(name, &(glim_color){0}, NULL)) {
        glim_fail(hint, "; for the colour, write \"%s\" in quotes", name);
    } else {
        glim_fail(hint, "%s", nearest.hint);
    }
}

static void append(glim_error *error, const char *joint, const char *hint) {
    const int line = error->line;
    glim_fail(error, "%s%s%s", error->text, joint, hint);
    error->line = line;
}

void glim_lua_add_hint(lua_State *lua, const char *message, glim_error *error) {
    for (const advice *each = for_messages; each->sign; each++) {
        if (strstr(message, each->sign)) {
            append(error, each->text ? "; " : "", each->text ? each->text : "");
            return;
        }
    }
    /* Lua says "attempt to call a nil value (global 'soild')". */
    const char *mention = strstr(message, "a nil value (global '");
    char name[64];
    if (mention && sscanf(mention, "a nil value (global '%63[^']", name) == 1 &&
        lua_checkstack(lua, 4)) {
        glim_error hint;
        glim_lua_hint_for_global(lua, name, &hint);
        append(error, "", hint.text);
    }
}
