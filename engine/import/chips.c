/* Reads the chips' addresses and settings from config.h, with the defaults of QMK's drivers. */
#include <math.h>

#include "engine/core/effect.h"
#include "engine/import/keyboard.h"

#define SYNC_MASTER 1

/* Each list is in the order of the register's codes. */
static const char *const address_pins[] = {"GND", "SCL", "SDA", "VCC"};
static const char *const syncs[] = {"NONE", "MASTER", "SLAVE"};
static const struct {
    const char *name, *old_name;
    int ohms;
} pulls[] = {{"0", "0", 0},      {"0K5", "05K", 500}, {"1K", "1K", 1000},    {"2K", "2K", 2000},
             {"4K", "4K", 4000}, {"8K", "8K", 8000},  {"16K", "16K", 16000}, {"32K", "32K", 32000}};

typedef struct frequency {
    const char *name;
    int code, hz;
} frequency;

static const frequency frequencies_3733[] = {{"8K4", 0, 8400},   {"4K2", 1, 4200},
                                             {"26K7", 2, 26700}, {"2K1", 3, 2100},
                                             {"1K05", 4, 1050},  {0}};
static const frequency frequencies_3741[] = {
    {"29K", 0, 29000}, {"3K6", 3, 3600}, {"1K8", 7, 1800}, {"900", 11, 900}, {0}};

static const frequency *frequencies_of(const glim_import_model *model) {
    return model->is_3741 ? frequencies_3741 : frequencies_3733;
}

static void set(glim_import *job, const char *name, int value) {
    glim_c_set_constant(glim_c_word_of(job, name), value);
}

void glim_import_define_settings(glim_import *job, const glim_import_model *model) {
    const char *prefix = model->prefix;
    for (int i = 0; i < model->address_count; i++) {
        const char *pins = model->is_3741 ? address_pins[i]
                                          : glim_import_text(job, "%s_%s", address_pins[i / 4],
                                                             address_pins[i % 4]);
        set(job, glim_import_text(job, "%s_I2C_ADDRESS_%s", prefix, pins),
            model->first_address + i);
    }
    for (int i = 0; i < (int)GLIM_COUNT(pulls); i++) {
        set(job, glim_import_text(job, "%s_PUR_%s_OHM", prefix, pulls[i].name), i);
        set(job, glim_import_text(job, "%s_PDR_%s_OHM", prefix, pulls[i].name), i);
        set(job, glim_import_text(job, "PUR_%sR", pulls[i].old_name), i);
    }
    for (int i = 0; i < (int)GLIM_COUNT(syncs); i++) {
        set(job, glim_import_text(job, "%s_SYNC_%s", prefix, syncs[i]), i);
    }
    for (const frequency *choice = frequencies_of(model); choice->name; choice++) {
        set(job, glim_import_text(job, "%s_PWM_FREQUENCY_%s_HZ", prefix, choice->name),
            choice->code);
    }
}

/* Returns a macro's expansion, with the place of its definition; or NULL. */
static const glim_c_item *find_macro(glim_import *job, const char *name) {
    glim_c_word *word = glim_c_current(job, glim_c_word_of(job, name));
    glim_c_admit(job, word->doubt);
    if (!word->macro) {
        return NULL;
    }
    glim_c_token call = {word, .place = word->macro->place};
    const glim_c_span value = glim_c_expand(job, (glim_c_span){&call, 1}, NULL, NULL);
    glim_c_admit_all(job, value);
    return glim_c_parse_list(job, value);
}

typedef struct setting {
    const char *name; /* After the model's prefix. */
    const char *old_name;
    int min, max;
    glim_place place; /* The file is NULL unless the keyboard sets it. */
} setting;

static int read_setting(const glim_keyboard *keyboard, setting *wanted, int fallback) {
    glim_import *job = keyboard->job;
    const char *name = glim_import_text(job, "%s_%s", keyboard->model->prefix, wanted->name);
    const glim_c_item *item = find_macro(job, name);
    if (!item) {
        name = wanted->old_name;
        item = find_macro(job, name);
    }
    int value = fallback;
    if (glim_c_integer(item, wanted->min, wanted->max, &value)) {
        wanted->place = item->place;
    } else if (item) {
        glim_import_note(job, item->place,
                         "%s is \"%s\", which does not come to a number from %d to %d; it is "
                         "ignored",
                         name, glim_c_spell(job, item->span), wanted->min, wanted->max);
    }
    return value;
}

static void read_pulls(glim_keyboard *keyboard) {
    const bool is_3741 = keyboard->model->is_3741;
    if (keyboard->model->cs_count == 16) { /* QMK's old names for the 3733 were off by one. */
        set(keyboard->job, "PUR_05KR", 2);
        set(keyboard->job, "PUR_3KR", 3);
    }
    setting sw = {"SW_PULLUP", "ISSI_SWPULLUP", 0, 7};
    setting cs = {"CS_PULLDOWN", "ISSI_CSPULLUP", 0, 7};
    const int sw_ohms = pulls[read_setting(keyboard, &sw, is_3741 ? 7 : 0)].ohms;
    const int cs_ohms = pulls[read_setting(keyboard, &cs, is_3741 ? 7 : 0)].ohms;
    keyboard->sw_pull_ohms = is_3741 ? cs_ohms : sw_ohms;
    keyboard->cs_pull_ohms = is_3741 ? sw_ohms : cs_ohms;
    if (is_3741 && sw_ohms != cs_ohms) {
        glim_import_note(keyboard->job, sw.place.file ? sw.place : cs.place,
                         "QMK and glim name the 3741's two pull fields the other way round; they "
                         "are swapped, so that the chip gets the same byte");
    }
}

/* On a 3733 or 3736, naming a frequency says that the chip is the B revision, so no default is. */
static void read_frequency(glim_keyboard *keyboard) {
    setting wanted = {"PWM_FREQUENCY", "ISSI_PWM_FREQUENCY", 0, 15};
    const int code = read_setting(keyboard, &wanted, keyboard->model->is_3741 ? 0 : -1);
    for (const frequency *choice = frequencies_of(keyboard->model); choice->name; choice++) {
        keyboard->pwm_hz = choice->code == code ? choice->hz : keyboard->pwm_hz;
    }
    if (wanted.place.file && !keyboard->pwm_hz) {
        glim_import_note(keyboard->job, wanted.place,
                         "%d is not a code for a PWM frequency; it is ignored", code);
    }
}

/* The 3741's register 00h: SW lines left out in bits 7-4, and the logic level in bit 3. */
static void read_configuration(glim_keyboard *keyboard) {
    const int value =
        read_setting(keyboard, &(setting){"CONFIGURATION", "ISSI_CONFIGURATION", 0, 0x8f}, 1);
    keyboard->rows = value >> 4 ? 9 - (value >> 4) : 0;
    keyboard->high_logic = value & 8;
}

/* Reads a number, or the first of a list, that may be a macro or be in the JSON. */
static bool read_either(const glim_keyboard *keyboard, const char *suffix, const char *key,
                        int *value, glim_place *place) {
    glim_import *job = keyboard->job;
    const char *name =
        glim_import_text(job, "%s_MATRIX_%s", keyboard->feature[0] == 'r' ? "RGB" : "LED", suffix);
    const glim_c_item *item = find_macro(job, name);
    const glim_hjson json = glim_import_setting(keyboard, keyboard->feature, key);
    *place = item ? item->place : glim_hjson_place(json);
    if (item ? glim_c_integer(item->count ? item->items : item, 0, GLIM_IMPORT_MAX_LEDS, value)
             : glim_hjson_integer(cJSON_IsArray(json.node) ? json.node->child : json.node, 0,
                                  GLIM_IMPORT_MAX_LEDS, value)) {
        return true;
    }
    if (item || json.node) {
        glim_import_note(job, *place, "cannot work out %s; it is ignored", item ? name : key);
    }
    return false;
}

/* QMK takes a brightness as CIE lightness. */
static double light_of(int brightness) {
    const double lightness = brightness * 100.0 / 255;
    return lightness > 8 ? pow((lightness + 16) / 116, 3) : lightness / 903.3;
}

static void note_limits(const glim_keyboard *keyboard) {
    glim_place place;
    int value;
    if (read_either(keyboard, "MAXIMUM_BRIGHTNESS", "max_brightness", &value, &place) &&
        value < 255) {
        glim_import_note(
            keyboard->job, place,
            "QMK keeps the brightness to %d of 255, or %.0f %% of full light, but this "
            "board does not; lower its current as much, or give it a max_ma",
            value, 100 * light_of(value));
    }
    if (read_either(keyboard, "LED_COUNT", "led_count", &value, &place) &&
        (size_t)value != keyboard->led_count) {
        glim_import_note(keyboard->job, place, "QMK counts %d LEDs, but %zu are wired", value,
                         keyboard->led_count);
    }
}

static bool is_taken(const glim_keyboard *keyboard, int bus, int address) {
    for (size_t i = 0; i < keyboard->chip_count; i++) {
        if (keyboard->chips[i].bus == bus && keyboard->chips[i].address == address) {
            return true;
        }
    }
    return false;
}

/* Gives the chip the LEDs of its driver among `count`, and returns whether there are any. */
static bool claim_leds(glim_import_led *leds, size_t count, int driver, size_t chip) {
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        if (leds[i].driver == driver) {
            leds[i].chip = chip;
            any = true;
        }
    }
    return any;
}

/* `chip` has its driver's address, or -1, and is added unless nothing needs it. */
static void add_chip(glim_keyboard *keyboard, glim_import_chip chip, bool has_leds) {
    glim_import *job = keyboard->job;
    const bool is_repeat = is_taken(keyboard, chip.bus, chip.address);
    if (!has_leds && (chip.address < 0 || is_repeat || chip.sync != SYNC_MASTER)) {
        if (chip.address >= 0 && !is_repeat) {
            glim_import_note(job, chip.place, "no LED is on this chip, so it is left out");
        }
        return;
    }
    if (chip.address < 0) {
        chip.address = keyboard->model->first_address;
        for (int tries = 1; tries < keyboard->model->address_count; tries++) {
            chip.address += is_taken(keyboard, chip.bus, chip.address);
        }
        glim_import_note(job, keyboard->wiring->place,
                         "the address of driver %d is not known, so 0x%02x stands in for "
                         "%s_I2C_ADDRESS_%d",
                         chip.driver, chip.address, keyboard->model->prefix, chip.driver + 1);
    }
    if (is_taken(keyboard, chip.bus, chip.address)) {
        while (is_taken(keyboard, chip.bus, chip.address)) {
            chip.bus++;
        }
        glim_import_note(job, chip.place.file ? chip.place : keyboard->place,
                         "another chip has this address, so this one is put on bus %d", chip.bus);
    }
    keyboard->chips[keyboard->chip_count++] = chip;
}

/* Returns the number of LEDs on the left half, which is all of them unless the keyboard is split.
 */
static size_t read_split(const glim_keyboard *keyboard) {
    glim_place place;
    int count;
    if (!read_either(keyboard, "SPLIT", "split_count", &count, &place) ||
        (size_t)count >= keyboard->led_count) {
        return keyboard->led_count;
    }
    glim_import_note(keyboard->job, place,
                     "each half has a bus of its own: the LEDs from %d on are put on bus 2", count);
    return (size_t)count;
}

static void read_drivers(glim_keyboard *keyboard) {
    glim_import *job = keyboard->job;
    const glim_import_model *model = keyboard->model;
    glim_import_chip drivers[GLIM_IMPORT_MAX_DRIVERS];
    for (int i = 0; i < GLIM_IMPORT_MAX_DRIVERS; i++) {
        setting sync = {glim_import_text(job, "SYNC_%d", i + 1),
                        glim_import_text(job, "DRIVER_SYNC_%d", i + 1), 0, 2};
        setting address = {glim_import_text(job, "I2C_ADDRESS_%d", i + 1),
                           glim_import_text(job, "DRIVER_ADDR_%d", i + 1), model->first_address,
                           model->first_address + model->address_count - 1};
        drivers[i] = (glim_import_chip){i, .address = read_setting(keyboard, &address, -1)};
        drivers[i].place = address.place;
        drivers[i].sync = model->is_3741 ? 0 : read_setting(keyboard, &sync, 0);
    }
    const size_t bounds[] = {0, read_split(keyboard), keyboard->led_count};
    for (int half = 0; half < 2 && bounds[half] < keyboard->led_count; half++) {
        for (int i = 0; i < GLIM_IMPORT_MAX_DRIVERS; i++) {
            drivers[i].bus = half + 1;
            add_chip(keyboard, drivers[i],
                     claim_leds(keyboard->leds + bounds[half], bounds[half + 1] - bounds[half], i,
                                keyboard->chip_count));
        }
    }
}

void glim_import_read_chips(glim_keyboard *keyboard) {
    glim_c_preprocess(keyboard->job, &keyboard->build, NULL);
    keyboard->current =
        read_setting(keyboard, &(setting){"GLOBAL_CURRENT", "ISSI_GLOBALCURRENT", 1, 255}, 255);
    read_pulls(keyboard);
    read_frequency(keyboard);
    if (keyboard->model->is_3741) {
        read_configuration(keyboard);
    }
    note_limits(keyboard);
    read_drivers(keyboard);
    if (keyboard->chip_count == 0) {
        glim_import_fail(keyboard->job, keyboard->wiring->place,
                         "cannot work out the chip of any LED");
    }
}
