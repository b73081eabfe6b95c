#include "tests/e2e/import/pad.h"

#include <string.h>

void put(const char *name, const char *text) {
    const char *path = text_of(PAD "/%s", name);
    assert_succeeds(shell("mkdir -p '%.*s'", (int)(strrchr(path, '/') - path), path));
    write_text(path, text);
}

void put_pad(int model, const char *source) {
    put("keyboard.json", text_of("{\"rgb_matrix\": {\"driver\": \"is31fl%d\"}}", model));
    put("config.h",
        text_of("#define IS31FL%d_I2C_ADDRESS_1 %s\n", model, model == 3741 ? "0x30" : "0x50"));
    put("pad.c", source);
}

const char *tables(int model, const char *wiring, const char *config) {
    return text_of("const is31fl%d_led_t PROGMEM g_is31fl%d_leds[] = {\n%s\n};\n%s%s%s", model,
                   model, wiring, config ? "led_config_t g_led_config = {" : "",
                   config ? config : "", config ? "};\n" : "");
}

imported import_folder(const char *folder) {
    const outcome result = shell("glim import qmk '%s' -o board.lua", folder);
    assert_succeeds(result);
    const glim_loaded_board *loaded = load_board("board.lua");
    return (imported){loaded, &loaded->board, read_file("board.lua", NULL), result.err};
}

const char *refusal(const char *folder) {
    write_text("kept.lua", "before");
    const outcome result = shell("glim import qmk '%s' -o kept.lua", folder);
    cr_assert(result.status == 1, "exit status %d: %s", result.status, result.err);
    cr_assert_str_eq(read_file("kept.lua", NULL), "before");
    return result.err;
}

static const char *pin_text(glim_pin pin) {
    return pin.sw ? text_of("%d,%d", pin.sw, pin.cs) : "-";
}

const char *wiring_of(imported pad) {
    const char *text = "";
    for (size_t i = 0; i < pad.board->led_count; i++) {
        const glim_led led = pad.board->leds[i];
        text = text_of(
            "%s%s%d:%s", text, i ? "|" : "", led.chip + 1,
            led.w.sw ? text_of("w%s", pin_text(led.w))
                     : text_of("%s %s %s", pin_text(led.r), pin_text(led.g), pin_text(led.b)));
    }
    return text;
}

const char *positions_of(imported pad) {
    const char *text = "";
    for (size_t i = 0; i < pad.board->led_count; i++) {
        text = text_of("%s%s%g,%g", text, i ? " " : "", pad.board->leds[i].x, pad.board->leds[i].y);
    }
    return text;
}

const char *names_of(imported pad) {
    const char *text = "";
    for (size_t i = 0; i < pad.board->led_count; i++) {
        const char *name = pad.board->names ? pad.board->names[i] : NULL;
        text = text_of("%s%s%s", text, i ? " " : "", name ? name : "-");
    }
    return text;
}

const char *tagged(imported pad, const char *tag) {
    const char *text = "";
    for (size_t i = 0; i < pad.loaded->tag_count; i++) {
        const glim_zone zone = pad.loaded->tags[i].zone;
        for (size_t run = 0; strcmp(pad.loaded->tags[i].name, tag) == 0 && run < zone.run_count;
             run++) {
            for (unsigned led = 0; led < zone.runs[run].count; led++) {
                text = text_of("%s%s%u", text, *text ? " " : "", zone.runs[run].first + led);
            }
        }
    }
    return text;
}
