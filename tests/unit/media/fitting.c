#include <math.h>
#include <string.h>

#include "engine/media/resample.h"
#include "tests/unit/media/screen.h"

SUITE(fitting);

static const char *placed(unsigned columns, unsigned rows, glim_placement placement) {
    return shown(play_file("a.png", columns, rows, (glim_clip_options){placement}), 0);
}

#define PLACED(columns, rows, ...) placed(columns, rows, (glim_placement){__VA_ARGS__})

Test(fitting, each_fit_does_what_css_does) {
    write_png("a.png", 4, 2, "rgbwwbgr");
    assert_shows(PLACED(4, 4, GLIM_FIT_CONTAIN), "....rgbwwbgr....");
    assert_shows(PLACED(4, 4, GLIM_FIT_COVER), "ggbbggbbbbggbbgg");
    assert_shows(PLACED(4, 4, GLIM_FIT_STRETCH), "rgbwrgbwwbgrwbgr");
    assert_shows(PLACED(2, 4, GLIM_FIT_NONE), "..gbbg..");
}

Test(fitting, by_default_pixel_art_is_enlarged_only_by_whole_factors) {
    write_png("a.png", 4, 1, "rgbw");
    assert_shows(PLACED(5, 2, GLIM_FIT_AUTO), "rgbw......");
    assert_shows(PLACED(9, 2, GLIM_FIT_AUTO), "rrggbbww.rrggbbww.");
}

Test(fitting, rotating_by_90_degrees_shows_all_four_corners) {
    write_png("a.png", 4, 2, "rmmgbmmw");
    assert_shows(PLACED(2, 4, .quarter_turns = 1), "brmmmmwg");
    assert_shows(PLACED(4, 2, .quarter_turns = 2), "wmmbgmmr");
    assert_shows(PLACED(4, 4, .quarter_turns = 3), ".gw..mm..mm..rb.");
}

Test(fitting, a_flip_follows_the_rotation) {
    write_png("a.png", 2, 2, "rgbw");
    assert_shows(PLACED(2, 2, .flip = GLIM_FLIP_HORIZONTAL), "grwb");
    assert_shows(PLACED(2, 2, .flip = GLIM_FLIP_VERTICAL), "bwrg");
    assert_shows(PLACED(2, 2, .quarter_turns = 1, .flip = GLIM_FLIP_HORIZONTAL), "rbgw");
}

Test(fitting, a_picture_is_aligned_and_shifted_on_whole_cells) {
    write_png("a.png", 2, 1, "rg");
    assert_shows(PLACED(5, 1, GLIM_FIT_CONTAIN), ".rg..");
    assert_shows(PLACED(3, 2, GLIM_FIT_NONE, .align_x = 1, .align_y = 1), "....rg");
    assert_shows(PLACED(3, 2, GLIM_FIT_NONE, .align_x = -1, .x = -1, .y = 1), "...g..");
}

static const char *zoomed(const char *pixels, unsigned width, unsigned height, unsigned zoom) {
    char *large = test_memory((size_t)width * height * zoom * zoom + 1);
    for (unsigned i = 0; i < width * height * zoom * zoom; i++) {
        large[i] = pixels[i / (width * zoom) / zoom * width + i % (width * zoom) / zoom];
    }
    return large;
}

Test(fitting, pixel_art_stays_exact_at_whole_multiples_both_ways) {
    uint64_t seed = 5;
    for (int round = 0; round < 60; round++) {
        const unsigned width = 1 + random_below(&seed, 14);
        const unsigned height = 1 + random_below(&seed, 10);
        const unsigned zoom = 1 + random_below(&seed, 7);
        const glim_fit fit = (glim_fit)random_below(&seed, 3);
        char *art = test_memory((size_t)width * height + 1);
        for (unsigned i = 0; i < width * height; i++) {
            art[i] = "rgbwym."[random_below(&seed, 7)];
        }
        const char *large = zoomed(art, width, height, zoom);
        write_png("a.png", width, height, art);
        assert_shows(PLACED(width * zoom, height * zoom, fit), large);
        write_png("a.png", width * zoom, height * zoom, large);
        assert_shows(PLACED(width, height, fit), art);
    }
}

Test(fitting, a_strip_longer_than_any_simulation_stays_exact) {
    const glim_board *board = grid(65535, 1);
    WRITE_GIF("a.gif", 65535, 1, 0, {"rgbwy", 65535, 1});
    const char *letters = shown(play(board, (glim_layer){.effect = &glim_effect_image,
                                                         .data = load("a.gif", board, AS_IT_IS)}),
                                0);
    size_t wrong = 0;
    for (size_t i = 0; i < 65535; i++) {
        wrong += letters[i] != "rgbwy"[i % 5];
    }
    cr_assert_eq(wrong, 0);
}

Test(fitting, averaging_an_even_grey_gives_that_grey_back) {
    glim_light_table light;
    glim_light_table_init(&light);
    const glim_targets one = {&(glim_point){0.5, 0.5}, 1, 1};
    for (int grey = 0; grey < 256; grey++) {
        uint8_t pixels[9], rgba[4];
        memset(pixels, grey, sizeof pixels);
        const glim_bitmap picture = glim_bitmap_of(pixels, 3, 3, 1);
        glim_resample(&picture, (glim_rectangle){-0.1, -0.2, 1.3, 1.4}, &one, &light, rgba);
        cr_assert(rgba[0] == grey && rgba[2] == grey && rgba[3] == 255, "%d became %d", grey,
                  rgba[0]);
    }
}

static unsigned shrunk(unsigned width, unsigned height, const char *pixels, unsigned columns) {
    write_png("a.png", width, height, pixels);
    return color_at(play_file("a.png", columns, 1, (glim_clip_options){{GLIM_FIT_STRETCH}}), 0, 0);
}

Test(fitting, shrinking_averages_light_and_not_values) {
    cr_assert_eq(shrunk(2, 2, "wkkw", 1), 0xbcbcbc); /* sRGB of 1/2 is 187.5. */
    cr_assert_eq(shrunk(3, 1, "rbk", 2), 0xd5009c);  /* sRGB of 2/3 is 213.2, and of 1/3, 156.2. */
}

Test(fitting, transparent_pixels_lend_no_colour_to_the_average) {
    cr_assert_eq(shrunk(2, 1, "r.", 1), 0x800000);
}

static const char *on_leds(const glim_led *leds, size_t count, uint16_t cells, glim_fit fit) {
    const glim_board board = {.leds = leds, .led_count = count, .columns = cells, .rows = cells};
    const glim_image *image = load("a.png", &board, (glim_clip_options){{fit}});
    return shown(play(&board, (glim_layer){.effect = &glim_effect_image, .data = image}), 0);
}

Test(fitting, a_ring_shows_the_part_of_the_picture_that_each_led_lies_on) {
    write_png("a.png", 100, 100, zoomed("rgbw", 2, 2, 50));
    glim_led ring[12];
    for (int i = 0; i < 12; i++) {
        const float angle = ((float)i + 0.5f) * GLIM_TAU / 12;
        ring[i] = (glim_led){30 * cosf(angle), 30 * sinf(angle)};
    }
    assert_shows(on_leds(ring, 12, 0, GLIM_FIT_CONTAIN), "wwwbbbrrrggg");
}

Test(fitting, leds_placed_in_millimetres_each_average_their_whole_share) {
    write_png("a.png", 8, 2, "wkwkrrrr");
    const glim_led strip[] = {{0, 0}, {19, 0}};
    assert_shows(on_leds(strip, 2, 0, GLIM_FIT_STRETCH), "?r");
}

Test(fitting, a_staggered_key_mixes_the_two_halves_that_it_straddles) {
    write_png("a.png", 4, 4, "wwkk");
    const glim_board keys = {.leds = (glim_led[]){{0, 0}, {1, 0}, {0.5f, 1}}, .led_count = 3};
    glim_compositor *lit = play(
        &keys, (glim_layer){.effect = &glim_effect_image, .data = load("a.png", &keys, AS_IT_IS)});
    assert_shows(shown(lit, 0), "w.?");
    cr_assert_eq(color_at(lit, 0, 2), 0xbcbcbc);
}

Test(fitting, a_square_stays_square_where_cells_are_not) {
    write_png("a.png", 1, 1, "r");
    glim_led leds[16];
    for (int i = 0; i < 16; i++) {
        leds[i] = (glim_led){(float)(i & 3), (float)(i >> 2) * 2};
    }
    assert_shows(on_leds(leds, 16, 4, GLIM_FIT_CONTAIN), "....rrrrrrrr....");
}
