/* The preprocessor and the expressions. */
#include <string.h>

#include "tests/e2e/import/pad.h"

SUITE(sources);

static const char *repeated(const char *part, size_t count) {
    char *text = test_memory(strlen(part) * count + 1);
    for (char *end = text; count > 0; count--) {
        end = stpcpy(end, part);
    }
    return text;
}

Test(sources, conditions_comments_includes_and_macros_are_followed) {
    put_pad(3733,
            "#include \"quantum.h\"\n#include <stdint.h>\n#include \"pins.h\"\n"
            "#if 0\nit's prose\n#elif defined(RGB_MATRIX_ENABLE) || defined(OTHER)\n"
            "extern const is31_led g_is31_leds[];\n"
            "const is31_led g_is31_leds[COUNT] = {\n"
            "  KEY(1), // KEY(2), \\\n KEY(3),\n"
            "  /* KEY(4), */ LIST(KEY(FIVE), KEY(6)),\n"
            "#  if VARIANT == 2 && !defined NKRO_ENABLE\n  KEY(7),\n#  else\n  KEY(8),\n#  endif\n"
            "#  ifdef KEYBOARD_acme_pad\n#include \"more.inc\"\n#  endif\n"
            "};\n#else\n#error\n#endif\n");
    put("../pins.h",
        "#ifndef PINS_H\n#define PINS_H\n#define FIVE 5\n#define LIST(...) __VA_ARGS__\n"
        "#define PIN(sw, cs) sw ## _ ## cs\n#define KEY(n) \\\n { 0, PIN(A, n) }\n#endif");
    put("more.inc", "KEY(9)");
    put("rules.mk", "NKRO_ENABLE = no # off\nOPT_DEFS += -DUNUSED \\\n  -DVARIANT=2\n");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:w1,1|1:w1,5|1:w1,6|1:w1,7|1:w1,9");
    cr_assert(!strstr(pad.notes, "pad.c"), "%s", pad.notes);
}

Test(sources, a_condition_on_an_unknown_name_is_noted_only_where_it_matters) {
    put_pad(3733, text_of("#ifdef VIA_ENABLE\nint other;\n#endif\n%s",
                          tables(3733,
                                 "{0, A_1},\n#ifdef ISO\n{0, A_2},\n#endif\n{0, LAST},\n"
                                 "#if VERSION(1) > 2\n{0, A_5},\n#endif\n#include \"gone.inc\"\n"
                                 "{0, A_6}\n#include \"lost.inc\"",
                                 NULL)));
    put("post_config.h", "#if REVISION > 1\n#define LAST A_4\n#else\n#define LAST A_3\n#endif\n"
                         "#ifdef DIM\n#define IS31FL3733_GLOBAL_CURRENT 9\n#endif\n");
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:w1,1|1:w1,3|1:w1,6");
    assert_contains(pad.notes, "pad.c:6: the keyboard does not define ISO");
    assert_contains(pad.notes, "pad.c:10: cannot work out \"VERSION(1) > 2\"");
    assert_contains(pad.notes, "pad.c:13: \"gone.inc\" was not found");
    assert_contains(pad.notes, "pad.c:15: \"lost.inc\" was not found");
    assert_contains(pad.notes, "post_config.h:1: the keyboard does not define REVISION");
    assert_contains(pad.notes, "post_config.h:6: the keyboard does not define DIM");
    cr_assert(!strstr(pad.notes, "VIA_ENABLE"));
}

Test(sources, a_table_that_an_unknown_name_rules_out_is_pointed_to) {
    const char *wiring = tables(3733, "{0, A_1}", NULL);
    put_pad(3733, text_of("\n#ifdef LIGHTS\n%s#endif\n", wiring));
    assert_contains(refusal(PAD), "pad.c:2: the keyboard does not define LIGHTS");
    put("pad.c", text_of("#if ISO\nled_config_t g_led_config = {};\n#endif\n%s", wiring));
    assert_contains(import_folder(PAD).notes, "pad.c:1: the keyboard does not define ISO");
}

/* The compiler of this test works out the expected values. */
#pragma GCC diagnostic ignored "-Wparentheses"
#define CASE(expression)                                                                           \
    { #expression, (int)(expression) }

Test(sources, expressions_come_to_what_a_compiler_makes_of_them) {
    static const struct {
        const char *text;
        int value;
    } cases[] = {
        CASE(224 / 14 * 3),      CASE(15 * 1.5 / 2),
        CASE(7 - 2 - 1),         CASE(1 + 2 << 3),
        CASE(200 >> 2 | 5 & 6),  CASE(3 ^ 9 % 5),
        CASE(-7 / 2 + 10),       CASE(-7 % 4 + 10),
        CASE(~0 & 0x1fU),        CASE(017 + 1e1),
        CASE(2 < 3 == 1),        CASE((2 >= 3) + (2 <= 2) + (4 > 4) + (1 != 2)),
        CASE(0 ? 1 : 2 ? 3 : 4), CASE((1 ? 3 : .5f) / 2 * 4),
        CASE(!5 || 2 && +3),     CASE((uint8_t)300 + (int)2.9 + (float)1 / 2 * 4),
    };
    const char *wiring = "";
    const char *points = "";
    const char *expected = "";
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        wiring = text_of("%s{0, %zu},", wiring, i);
        points = text_of("%s{%s, 0},", points, cases[i].text);
        expected = text_of("%s%s%d,0", expected, i ? " " : "", cases[i].value);
    }
    put_pad(3733, tables(3733, wiring, text_of(".point = {%s}", points)));
    cr_assert_str_eq(positions_of(import_folder(PAD)), expected);
}

Test(sources, what_has_no_value_is_no_position) {
    put_pad(3733, tables(3733, "{0, 0}, {0, 1}, {0, 2}, {0, 3}, {0, 4}, {0, 5}",
                         text_of("{}, {{1, 1}, {1 / 0, 0}, {1 << 64, 0}, {256, 0}, {SELF, 0}, "
                                 "{%s1, 0}}",
                                 repeated("- ", 100000))));
    put("post_config.h", "#define SELF (SELF + 1)\n");
    assert_contains(import_folder(PAD).notes, "of another LED: LEDs 1-5");
}

Test(sources, a_strong_table_wins_over_a_weak_one_and_over_the_json) {
    put_pad(3733, "led_config_t g_led_config = {{}, {{3, 3}}, {0}};");
    put("../acme.c", text_of("%s__attribute__((weak)) led_config_t g_led_config = {{}, {{2, 2}}};",
                             tables(3733, "{0, A_1}", NULL)));
    put("../info.json", "{\"rgb_matrix\": {\"layout\": [{\"x\": 1, \"y\": 1}]}}");
    cr_assert_str_eq(positions_of(import_folder(PAD)), "3,3");
}

Test(sources, a_file_that_rules_mk_lists_is_read_and_another_is_owned_up_to) {
    put_pad(3733, "");
    put("lights.c", tables(3733, "{0, A_1}", NULL));
    assert_contains(import_folder(PAD).notes,
                    "lights.c:1: this wiring table is used as there is no");
    put("rules.mk", "SRC += lights.c\n");
    cr_assert(!strstr(import_folder(PAD).notes, "lights.c"));
}

Test(sources, nothing_outside_the_keyboards_is_read) {
    put_pad(3733, text_of("#include \"drivers/pins.h\"\n%s", tables(3733, "{0, A_1}", NULL)));
    put("../../../drivers/pins.h", "#define A_1 0x11\n");
    assert_succeeds(shell("ln -s ../../../drivers/pins.h " PAD "/post_config.h"));
    const imported pad = import_folder(PAD);
    cr_assert_str_eq(wiring_of(pad), "1:w1,1");
    assert_contains(pad.notes, "post_config.h: this links to a file outside keyboards/");
}

Test(sources, broken_and_endless_files_are_refused_with_their_place) {
    const char *doubling = "#define M0 x x\n";
    for (int i = 1; i < 60; i++) {
        doubling = text_of("%s#define M%d M%d M%d\n", doubling, i, i - 1, i - 1);
    }
    const char *const cases[][2] = {
        {"\n/* open", "pad.c:2: this comment has no end"},
        {"\n#if 1\n", "pad.c:2: this condition has no #endif"},
        {"\n#endif\n", "pad.c:2: this #endif has no #if"},
        {"#ifdef\n#endif", "pad.c:1: this condition is empty"},
        {"#define F(x) x\nF(1", "pad.c:2: F( has no closing bracket"},
        {"int g_is31_leds[] = {{0, A_1},", "pad.c:1: g_is31_leds has no closing brace"},
        {"#include \"pad.c\"", "include itself?"},
        {text_of("%sM59", doubling), "pad.c:61: the keyboard's files, includes and macros come to"},
        {repeated("#if 1\n", 100), "pad.c:65: conditions are nested"},
        {text_of("#define F(x) x\n%s1%s", repeated("F(", 99), repeated(")", 99)),
         "calls are nested"},
        {tables(3733, text_of("%s%s", repeated("{", 9999), repeated("}", 9999)), NULL),
         "braces are nested"},
        {tables(3733, "[4096] = {0, A_1}", NULL), "at most 4096 LEDs"},
        {tables(3733, "[WHICH] = {0, A_1}", NULL), "pad.c:2: cannot work out which LED"},
        {tables(3733, "[192] = {0, A_1}", NULL), "the chips have none to spare"},
        {tables(3733, "{7, A_1}", NULL), "cannot work out the chip of any LED"},
        {tables(3733, "", NULL), "the wiring table is empty"},
        {repeated("        ", 1 << 18), "larger than the limit of 1 MB"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        put_pad(3733, cases[i][0]);
        assert_contains(refusal(PAD), cases[i][1]);
    }
}
