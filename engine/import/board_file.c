/* Writes the board file. The keyboard's own text goes only into strings and single-line comments.
 */
#include <ctype.h>

#include "engine/import/keyboard.h"

#define COMMENT_WIDTH 94
#define MAX_NAME_BYTES 160

/* Notes have no control characters, and the space after the dashes rules out a long comment. */
static void put_comment(FILE *out, const char *lead, const char *text) {
    for (; *text; lead = "  ") {
        size_t length = strcspn(text, " ");
        while (text[length] && length + 1 + strcspn(text + length + 1, " ") <= COMMENT_WIDTH) {
            length += 1 + strcspn(text + length + 1, " ");
        }
        fprintf(out, "-- %s%.*s\n", lead, (int)length, text);
        text += length + (text[length] == ' ');
    }
}

static void put_string(FILE *out, const char *text) {
    fputc('"', out);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\') {
            fputc('\\', out);
        }
        fputc(*text, out);
    }
    fputc('"', out);
}

static const char *printable(glim_import *job, const char *text) {
    char *copy = glim_import_text(job, "%.*s", MAX_NAME_BYTES, text);
    glim_make_printable(copy);
    return copy;
}

static bool is_among(const char *name, const char *words) {
    const size_t length = strlen(name);
    for (const char *word = words; *word; word += *word == ' ') {
        if (strcspn(word, " ") == length && strncmp(word, name, length) == 0) {
            return true;
        }
        word += strcspn(word, " ");
    }
    return false;
}

static const char *group_of(const char *name) {
    if (!name[1]) {
        return isdigit((unsigned char)*name) ? "numbers" : "letters";
    }
    if (*name == 'f' && !name[1 + strspn(name + 1, "0123456789")]) {
        return "function_keys";
    }
    if (is_among(name, "up down left right")) {
        return "arrows";
    }
    if (is_among(name, "insert delete home end page_up page_down")) {
        return "navigation";
    }
    return strncmp(name, "kp_", 3) == 0 || strcmp(name, "num_lock") == 0 ? "numpad" : NULL;
}

/* LED_FLAG_ALL only keeps an LED in every mode, and says nothing of what it is. */
static void put_tags(FILE *out, const glim_import_led *led) {
    const int flags = led->is_dark || led->flags == GLIM_IMPORT_ALL_FLAGS ? 0 : led->flags;
    const bool is_key = glim_import_is_key(led);
    const char *const tags[] = {
        is_key ? "keys" : NULL,
        !is_key                        ? NULL
        : flags & GLIM_IMPORT_MODIFIER ? "modifiers"
                                       : "alphas",
        led->name ? group_of(led->name) : NULL,
        led->name && is_among(led->name, "w a s d") ? "wasd" : NULL,
        flags & GLIM_IMPORT_UNDERGLOW ? "underglow" : NULL,
        flags & GLIM_IMPORT_INDICATOR ? "indicators" : NULL,
        led->is_dark ? "unused" : NULL,
    };
    size_t count = 0;
    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++) {
        if (tags[i]) {
            fprintf(out, "%s\"%s\"", count++ ? ", " : ", tags = { ", tags[i]);
        }
    }
    fputs(count ? " }" : "", out);
}

static void put_led(FILE *out, const glim_import_led *led, size_t index) {
    const char *channels = led->is_single ? "w" : "rgb";
    fprintf(out, "    --[[%3zu]] { x = %3d, y = %2d, chip = %zu", index, led->x, led->y,
            led->chip + 1);
    for (size_t i = 0; channels[i]; i++) {
        if (led->pins[i].sw) {
            fprintf(out, ", %c = { %2d, %2d }", channels[i], led->pins[i].sw, led->pins[i].cs);
        }
    }
    if (led->name) {
        fputs(", name = ", out);
        put_string(out, led->name);
    }
    put_tags(out, led);
    fputs(led->is_dark ? ", trim = 0 }," : " },", out);
    fprintf(out, "%s%s\n", led->remark ? " -- " : "", led->remark ? led->remark : "");
}

static void put_pull(FILE *out, const char *key, int ohms) {
    if (ohms) {
        fprintf(out, ", %s = %d", key, ohms);
    } else {
        fprintf(out, ", %s = \"none\"", key);
    }
}

static void put_chip(FILE *out, const glim_keyboard *keyboard, const glim_import_chip *chip) {
    static const char *const syncs[] = {"", ", sync = \"master\"", ", sync = \"slave\""};
    fprintf(out, "    { type = \"%s\", address = 0x%02x", keyboard->model->name, chip->address);
    if (chip->bus > 1) {
        fprintf(out, ", bus = %d", chip->bus);
    }
    fprintf(out, "%s,%s\n      current = %d / 255", syncs[chip->sync],
            chip->place.file ? "" : " -- The address is not known.", keyboard->current);
    put_pull(out, "sw_pull", keyboard->sw_pull_ohms);
    put_pull(out, "cs_pull", keyboard->cs_pull_ohms);
    if (keyboard->pwm_hz) {
        fprintf(out, ", pwm_frequency = %d", keyboard->pwm_hz);
    }
    if (keyboard->rows) {
        fprintf(out, ", rows = %d", keyboard->rows);
    }
    fputs(keyboard->high_logic ? ", high_logic = true },\n" : " },\n", out);
}

static void put_heading(FILE *out, const glim_keyboard *keyboard, const char *title) {
    glim_import *job = keyboard->job;
    fprintf(out, "-- %s, imported from QMK's %s\n", title, printable(job, keyboard->name));
    if (keyboard->names_from) {
        fprintf(out, "-- Key names are from %s.\n", printable(job, keyboard->names_from));
    }
    fputs(
        "-- Each LED has its index in QMK before it. Keep that order: the QMK module goes by it.\n"
        "-- QMK does not record the chips' resistor, so figures in mA assume the typical one.\n",
        out);
    fputs(job->note_count ? "--\n-- To check:\n" : "", out);
    for (size_t i = 0; i < job->note_count; i++) {
        put_comment(out, "* ", job->notes[i]);
    }
}

void glim_import_write(const glim_keyboard *keyboard, FILE *out) {
    const char *name =
        cJSON_GetStringValue(glim_import_setting(keyboard, "keyboard_name", NULL).node);
    const char *title = printable(keyboard->job, name && *name ? name : keyboard->name);
    put_heading(out, keyboard, title);
    fputs("\nreturn {\n  title = ", out);
    put_string(out, title);
    fputs(",\n  chips = {\n", out);
    for (size_t i = 0; i < keyboard->chip_count; i++) {
        put_chip(out, keyboard, &keyboard->chips[i]);
    }
    fputs("  },\n  leds = {\n", out);
    for (size_t i = 0; i < keyboard->led_count; i++) {
        put_led(out, &keyboard->leds[i], i);
    }
    fputs("  },\n}\n", out);
}
