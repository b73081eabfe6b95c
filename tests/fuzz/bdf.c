/* The BDF parser, and setting any bytes as text in the font that it gives. */
#include <string.h>

#include "engine/media/font.h"
#include "glim/compositor.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/support/pictures.h"

void fuzz_seeds(void) { fputs(small_bdf, fuzz_new_seed()); }

static void draw(const glim_font *font, const char *text) {
    static const glim_led leds[] = {{0, 0}, {3, 2}, {6, 4}};
    const glim_layer layer = {&glim_effect_text, GLIM_OPTIONS({"text", {.text = text}}),
                              .data = font};
    const glim_compositor_config config = {&(glim_board){.leds = leds, .led_count = 3},
                                           &(glim_show){&layer, 1}, .save_memory = true};
    const size_t size = glim_compositor_size(&config);
    void *memory = malloc(size);
    glim_compositor *compositor;
    fuzz_require(memory && glim_compositor_init(&compositor, &config, memory, size) == GLIM_OK);
    for (int second = 0; second < 3; second++) {
        glim_compositor_draw(compositor, second);
    }
    free(memory);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup((const char *)data, size);
    glim_error error = {0};
    glim_font *font = glim_bdf_parse(text, "input", &error);
    fuzz_require(font || error.text[0]);
    draw(font ? font : &glim_font_5, text);
    glim_font_free(font);
    free(text);
    return 0;
}
