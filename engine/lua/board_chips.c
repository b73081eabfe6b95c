#include "engine/lua/board_chips.h"

#include <string.h>

#include "backends/chips/facts.h"
#include "backends/chips/touch.h"
#include "engine/core/names.h"
#include "engine/lua/chip_settings.h"

#define MAX_TYPES 32
#define MAX_KEYS 64
#define MAX_BUSES 32
#define FIRST_MUX_ADDRESS 0x70
#define MUX_ADDRESSES 8
#define MUX_CHANNELS 8

static const glim_chip_type *read_type(lua_State *lua, int table) {
    const char *names[MAX_TYPES + 1] = {0};
    for (size_t i = 0; i < MAX_TYPES && glim_chip_types[i]; i++) {
        names[i] = glim_chip_facts_of(glim_chip_types[i])->name;
    }
    lua_getfield(lua, table, "type");
    const int index = glim_lua_choice(lua, -1, "type", names);
    lua_pop(lua, 1);
    return glim_chip_types[index];
}

static uint8_t read_address(lua_State *lua, int table, const char *device, long first, long count) {
    const long address = glim_lua_integer_field(lua, table, "address", 0, UINT8_MAX, first);
    if (address < first || address >= first + count) {
        const bool shifted = address / 2 >= first && address / 2 < first + count;
        const long as_hex = address / 10 * 16 + address % 10; /* 50, as i2cdetect prints 0x50. */
        const bool bare = as_hex >= first && as_hex < first + count;
        glim_lua_fail_on(lua, "address",
                         "the %s has a 7-bit address from 0x%02lx to 0x%02lx, not 0x%02lx%s",
                         device, first, first + count - 1, address,
                         shifted ? "; an 8-bit address must be halved"
                         : bare  ? "; a hexadecimal number starts with 0x"
                                 : "");
    }
    return (uint8_t)address;
}

/* Each of these reads the value on top of the stack. */

static unsigned read_choice(lua_State *lua, const glim_setting *setting) {
    char typed[32] = "";
    if (lua_type(lua, -1) == LUA_TNUMBER) {
        snprintf(typed, sizeof typed, "%.10g", lua_tonumber(lua, -1));
    } else if (lua_type(lua, -1) == LUA_TSTRING) {
        snprintf(typed, sizeof typed, "%s", lua_tostring(lua, -1));
    }
    char offered[256];
    size_t length = 0;
    for (const glim_setting_choice *choice = setting->choices; choice->word; choice++) {
        if (glim_name_find((const char *const[]){choice->word, NULL}, typed) == 0) {
            return choice->value;
        }
        const char *quote = choice->word[strspn(choice->word, "0123456789")] ? "\"" : "";
        length += (size_t)snprintf(offered + length, sizeof offered - length, "%s%s%s%s",
                                   !length          ? ""
                                   : choice[1].word ? ", "
                                                    : " or ",
                                   quote, choice->word, quote);
    }
    glim_lua_expected(lua, -1, setting->name, offered);
}

static unsigned read_touch_field(lua_State *lua, const glim_setting *setting) {
    const glim_touch_field *field = glim_touch_field_at(setting->offset);
    const long value = glim_lua_integer(lua, -1, setting->name, 0, UINT16_MAX);
    char offered[256];
    size_t length = 0;
    for (uint8_t code = 0; code < field->code_count; code++) {
        const unsigned meaning = glim_touch_meaning(field, code);
        if (!meaning && field->default_code) { /* In C, zero stands for the default. */
            continue;
        }
        if (meaning == value) {
            return meaning;
        }
        const bool last = code + 1 == field->code_count;
        if (field->step != 1 || !length || last) {
            const char *joint = !length ? "" : !last ? ", " : field->step == 1 ? " to " : " or ";
            length +=
                (size_t)snprintf(offered + length, sizeof offered - length, "%s%u", joint, meaning);
        }
    }
    glim_lua_expected(lua, -1, setting->name, offered);
}

static unsigned read_number(lua_State *lua, const glim_setting *setting) {
    return (unsigned)glim_lua_integer(lua, -1, setting->name, setting->min, setting->max);
}

static unsigned read_set(lua_State *lua, const glim_setting *setting) {
    unsigned bits = 0;
    glim_lua_check_keys(lua, -1, setting->name, (const char *const[]){NULL});
    for (size_t i = glim_lua_list(lua, -1, setting->name); i > 0; i--, lua_pop(lua, 1)) {
        lua_rawgeti(lua, -1, (lua_Integer)i);
        bits |= setting->choices ? read_choice(lua, setting)
                                 : 1U << (read_number(lua, setting) - setting->min);
    }
    return bits;
}

static unsigned read_value(lua_State *lua, const glim_setting *setting) {
    switch (setting->kind) {
    case GLIM_SETTING_FLAG:
        return glim_lua_flag(lua, -1, setting->name);
    case GLIM_SETTING_NUMBER:
        return read_number(lua, setting);
    case GLIM_SETTING_TOUCH_FIELD:
        return read_touch_field(lua, setting);
    case GLIM_SETTING_CHOICE:
        return read_choice(lua, setting);
    default:
        return read_set(lua, setting);
    }
}

/* An array takes a list, or one value for all its elements. */
static void read_setting(lua_State *lua, const glim_setting *setting, void *holder) {
    const bool listed = setting->count > 1 && lua_istable(lua, -1);
    if (listed && glim_lua_list(lua, -1, setting->name) != setting->count) {
        glim_lua_fail_on(lua, setting->name, "%s must list %u numbers", setting->name,
                         setting->count);
    }
    for (size_t i = 0; i < setting->count; i++, lua_pop(lua, 1)) {
        if (listed) {
            lua_rawgeti(lua, -1, (lua_Integer)i + 1);
        } else {
            lua_pushvalue(lua, -1);
        }
        glim_setting_put(setting, holder, i, read_value(lua, setting));
    }
}

/* Returns whether the table has any. */
static bool read_settings(lua_State *lua, int table, const glim_chip_type *type,
                          glim_setting_holder which, void *holder) {
    bool any = false;
    for (const glim_setting *setting = glim_chip_settings; setting->name; setting++) {
        if (setting->holder == which && glim_setting_applies(setting, type) &&
            glim_lua_field(lua, table, setting->name)) {
            read_setting(lua, setting, holder);
            lua_pop(lua, 1);
            any = true;
        }
    }
    return any;
}

/* Adds the names of the settings to `keys`, which end in NULL. */
static void list_keys(const char **keys, const glim_chip_type *type, bool of_touch) {
    while (*keys) {
        keys++;
    }
    for (const glim_setting *setting = glim_chip_settings; setting->name; setting++) {
        if ((setting->holder == GLIM_IN_TOUCH) == of_touch && glim_setting_applies(setting, type)) {
            *keys++ = setting->name;
        }
    }
}

static void check_chip_keys(lua_State *lua, int table, const glim_chip_type *type) {
    const glim_chip_facts *facts = glim_chip_facts_of(type);
    const char *keys[MAX_KEYS] = {"type",     "address", "current",
                                  "resistor", "bus",     "mux",
                                  "sdb",      "intb",    facts->has_touch ? "touch" : NULL};
    list_keys(keys, type, false);
    glim_lua_check_keys(lua, table, lua_pushfstring(lua, "the %s", facts->name), keys);
    lua_pop(lua, 1);
}

static bool read_mux(lua_State *lua, int table, glim_mux *mux) {
    if (!glim_lua_field(lua, table, "mux")) {
        return false;
    }
    const int value = lua_gettop(lua);
    glim_lua_check_keys(lua, value, "mux", (const char *const[]){"address", "channel", NULL});
    mux->type = &glim_tca9548a;
    mux->address = read_address(lua, value, "TCA9548A", FIRST_MUX_ADDRESS, MUX_ADDRESSES);
    if (!glim_lua_field(lua, value, "channel")) {
        glim_lua_fail_on(lua, "mux", "mux needs a channel from 0 to %d", MUX_CHANNELS - 1);
    }
    mux->channel = (uint8_t)glim_lua_integer(lua, -1, "channel", 0, MUX_CHANNELS - 1);
    lua_pop(lua, 2);
    return true;
}

static bool read_gpio(lua_State *lua, int table, const char *key, glim_gpio *gpio) {
    if (!glim_lua_field(lua, table, key)) {
        return false;
    }
    const int value = lua_gettop(lua);
    gpio->device = "/dev/gpiochip0";
    if (lua_istable(lua, value)) {
        glim_lua_check_keys(lua, value, key, (const char *const[]){"device", "line", NULL});
        gpio->device = glim_lua_text_field(lua, value, "device", gpio->device);
        if (!glim_lua_field(lua, value, "line")) {
            glim_lua_fail_on(lua, key, "%s needs a line, as gpioinfo numbers them", key);
        }
        key = "line";
    }
    gpio->line = (uint16_t)glim_lua_integer(lua, -1, key, 0, UINT16_MAX);
    lua_settop(lua, value - 1);
    return true;
}

static void check_touch(lua_State *lua, int table, const glim_touch *touch) {
    const bool chosen = glim_lua_field(lua, table, "slider_keys");
    if (chosen && !touch->slider) {
        glim_lua_fail_on(lua, "slider_keys", "slider_keys needs slider = \"line\" or \"wheel\"");
    }
    unsigned slider = 0;
    for (unsigned place = 0; touch->slider && place < GLIM_SLIDER_KEYS; place++) {
        const unsigned key = glim_slider_key(touch, place);
        if ((slider >> key & 1) || (chosen && key != touch->slider_keys[place])) {
            glim_lua_fail_on(lua, "slider_keys", "slider_keys must list six different keys");
        }
        slider |= 1U << key;
    }
    if (slider & touch->gpio_keys) {
        glim_lua_fail_on(lua, "gpio_keys", "KEY%d cannot be both in the slider and in gpio_keys",
                         __builtin_ctz(slider & touch->gpio_keys));
    }
    if (touch->gpio_high & ~touch->gpio_keys) {
        glim_lua_fail_on(lua, "gpio_high", "gpio_high has KEY%d, which is not in gpio_keys",
                         __builtin_ctz(touch->gpio_high & ~(unsigned)touch->gpio_keys));
    }
}

static const glim_touch *read_touch(lua_State *lua, int table, const glim_chip_type *type) {
    glim_touch *touch = NULL;
    const int value = lua_gettop(lua) + 1;
    if (glim_lua_field(lua, table, "touch") && lua_toboolean(lua, value)) {
        touch = glim_lua_keep(lua, 1, sizeof *touch);
        if (!lua_isboolean(lua, value)) {
            const char *keys[MAX_KEYS] = {0};
            list_keys(keys, type, true);
            glim_lua_check_keys(lua, value, "touch", keys);
            read_settings(lua, value, type, GLIM_IN_TOUCH, touch);
            check_touch(lua, value, touch);
        }
    }
    lua_settop(lua, value - 1);
    return touch;
}

static glim_chip_options *keep_options(lua_State *lua, const glim_chip_options *options) {
    glim_chip_options *kept = glim_lua_keep(lua, 1, sizeof *kept);
    if (options) {
        *kept = *options;
    }
    return kept;
}

static const glim_chip_options *read_options(lua_State *lua, int table,
                                             const glim_chip_type *type) {
    glim_chip_options options = {.touch = read_touch(lua, table, type)};
    bool any = read_settings(lua, table, type, GLIM_IN_OPTIONS, &options) || options.touch;
    any |= read_mux(lua, table, &options.mux);
    any |= read_gpio(lua, table, "sdb", &options.sdb);
    any |= read_gpio(lua, table, "intb", &options.intb);
    if (options.spread_cycle_us && !options.spread_percent) {
        glim_lua_fail_on(lua, "spread_cycle_us", "spread_cycle_us needs a spread_percent");
    }
    return any ? keep_options(lua, &options) : NULL;
}

void glim_lua_read_chip(lua_State *lua, int table, glim_chip *chip) {
    if (!lua_istable(lua, table)) {
        glim_lua_expected(lua, table, "a chip", "a table in braces");
    }
    chip->type = read_type(lua, table);
    check_chip_keys(lua, table, chip->type);
    const glim_chip_facts *facts = glim_chip_facts_of(chip->type);
    chip->address =
        read_address(lua, table, facts->name, facts->first_address, facts->address_count);
    chip->bus = (uint8_t)(glim_lua_integer_field(lua, table, "bus", 1, MAX_BUSES, 1) - 1);
    chip->current = (float)glim_lua_number_field(lua, table, "current", 1e-4, 1, 0);
    chip->resistor_ohms = (uint32_t)glim_lua_number_field(lua, table, "resistor", 100, 1e7, 0);
    read_settings(lua, table, chip->type, GLIM_IN_CHIP, chip);
    chip->options = read_options(lua, table, chip->type);
}

/* The 3801's lowest frequencies would flicker with more rows (register B2h). */
static void check_scan_rate(lua_State *lua, const glim_chip *chip, size_t index) {
    const unsigned most_rows = chip->pwm_frequency == GLIM_PWM_3801_500_HZ   ? 4
                               : chip->pwm_frequency == GLIM_PWM_3801_250_HZ ? 2
                                                                             : UINT8_MAX;
    if (chip->type == &glim_is31fl3801 && glim_chip_rows(chip) > most_rows) {
        glim_lua_fail_on(lua, "pwm_frequency",
                         "chip %zu: that pwm_frequency allows at most rows = %u, not %u", index + 1,
                         most_rows, glim_chip_rows(chip));
    }
}

/* The datasheet wants a 3195's unwired outputs switched off. */
static void find_unused_outputs(lua_State *lua, const glim_board *board, glim_chip *chips) {
    uint8_t *wired = memset(lua_newuserdatauv(lua, board->chip_count, 0), 0, board->chip_count);
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_led *led = &board->leds[i];
        if (chips[led->chip].type == &glim_is31fl3195) {
            wired[led->chip] |=
                (uint8_t)((1U << led->r.cs | 1U << led->g.cs | 1U << led->b.cs | 1U << led->w.cs) >>
                          1);
        }
    }
    for (size_t i = 0; i < board->chip_count; i++) {
        if (chips[i].type != &glim_is31fl3195) {
            continue;
        }
        glim_chip_options *options = keep_options(lua, chips[i].options);
        if (options->unused_outputs & wired[i]) {
            glim_lua_fail_on(lua, "unused_outputs",
                             "chip %zu: OUT%d has an LED, so it is not unused", i + 1,
                             __builtin_ffs(options->unused_outputs & wired[i]));
        }
        options->unused_outputs = ~wired[i] & 15;
        chips[i].options = options;
    }
    lua_pop(lua, 1);
}

static void check_sync(lua_State *lua, const glim_board *board) {
    size_t masters = 0;
    size_t slave = 0;
    for (size_t i = board->chip_count; i > 0; i--) {
        masters += board->chips[i - 1].sync == GLIM_SYNC_MASTER;
        slave = board->chips[i - 1].sync == GLIM_SYNC_SLAVE ? i : slave;
    }
    if (masters > 1) {
        glim_lua_warn(lua,
                      "%zu chips have sync = \"master\", so their SYNC pins must not be joined",
                      masters);
    }
    if (slave && !masters) {
        glim_lua_warn(lua,
                      "chip %zu is a slave, but no chip has sync = \"master\" to give it a clock",
                      slave);
    }
}

void glim_lua_finish_chips(lua_State *lua, const glim_board *board, glim_chip *chips) {
    for (size_t i = 0; i < board->chip_count; i++) {
        check_scan_rate(lua, &chips[i], i);
    }
    check_sync(lua, board);
    find_unused_outputs(lua, board, chips);
}
