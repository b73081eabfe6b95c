/* Reads each LED's pins, position, flags and key, at QMK's own index. */
#include <ctype.h>
#include <stdlib.h>

#include "engine/import/keyboard.h"

#define NO_LED 255

static glim_import_led *led_at(glim_keyboard *keyboard, long long index, glim_place place) {
    if (index < 0) {
        glim_import_fail(keyboard->job, place, "cannot work out which LED this is");
    }
    if (index >= GLIM_IMPORT_MAX_LEDS) {
        glim_import_fail(keyboard->job, place, "a keyboard may have at most %d LEDs",
                         GLIM_IMPORT_MAX_LEDS);
    }
    while (keyboard->led_count <= (size_t)index) {
        GLIM_IMPORT_APPEND(keyboard->job, keyboard->leds, keyboard->led_count,
                           (glim_import_led){.driver = -1});
    }
    return &keyboard->leds[index];
}

/* Takes a prefix and a number from the text, or returns 0. */
static long take_line(const char **text, const char *prefix) {
    const size_t length = strlen(prefix);
    char *end;
    if (strncmp(*text, prefix, length) != 0 || !isdigit((unsigned char)(*text)[length])) {
        return 0;
    }
    const long line = strtol(*text + length, &end, 10);
    *text = end;
    return line < UINT8_MAX ? line : UINT8_MAX;
}

/* SW5_CS1; or in older trees CS1_SW5, or E_1 with a letter for the SW line. */
static glim_pin pin_named(const char *name) {
    long sw = take_line(&name, "SW");
    long cs = take_line(&name, sw ? "_CS" : "CS");
    if (cs && !sw) {
        sw = take_line(&name, "_SW");
    } else if (!sw && isupper((unsigned char)*name)) {
        sw = *name++ - 'A' + 1;
        cs = take_line(&name, "_");
    }
    return *name ? (glim_pin){0} : (glim_pin){(uint8_t)sw, (uint8_t)cs};
}

/* Older trees number a 3741's second page from B4h, and newer ones from 100h. Where the two
 * overlap, a number could be either of two pins. */
static glim_pin pin_numbered(const glim_import_model *model, int number) {
    const int stride = 16 / model->cs_count;
    if (!model->is_3741) {
        return number % stride || number > 0xff
                   ? (glim_pin){0}
                   : (glim_pin){(uint8_t)(number / 16 + 1), (uint8_t)(number % 16 / stride + 1)};
    }
    if (number >= 0x100 && number < 351) {
        return (glim_pin){0};
    }
    number -= number < 0x100 ? 0 : 0x100 - 180;
    return number < 270
               ? (glim_pin){(uint8_t)(number / 30 + 1), (uint8_t)(number % 30 + 1)}
               : (glim_pin){(uint8_t)((number - 270) / 9 + 1), (uint8_t)((number - 270) % 9 + 31)};
}

static glim_pin read_pin(glim_keyboard *keyboard, const glim_c_item *item, long long led) {
    const glim_import_model *model = keyboard->model;
    glim_c_span span = item->span;
    while (glim_c_is(span, 0, "(") && glim_c_is(span, span.count - 1, ")")) {
        span = glim_c_part(span, 1, span.count - 1);
    }
    glim_pin pin = {0};
    int number;
    if (glim_c_integer(item, 0, 0x1ff, &number)) {
        pin = pin_numbered(model, number);
    } else if (span.count == 1) {
        pin = pin_named(span.tokens[0].word->text);
    }
    if (pin.sw && pin.cs && pin.sw <= model->sw_count && pin.cs <= model->cs_count) {
        return pin;
    }
    glim_import_note(keyboard->job, item->place,
                     "cannot tell which pin of the %s \"%s\" is, so LED %lld goes without it",
                     model->name, glim_c_spell(keyboard->job, item->span), led);
    return (glim_pin){0};
}

static void read_wiring(glim_keyboard *keyboard, const glim_c_item *row) {
    static const char *const rgb_fields[] = {"driver", "r", "g", "b", NULL};
    static const char *const single_fields[] = {"driver", "v", NULL};
    glim_import *job = keyboard->job;
    if (!row->is_list) {
        glim_import_fail(job, row->place,
                         "cannot work out \"%s\", which may stand for any number of LEDs; write "
                         "it out as { driver, red, green, blue }",
                         glim_c_spell(job, row->span));
    }
    glim_import_led *led = led_at(keyboard, row->index, row->place);
    *led = (glim_import_led){row->place, .driver = -1, .is_single = row->count == 2};
    const char *const *fields = led->is_single ? single_fields : rgb_fields;
    if (!glim_c_integer(glim_c_member(row, fields, 0), 0, GLIM_IMPORT_MAX_DRIVERS - 1,
                        &led->driver)) {
        glim_import_note(job, row->place, "cannot tell which chip LED %lld is on, so it stays dark",
                         row->index);
        return;
    }
    for (size_t i = 1; fields[i]; i++) {
        const glim_c_item *pin = glim_c_member(row, fields, i);
        if (pin) {
            led->pins[i - 1] = read_pin(keyboard, pin, row->index);
        } else {
            glim_import_note(job, row->place, "LED %lld has no pin for %s", row->index, fields[i]);
        }
    }
}

static void link_key(glim_keyboard *keyboard, int row, int column, size_t led) {
    keyboard->leds[led].has_key = true;
    GLIM_IMPORT_APPEND(keyboard->job, keyboard->links, keyboard->link_count,
                       (glim_import_link){row, column, led});
}

static void read_c_keys(glim_keyboard *keyboard, const glim_c_item *matrix) {
    const glim_import_cells keys = glim_import_read_matrix(keyboard, matrix);
    for (const glim_import_cell *key = keys.cells; key && key < keys.cells + keys.count; key++) {
        int led;
        if (!glim_c_integer(&key->item, -1, GLIM_IMPORT_MAX_LEDS, &led) ||
            (led >= (int)keyboard->led_count && led != NO_LED)) {
            glim_import_note(keyboard->job, key->item.place,
                             "\"%s\" is none of the LEDs, so the key at row %d, column %d has none",
                             glim_c_spell(keyboard->job, key->item.span), key->row, key->column);
        } else if (led >= 0 && led != NO_LED) {
            link_key(keyboard, key->row, key->column, (size_t)led);
        }
    }
}

static void read_c_config(glim_keyboard *keyboard) {
    static const char *const fields[] = {"matrix_co", "point", "flags", NULL};
    static const char *const axes[] = {"x", "y", NULL};
    glim_import *job = keyboard->job;
    const glim_c_item *matrix = glim_c_member(keyboard->config, fields, 0);
    const glim_c_item *points = glim_c_member(keyboard->config, fields, 1);
    const glim_c_item *flags = glim_c_member(keyboard->config, fields, 2);
    for (size_t i = 0; points && i < points->count; i++) {
        const glim_c_item *point = &points->items[i];
        glim_import_led *led = led_at(keyboard, point->index, point->place);
        led->placed_at = point->place;
        led->has_position = glim_c_integer(glim_c_member(point, axes, 0), 0, 255, &led->x) &&
                            glim_c_integer(glim_c_member(point, axes, 1), 0, 255, &led->y);
    }
    const size_t flag_count = flags ? flags->count : 0;
    for (size_t i = 0; i < flag_count; i++) {
        const glim_c_item *item = &flags->items[i];
        if (!glim_c_integer(item, 0, 255, &led_at(keyboard, item->index, item->place)->flags)) {
            glim_import_note(job, item->place, "cannot work out \"%s\", so LED %lld has no flags",
                             glim_c_spell(job, item->span), item->index);
        }
    }
    if (points && flag_count < points->count) {
        glim_import_note(job, (flags ? flags : keyboard->config)->place,
                         "there are flags for only %zu of %zu LEDs, so the others lack their tags",
                         flag_count, points->count);
    }
    if (matrix) {
        read_c_keys(keyboard, matrix);
    }
}

/* QMK takes 0 for a number that is left out. */
static bool read_byte(glim_hjson entry, const char *key, int *value) {
    const cJSON *node = glim_hjson_member(entry, key).node;
    return !node || glim_hjson_integer(node, 0, 255, value);
}

static void read_json_led(glim_keyboard *keyboard, glim_hjson entry, size_t index) {
    const glim_place place = glim_hjson_place(entry);
    glim_import_led *led = led_at(keyboard, (long long)index, place);
    const cJSON *matrix = glim_hjson_member(entry, "matrix").node;
    int row;
    int column;
    led->placed_at = place;
    led->has_position = cJSON_IsObject(entry.node) && read_byte(entry, "x", &led->x) &&
                        read_byte(entry, "y", &led->y);
    if (!read_byte(entry, "flags", &led->flags)) {
        glim_import_note(keyboard->job, place, "the flags of LED %zu are not from 0 to 255", index);
    }
    if (glim_import_matrix_place(matrix, &row, &column)) {
        link_key(keyboard, row, column, index);
    } else if (matrix) {
        glim_import_note(keyboard->job, place, "cannot tell which key LED %zu belongs to", index);
    }
}

void glim_import_read_leds(glim_keyboard *keyboard) {
    for (size_t i = 0; i < keyboard->wiring->count; i++) {
        read_wiring(keyboard, &keyboard->wiring->items[i]);
    }
    const size_t wired_count = keyboard->led_count;
    if (wired_count == 0) {
        glim_import_fail(keyboard->job, keyboard->wiring->place, "the wiring table is empty");
    }
    /* QMK makes a weak g_led_config from the JSON, so one in C wins. */
    const glim_hjson layout = glim_import_setting(keyboard, keyboard->feature, "layout");
    if (keyboard->config) {
        read_c_config(keyboard);
    } else if (cJSON_IsArray(layout.node)) {
        size_t index = 0;
        for (const cJSON *entry = layout.node->child; entry; entry = entry->next) {
            read_json_led(keyboard, (glim_hjson){entry, layout.file}, index++);
        }
    }
    if (keyboard->led_count > wired_count) {
        glim_import_note(
            keyboard->job, keyboard->wiring->place,
            "the wiring table has %zu of the %zu LEDs; those from %zu on are left out, "
            "and may be of another kind, such as WS2812",
            wired_count, keyboard->led_count, wired_count);
        keyboard->led_count = wired_count;
    }
}
