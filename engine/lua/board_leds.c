/* The `leds` of a board file: positions, wiring, names and trims. */
#include <string.h>

#include "backends/chips/facts.h"
#include "engine/lua/board_chips.h"
#include "engine/lua/board_parts.h"

#define CHANNELS 4
#define MAX_COORDINATE 1e9

static const char *const channel_keys[CHANNELS] = {"r", "g", "b", "w"};

static glim_pin pin_of(const glim_led *led, size_t channel) {
    return (glim_pin[CHANNELS]){led->r, led->g, led->b, led->w}[channel];
}

static const char *push_led_label(lua_State *lua, const glim_board *board, size_t index) {
    const char *name = board->names ? board->names[index] : NULL;
    return name ? lua_pushfstring(lua, "LED %d (\"%s\")", (int)index + 1, name)
                : lua_pushfstring(lua, "LED %d", (int)index + 1);
}

void glim_lua_name_led(lua_State *lua, const glim_board *board, size_t index) {
    glim_sandbox *sandbox = glim_sandbox_of(lua);
    snprintf(sandbox->subject, sizeof sandbox->subject,
             "%.90s: ", push_led_label(lua, board, index));
    lua_pop(lua, 1);
}

static bool has_outputs(const glim_chip *chip) {
    return glim_chip_facts_of(chip->type)->sw_count == 1;
}

static uint8_t read_line_number(lua_State *lua, int index, const char *line, const char *key) {
    char what[32];
    snprintf(what, sizeof what, "the %s of %s", line, key);
    return (uint8_t)glim_lua_integer(lua, index, what, 1, UINT8_MAX);
}

static glim_pin read_pin(lua_State *lua, int table, const char *key, const glim_chip *chip) {
    glim_pin pin = {0};
    const int top = lua_gettop(lua);
    if (!glim_lua_field(lua, table, key)) {
        return pin;
    }
    if (has_outputs(chip)) {
        pin = (glim_pin){1, read_line_number(lua, -1, "OUT number", key)};
    } else if (lua_istable(lua, -1) && glim_lua_list(lua, -1, key) == 2) {
        lua_rawgeti(lua, top + 1, 1);
        lua_rawgeti(lua, top + 1, 2);
        pin.sw = read_line_number(lua, -2, "SW", key);
        pin.cs = read_line_number(lua, -1, "CS", key);
    } else {
        glim_lua_fail(lua, "%s must be a pair { SW, CS }, counted from 1", key);
    }
    lua_settop(lua, top);
    return pin;
}

static void read_wiring(lua_State *lua, int table, const glim_board *board, glim_led *led) {
    if (board->chip_count == 0) {
        for (size_t i = 0; i < CHANNELS; i++) {
            if (glim_lua_field(lua, table, channel_keys[i])) {
                glim_lua_fail(lua, "it has pins, but the board has no chips");
            }
        }
        return;
    }
    const long chip = glim_lua_integer_field(lua, table, "chip", 1, (long)board->chip_count,
                                             board->chip_count == 1);
    if (chip == 0) {
        glim_lua_fail(lua, "the board has several chips, so say which: chip = 1");
    }
    led->chip = (uint16_t)(chip - 1);
    led->r = read_pin(lua, table, "r", &board->chips[led->chip]);
    led->g = read_pin(lua, table, "g", &board->chips[led->chip]);
    led->b = read_pin(lua, table, "b", &board->chips[led->chip]);
    led->w = read_pin(lua, table, "w", &board->chips[led->chip]);
    const bool has_color = led->r.sw || led->g.sw || led->b.sw;
    if (has_color == (led->w.sw != 0)) {
        glim_lua_fail(lua, "give it pins for r, g and b, or else for w alone");
    }
}

static float read_coordinate(lua_State *lua, int table, const char *key) {
    lua_getfield(lua, table, key);
    const double position = glim_lua_number(lua, -1, key, -MAX_COORDINATE, MAX_COORDINATE);
    lua_pop(lua, 1);
    return (float)position;
}

static glim_color read_trim(lua_State *lua) {
    if (lua_type(lua, -1) != LUA_TNUMBER) {
        return glim_lua_color(lua, -1, "trim");
    }
    const float factor = (float)glim_lua_number(lua, -1, "trim", 0, 1);
    return (glim_color){factor, factor, factor};
}

/* The arrays that a board has only if some LED needs them. */
typedef struct extras {
    const char **names;
    glim_color *trims;
} extras;

static void read_led(lua_State *lua, glim_board *board, size_t index, glim_led *led, extras *more) {
    static const char *const keys[] = {"x", "y",    "chip", "r",    "g", "b",
                                       "w", "name", "tags", "trim", NULL};
    const int table = lua_gettop(lua);
    glim_lua_name_led(lua, board, index);
    const char *name =
        lua_istable(lua, table) ? glim_lua_text_field(lua, table, "name", NULL) : NULL;
    if (name) {
        if (!more->names) {
            board->names = more->names = glim_lua_keep(lua, board->led_count, sizeof(const char *));
        }
        more->names[index] = name;
        glim_lua_name_led(lua, board, index);
    }
    glim_lua_check_keys(lua, table, "an LED", keys);
    led->x = read_coordinate(lua, table, "x");
    led->y = read_coordinate(lua, table, "y");
    read_wiring(lua, table, board, led);
    if (glim_lua_field(lua, table, "trim")) {
        if (!more->trims) {
            board->trims = more->trims = glim_lua_keep(lua, board->led_count, sizeof(glim_color));
            for (size_t i = 0; i < board->led_count; i++) {
                more->trims[i] = (glim_color){1, 1, 1};
            }
        }
        more->trims[index] = read_trim(lua);
    }
}

/* A chip that scans fewer rows than it has, as a 3801 does, takes them all if they are wired. */
static void widen_scans(const glim_board *board, glim_chip *chips) {
    for (size_t i = 0; i < board->led_count; i++) {
        glim_chip *chip = &chips[board->leds[i].chip];
        for (size_t channel = 0; channel < CHANNELS; channel++) {
            const uint8_t sw = pin_of(&board->leds[i], channel).sw;
            if (!chip->rows && sw > glim_chip_rows(chip) &&
                sw <= glim_chip_facts_of(chip->type)->sw_count) {
                chip->rows = sw;
            }
        }
    }
}

/* Fails for a pin that the chip lacks, or else for one that has an `owner`. */
static _Noreturn void refuse_pin(lua_State *lua, const glim_board *board, size_t use,
                                 const uint32_t *owner) {
    const glim_led *led = &board->leds[use / CHANNELS];
    const glim_chip *chip = &board->chips[led->chip];
    const glim_pin pin = pin_of(led, use % CHANNELS);
    const char *type = glim_chip_facts_of(chip->type)->name;
    const char *key = channel_keys[use % CHANNELS];
    const char *label = has_outputs(chip) ? lua_pushfstring(lua, "OUT%d", pin.cs)
                                          : lua_pushfstring(lua, "SW%d, CS%d", pin.sw, pin.cs);
    glim_lua_name_led(lua, board, use / CHANNELS);
    if (owner) {
        glim_lua_fail(lua, "%s is on %s of chip %d, which is already the %s of %s", key, label,
                      led->chip + 1, channel_keys[(*owner - 1) % CHANNELS],
                      push_led_label(lua, board, (*owner - 1) / CHANNELS));
    }
    if (has_outputs(chip)) {
        glim_lua_fail(lua, "%s is on %s, but the %s has OUT1 to OUT%d", key, label, type,
                      glim_chip_columns(chip));
    }
    glim_lua_fail(lua, "%s is on %s, but this %s drives SW1 to SW%d and CS1 to CS%d", key, label,
                  type, glim_chip_rows(chip), glim_chip_columns(chip));
}

static void check_pins(lua_State *lua, const glim_board *board) {
    size_t slots = 0;
    for (size_t i = 0; i < board->chip_count; i++) {
        const size_t count = glim_chip_facts_of(board->chips[i].type)->slot_count;
        slots = count > slots ? count : slots;
    }
    const size_t size = board->chip_count * slots * sizeof(uint32_t);
    uint32_t *owners = memset(lua_newuserdatauv(lua, size, 0), 0, size); /* 1 + a use, or 0 */
    for (size_t use = 0; use < board->led_count * CHANNELS; use++) {
        const glim_led *led = &board->leds[use / CHANNELS];
        const glim_pin pin = pin_of(led, use % CHANNELS);
        if (!pin.sw) {
            continue;
        }
        const int slot = glim_chip_slot(&board->chips[led->chip], pin);
        uint32_t *owner = slot < 0 ? NULL : &owners[led->chip * slots + (size_t)slot];
        if (!owner || *owner) {
            refuse_pin(lua, board, use, owner);
        }
        *owner = (uint32_t)use + 1;
    }
    lua_pop(lua, 1);
}

void glim_lua_read_leds(lua_State *lua, int table, glim_board *board, glim_chip *chips) {
    lua_getfield(lua, table, "leds");
    const int list = lua_gettop(lua);
    board->led_count = glim_lua_list(lua, list, "leds");
    if (board->led_count == 0 || board->led_count > GLIM_MAX_LEDS) {
        glim_lua_fail_on(lua, "leds", "leds must list from 1 to %ld LEDs", GLIM_MAX_LEDS);
    }
    glim_led *leds = glim_lua_keep(lua, board->led_count, sizeof *leds);
    board->leds = leds;
    extras more = {0};
    for (size_t i = 0; i < board->led_count; i++) {
        lua_rawgeti(lua, list, (lua_Integer)i + 1);
        read_led(lua, board, i, &leds[i], &more);
        lua_settop(lua, list);
    }
    if (board->chip_count > 0) {
        widen_scans(board, chips);
        check_pins(lua, board);
        glim_lua_finish_chips(lua, board, chips);
    }
    lua_pop(lua, 1);
}
