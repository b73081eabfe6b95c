/* QMK's tables may hold LEDs that are nowhere, or that share pins. A board may not, and yet every
 * LED has to keep its index. */
#include "engine/import/keyboard.h"

#define NOWHERE 255
#define MAX_SW 12
#define MAX_CS 39
#define STAND_IN_COLUMNS 16
#define STAND_IN_PITCH 14

typedef struct pin_owners {
    uint16_t of[2 * GLIM_IMPORT_MAX_DRIVERS][MAX_SW][MAX_CS]; /* 1 + an LED's index, or 0 */
} pin_owners;

static bool is_placeholder(const glim_import_led *led) {
    return led->has_position && led->x == NOWHERE && led->y == NOWHERE;
}

static bool is_unplaced(const glim_import_led *led) {
    return led->placed_at.file && !led->has_position;
}

static bool is_unlisted(const glim_import_led *led) { return !led->placed_at.file; }

static bool is_unwired(const glim_import_led *led) { return !led->wired_at.file; }

void glim_import_note_leds(const glim_keyboard *keyboard, bool (*concerns)(const glim_import_led *),
                           const char *cause) {
    const glim_import_led *leds = keyboard->leds;
    const char *list = "";
    glim_place place = keyboard->wiring->place;
    size_t count = 0;
    for (size_t first = 0, end; first < keyboard->led_count; first = end + 1) {
        for (end = first; end < keyboard->led_count && concerns(&leds[end]);) {
            end++;
        }
        if (end > first && strlen(list) < sizeof(glim_error)) {
            place = count == 0 && leds[first].placed_at.file ? leds[first].placed_at : place;
            list = glim_import_text(keyboard->job, "%s%s%zu", list, count ? ", " : "", first);
            list =
                end - first > 1 ? glim_import_text(keyboard->job, "%s-%zu", list, end - 1) : list;
            count += end - first;
        }
    }
    if (count > 0) {
        glim_import_note(keyboard->job, place, "%s: LED%s %s", cause, count > 1 ? "s" : "", list);
    }
}

/* An LED that is nowhere joins the one before it, so that it stretches no side of the board. */
static void settle_positions(glim_keyboard *keyboard) {
    const glim_import_led *neighbour = NULL;
    for (size_t i = keyboard->led_count; i-- > 0;) {
        const glim_import_led *led = &keyboard->leds[i];
        neighbour = led->has_position && !is_placeholder(led) ? led : neighbour;
    }
    if (neighbour) {
        glim_import_note_leds(keyboard, is_placeholder,
                              "255, 255 is no position; these take that of another LED, and stay "
                              "dark unless they are on a key or are indicators");
        glim_import_note_leds(keyboard, is_unplaced,
                              "cannot work out these positions, so they take that of another LED");
        glim_import_note_leds(keyboard, is_unlisted,
                              "no position is given for these, so they take that of another LED");
    } else {
        glim_import_note(keyboard->job,
                         keyboard->config ? keyboard->config->place : keyboard->place,
                         "neither g_led_config nor the JSON's %s.layout gives positions, so the "
                         "LEDs are set out in rows of %d",
                         keyboard->feature, STAND_IN_COLUMNS);
    }
    for (size_t i = 0; i < keyboard->led_count; i++) {
        glim_import_led *led = &keyboard->leds[i];
        if (led->has_position && !is_placeholder(led)) {
            neighbour = led;
            continue;
        }
        led->is_dark =
            is_placeholder(led) && !led->has_key && !(led->flags & GLIM_IMPORT_INDICATOR);
        led->remark = led->is_dark ? "a placeholder" : "its position is not known";
        led->x = neighbour ? neighbour->x : (int)i % STAND_IN_COLUMNS * STAND_IN_PITCH;
        led->y = neighbour ? neighbour->y : (int)i / STAND_IN_COLUMNS * STAND_IN_PITCH;
    }
}

static uint16_t *owner_of(pin_owners *owners, size_t chip, glim_pin pin) {
    return &owners->of[chip][pin.sw - 1][pin.cs - 1];
}

static void claim_pins(glim_keyboard *keyboard, pin_owners *owners, size_t index) {
    glim_import_led *led = &keyboard->leds[index];
    bool noted = led->is_dark;
    for (glim_pin *pin = led->pins; pin < led->pins + 3; pin++) {
        uint16_t *owner = pin->sw ? owner_of(owners, led->chip, *pin) : NULL;
        if (!owner) {
            continue;
        }
        if (keyboard->rows && pin->sw > keyboard->rows) {
            glim_import_note(keyboard->job, led->wired_at,
                             "the chip is set not to scan SW%d, so LED %zu goes without that pin",
                             pin->sw, index);
        } else if (!*owner) {
            *owner = (uint16_t)(index + 1);
            continue;
        } else if (!noted) {
            noted = true;
            glim_import_note(keyboard->job, led->wired_at,
                             "SW%d, CS%d already belongs to LED %d, so LED %zu goes without the "
                             "pins that it shares",
                             pin->sw, pin->cs, *owner - 1, index);
        }
        *pin = (glim_pin){0};
    }
}

static bool lend_pin(const glim_keyboard *keyboard, pin_owners *owners, glim_import_led *led) {
    const int sw_count = keyboard->rows ? keyboard->rows : keyboard->model->sw_count;
    const int cs_count = keyboard->model->cs_count;
    for (size_t i = 0; i < keyboard->chip_count; i++) {
        const size_t chip = (led->chip + i) % keyboard->chip_count;
        for (int slot = sw_count * cs_count; slot-- > 0;) {
            const glim_pin pin = {(uint8_t)(slot / cs_count + 1), (uint8_t)(slot % cs_count + 1)};
            if (!*owner_of(owners, chip, pin)) {
                *owner_of(owners, chip, pin) = UINT16_MAX;
                led->chip = chip;
                led->pins[0] = pin;
                led->is_single = led->is_dark = true;
                led->remark = "not wired: a spare pin keeps its index";
                return true;
            }
        }
    }
    return false;
}

/* One pin for all three colours is how QMK's RGB tables hold a single-colour LED. */
static void merge_channels(glim_import_led *led) {
    if (!led->is_single && memcmp(led->pins, led->pins + 1, 2 * sizeof(glim_pin)) == 0) {
        led->is_single = true;
        led->pins[1] = led->pins[2] = (glim_pin){0};
    }
}

void glim_import_settle_leds(glim_keyboard *keyboard) {
    settle_positions(keyboard);
    glim_import_note_leds(keyboard, is_unwired, "the wiring table skips these, so they stay dark");
    pin_owners *owners = glim_import_take(keyboard->job, 1, sizeof *owners);
    for (size_t i = 0; i < keyboard->led_count; i++) {
        merge_channels(&keyboard->leds[i]);
    }
    /* Rows that only fill the table, such as { 0, 0, 0, 0 }, must not take a real LED's pins. */
    for (int rank = 0; rank < 3; rank++) {
        for (size_t i = 0; i < keyboard->led_count; i++) {
            glim_import_led *led = &keyboard->leds[i];
            if (rank == (led->is_dark ? 2 : led->is_single)) {
                claim_pins(keyboard, owners, i);
            }
        }
    }
    for (size_t i = 0; i < keyboard->led_count; i++) {
        glim_import_led *led = &keyboard->leds[i];
        if (!led->pins[0].sw && !led->pins[1].sw && !led->pins[2].sw &&
            !lend_pin(keyboard, owners, led)) {
            glim_import_fail(keyboard->job,
                             is_unwired(led) ? keyboard->wiring->place : led->wired_at,
                             "LED %zu has no pin, and the chips have none to spare", i);
        }
    }
}
