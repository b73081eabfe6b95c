#include <string.h>

#include "effects/text_glyphs.h"
#include "engine/media/font.h"
#include "tests/unit/media/screen.h"

SUITE(text);

#define SET(columns, rows, font, ...)                                                              \
    play(grid(columns, rows),                                                                      \
         (glim_layer){&glim_effect_text, GLIM_OPTIONS(__VA_ARGS__), .data = font})

static const char *still_text(const glim_font *font, const char *text) {
    return shown(SET(60, 7, font, {"text", {.text = text}}), 0);
}

static const char *utf8(unsigned code) {
    return code < 0x80 ? text_of("%c", code)
                       : text_of("%c%c", 0xc0 | code >> 6, 0x80 | (code & 63));
}

Test(text, short_text_stands_in_the_middle_and_lets_the_host_sleep) {
    glim_compositor *hi =
        SET(7, 7, &glim_font_5, {"text", {.text = "Hi"}}, {"color", {.color = {1, 0, 0}}});
    assert_shows(shown(hi, 0), "......."
                               ".r.r.r."
                               ".r.r..."
                               ".rrr.r."
                               ".r.r.r."
                               ".r.r.r."
                               ".......");
    cr_assert_eq(glim_compositor_draw(hi, 1)->until, GLIM_NEVER);
}

Test(text, each_character_of_latin_1_has_one_glyph_of_its_own) {
    const glim_font *const fonts[] = {&glim_font_5, &glim_font_7};
    for (size_t f = 0; f < 2; f++) {
        const char *pictures[256] = {[0] = still_text(fonts[f], "\xef\xbf\xbd")};
        for (unsigned code = '!'; code < 256; code++) {
            if ((code >= 0x7f && code <= 0xa0) || code == 0xad) {
                continue;
            }
            pictures[code] = still_text(fonts[f], utf8(code));
            const glim_glyph *glyph = glim_font_find(fonts[f], code);
            cr_assert(glyph && glim_text_width(fonts[f], utf8(code)) == glim_glyph_width(glyph));
            for (unsigned other = 0; other < code; other++) {
                cr_expect(!pictures[other] || strcmp(pictures[other], pictures[code]) != 0,
                          "U+%04X looks like U+%04X in %d rows", code, other, fonts[f]->height);
            }
        }
    }
}

Test(text, a_combining_accent_joins_its_letter) {
    assert_shows(still_text(&glim_font_7, "e\u0301A\u030ac\u0327y\u0308N\u0303\ufe0f"),
                 still_text(&glim_font_7, "éÅçÿÑ"));
    assert_shows(still_text(&glim_font_7, "Y\u0308 \u0300x\u0301"),
                 still_text(&glim_font_7, "Y x"));
}

Test(text, what_the_font_lacks_is_one_box) {
    const char *box = still_text(&glim_font_5, "a\ufffdb");
    assert_shows(still_text(&glim_font_5, "a\U0001F600b"), box);
    assert_shows(still_text(&glim_font_5, "a\xff"
                                          "b"),
                 box);
    glim_error why;
    cr_assert_not(glim_font_covers(&glim_font_5, "aЖ", &why));
    assert_contains(why.text, "U+0416");
}

Test(text, digits_are_equally_wide_so_that_a_clock_stands_still) {
    for (int digit = 1; digit < 10; digit++) {
        cr_assert_eq(glim_text_width(&glim_font_5, text_of("%d", digit)), 3);
        cr_assert_eq(glim_text_width(&glim_font_7, text_of("%d", digit)), 5);
    }
}

Test(text, long_text_passes_through_a_column_at_a_time) {
    /* The top row of "TH" is www.w.w, and the board is two cells wide. */
    glim_compositor *left =
        SET(2, 5, &glim_font_5, {"text", {.text = "TH"}}, {"speed", {.number = 10}});
    assert_shows(timeline(left, 0.1, 12), ".www.w.w..ww");
    cr_assert_float_eq(glim_compositor_draw(left, 1.22)->until, 1.3, 1e-5);
    assert_shows(timeline(SET(2, 5, &glim_font_5, {"text", {.text = "TH"}},
                              {"speed", {.number = 10}}, {"scroll", {.text = "right"}}),
                          0.1, 10),
                 "w.w.www..w");
}

Test(text, smooth_text_glides_between_cells) {
    glim_compositor *bar =
        SET(3, 5, &glim_font_5, {"text", {.text = "|"}}, {"speed", {.number = 1}},
            {"scroll", {.text = "left"}}, {"smooth", {.number = 1}});
    cr_assert_eq(color_at(bar, 0.25, 1), 0x404040);
    cr_assert_eq(color_at(bar, 0.25, 2), 0xbfbfbf);
}

Test(text, it_is_aligned_shifted_and_scaled) {
    assert_shows(
        shown(SET(4, 3, &glim_font_5, {"text", {.text = "."}}, {"align", {.text = "right"}},
                  {"scale", {.number = 2}}, {"x", {.number = -1}}, {"y", {.number = -4}}),
              0),
        ".....ww..ww.");
}

static const char *with_value(const char *text, float value, float decimals) {
    return shown(SET(60, 7, &glim_font_5, {"text", {.text = text}}, {"value", {.number = value}},
                     {"decimals", {.number = decimals}}),
                 0);
}

Test(text, a_value_takes_the_place_of_the_braces) {
    assert_shows(with_value("{}°C", 21.46f, 1), still_text(&glim_font_5, "21.5°C"));
    assert_shows(with_value("{}", -9.996f, 2), still_text(&glim_font_5, "-10.00"));
    assert_shows(with_value("{}{}", -0.2f, 0), still_text(&glim_font_5, "00"));
    assert_shows(with_value("{}", 1e30f, 0), still_text(&glim_font_5, "4000000000"));
}

Test(text, it_follows_a_live_value) {
    const glim_param clock = {"clock", GLIM_TYPE_TEXT, {.text = ""}};
    const glim_layer layer = {&glim_effect_text,
                              GLIM_OPTIONS({"text", .signal = &(glim_signal){0}}),
                              .data = &glim_font_7};
    glim_compositor *show = play_show(grid(60, 7), &(glim_show){&layer, 1, &clock, 1});
    cr_assert_null(strchr(shown(show, 0), 'w'));
    for (int minute = 1; minute < 3; minute++) {
        const char *time = text_of("12:0%d", minute);
        cr_assert_eq(glim_compositor_set_text(show, "clock", time), GLIM_OK);
        assert_shows(shown(show, minute), still_text(&glim_font_7, time));
    }
}

Test(text, the_compiled_fonts_are_those_that_are_drawn_in_assets) {
    for (int rows = 5; rows <= 7; rows += 2) {
        assert_succeeds(shell("cd '%s' && lua5.4 tools/font.lua %d | diff - effects/font_%d.c >&2",
                              TEST_SOURCE_DIR, rows, rows));
    }
}

Test(text, a_bdf_font_sets_its_glyphs_on_one_baseline) {
    char *windows = test_memory(2 * strlen(small_bdf) + 4);
    char *end = stpcpy(windows, "\xef\xbb\xbf");
    for (const char *at = small_bdf; *at; at++) {
        end = stpcpy(end, *at == '\n' ? "\r\n" : (char[]){*at, 0});
    }
    write_text("font.bdf", windows);
    glim_error error;
    glim_font *font = glim_font_load("font.bdf", &error);
    cr_assert(font, "%s", error.text);
    assert_shows(shown(SET(12, 4, font, {"text", {.text = "AgЖ"}}), 0), ".w......w.w."
                                                                        "www..ww..w.."
                                                                        "w.w...w.w.w."
                                                                        ".....w......");
    glim_font_free(font);
}

static const char *bdf_fault(const char *old, const char *new) {
    const char *at = strstr(small_bdf, old);
    write_text("font.bdf",
               text_of("%.*s%s%s", (int)(at - small_bdf), small_bdf, new, at + strlen(old)));
    glim_error error;
    cr_assert_null(glim_font_load("font.bdf", &error));
    return text_of("%s", error.text);
}

Test(text, a_fault_in_a_bdf_font_is_given_with_its_line) {
    assert_contains(bdf_fault("BBX 3 3 0 0", "BBX 3 99999 0 0"),
                    "font.bdf:8: a box's height must be");
    assert_contains(bdf_fault("40\na0\n", "40\n"), "font.bdf:12: expected row 3 of 3");
    assert_contains(bdf_fault("ENCODING 65", "ENCODING"), "font.bdf:15: ENCODING must be");
    assert_contains(bdf_fault("80\nENDCHAR\nENDFONT\n", ""), "ends inside a glyph");
    assert_contains(bdf_fault("STARTFONT", "hello"), "not a BDF font");
    assert_contains(bdf_fault("STARTFONT", "OTTO"), "otf2bdf");
}
