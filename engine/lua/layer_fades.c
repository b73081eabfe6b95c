/* breathe { }, fade { } and pattern { }. */
#include "effects/fades.h"
#include "engine/lua/layer.h"

#define MAX_PHRASES 256
#define MAX_COLORS 256
#define MAX_COUNT 1000

/* A 3195 plays three colours in a phrase. */
#define CHIP_COLORS 3

static const char *const phrase_keys[] = {"rise",  "hold",    "fall", "off",
                                          "pause", "repeats", "next", NULL};

/* An item is a colour, or { colour, pulses = 2 }. */
static glim_pulses read_pulses(lua_State *lua, int item) {
    static const char *const keys[] = {"pulses", NULL};
    const int first = lua_istable(lua, item) ? lua_rawgeti(lua, item, 1) : LUA_TNIL;
    if (first != LUA_TSTRING && first != LUA_TTABLE) {
        if (lua_istable(lua, item) && glim_lua_field(lua, item, "pulses")) {
            glim_lua_fail_on(lua, "pulses", "a colour comes first, as in { \"red\", pulses = 2 }");
        }
        return (glim_pulses){glim_lua_color(lua, item, "a pattern's colour"), 1};
    }
    glim_lua_check_keys(lua, item, "a pattern's colour", keys);
    if (glim_lua_list(lua, item, "a pattern's colour") > 1) {
        glim_lua_fail(lua, "write a colour with its count as { \"red\", pulses = 2 }");
    }
    return (glim_pulses){glim_lua_color(lua, item + 1, "a pattern's colour"),
                         (uint16_t)glim_lua_integer_field(lua, item, "pulses", 1, MAX_COUNT, 1)};
}

static float read_seconds(lua_State *lua, int table, const char *key, float otherwise) {
    return (float)glim_lua_number_field(lua, table, key, 0, (double)GLIM_MAX_FADE_S,
                                        (double)otherwise);
}

/* The times of a pulse default to those of the phrase before. */
static glim_phrase read_phrase(lua_State *lua, int table, glim_phrase before) {
    const size_t count = glim_lua_list(lua, table, "pattern");
    if (count == 0 || count > MAX_COLORS) {
        glim_lua_fail(
            lua,
            "pattern needs 1 to %d colours, as in pattern { \"red\", { \"blue\", pulses = 2 } }",
            MAX_COLORS);
    }
    glim_pulses *colors = glim_lua_keep(lua, count, sizeof *colors);
    const int top = lua_gettop(lua);
    for (size_t i = 0; i < count; i++, lua_settop(lua, top)) {
        glim_lua_spend(lua, 50);
        lua_rawgeti(lua, table, (lua_Integer)i + 1);
        colors[i] = read_pulses(lua, top + 1);
    }
    return (glim_phrase){colors,
                         (uint16_t)count,
                         (uint16_t)glim_lua_integer_field(lua, table, "repeats", 1, MAX_COUNT, 1),
                         read_seconds(lua, table, "rise", before.rise),
                         read_seconds(lua, table, "hold", before.hold),
                         read_seconds(lua, table, "fall", before.fall),
                         read_seconds(lua, table, "off", before.off),
                         read_seconds(lua, table, "pause", 0)};
}

/* Four to nine colours that play once look the same as a chain of phrases, which a chip can run. */
static size_t add_phrase(glim_phrase *phrases, size_t count, glim_phrase phrase) {
    const bool splits = phrase.repeats == 1 && phrase.color_count <= CHIP_COLORS * GLIM_MAX_CHAIN;
    while (splits && phrase.color_count > CHIP_COLORS) {
        phrases[count] = phrase;
        phrases[count].color_count = CHIP_COLORS;
        phrases[count++].pause = 0;
        phrase.colors += CHIP_COLORS;
        phrase.color_count -= CHIP_COLORS;
    }
    phrases[count] = phrase;
    return count + 1;
}

static void build_pattern(lua_State *lua, glim_layer *layer) {
    glim_phrase *phrases =
        lua_newuserdatauv(lua, MAX_PHRASES * GLIM_MAX_CHAIN * sizeof *phrases, 0);
    glim_phrase phrase = {.rise = 0.26f, .hold = 0.26f, .fall = 0.26f, .off = 0.26f};
    size_t count = 0;
    lua_pushvalue(lua, GLIM_LUA_ARGUMENTS);
    const int table = lua_gettop(lua);
    for (size_t read = 1;; read++) {
        phrase = read_phrase(lua, table, phrase);
        count = add_phrase(phrases, count, phrase);
        if (!glim_lua_field(lua, table, "next")) {
            break;
        }
        if (read == MAX_PHRASES) {
            glim_lua_fail_on(lua, "next",
                             "a pattern has %d phrases at most; it starts over by itself",
                             MAX_PHRASES);
        }
        lua_replace(lua, table);
        glim_lua_list(lua, table, "next");
        glim_lua_check_keys(lua, table, "next", phrase_keys);
    }
    glim_phrase *kept = glim_lua_keep(lua, count, sizeof *kept);
    glim_pattern *pattern = glim_lua_keep(lua, 1, sizeof *pattern);
    *pattern =
        (glim_pattern){__builtin_memcpy(kept, phrases, count * sizeof *kept), (uint16_t)count};
    if (!glim_pattern_is_playable(pattern)) {
        glim_lua_fail(lua, "one round of a pattern may take %d seconds at most", GLIM_MAX_ROUND_S);
    }
    layer->data = pattern;
}

const glim_layer_kind glim_kind_breathe = {"breathe", &glim_effect_breathe, .first = "color"};
const glim_layer_kind glim_kind_fade = {"fade", &glim_effect_fade, .first = "to"};
const glim_layer_kind glim_kind_pattern = {"pattern", &glim_effect_pattern, .max_items = SIZE_MAX,
                                           .keys = phrase_keys, .build = build_pattern};
