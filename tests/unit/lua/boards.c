#include <string.h>

#include "backends/chips/facts.h"
#include "tests/support/script.h"

SUITE(boards);

static const glim_loaded_board *board_of(const char *text) {
    write_text("board.lua", text);
    return load_board("board.lua");
}

static const char *name_error(const char *name) {
    glim_error error;
    cr_assert_null(glim_board_load(name, NULL, &error), "%s loads", name);
    return text_of("%s", error.text);
}

static const char *board_error(const char *text) {
    write_text("board.lua", text);
    return name_error("board.lua");
}

static const char *with_leds(const char *type, const char *leds) {
    return text_of("return { chips = { { type = '%s' } }, leds = { %s } }", type, leds);
}

static const char *with_option(const char *option) {
    return text_of("return { %s, chips = {}, leds = { { x = 0, y = 0 } } }", option);
}

Test(boards, a_file_gives_chips_wiring_names_tags_and_calibration) {
    const glim_loaded_board *loaded = board_of(
        "#!/usr/bin/env lua\n-- A small pad\nreturn { gamma = 2.5, white = { 1, 0.8, 0.7 },\n"
        "max_ma = 450, chips = { { type = 'IS31FL3733', address = 0x51, current = 1,\n"
        "resistor = 2e4 }, { type = 'is31fl3195', address = 0x54 } }, leds = {\n"
        "{ x = 0, y = 0, chip = 1, r = { 5, 1 }, g = { 4, 1 }, b = { 12 / 2, 1 }, name = 'esc',\n"
        "  tags = { 'keys' } }, { x = 1, y = 0, chip = 1, w = { 1, 1 }, trim = 0.5 },\n"
        "{ x = 9, y = 3, chip = 2, r = 1, g = 2, b = 3, tags = { 'logo', 'KEYS' } } } }");
    const glim_board *board = &loaded->board;
    cr_assert_str_eq(loaded->description, "A small pad");
    cr_assert_str_eq(loaded->title, "board");
    cr_assert(board->chips[0].type == &glim_is31fl3733 && board->chips[0].address == 0x51);
    cr_assert(board->chips[0].current == 1 && board->chips[0].resistor_ohms == 20000);
    cr_assert(board->leds[0].b.sw == 6 && board->leds[0].b.cs == 1);
    cr_assert(board->leds[2].chip == 1 && board->leds[2].g.sw == 1 && board->leds[2].g.cs == 2);
    cr_assert(glim_board_find_led(board, "Esc") == 0 && !board->names[1]);
    cr_assert(board->trims[0].g == 1 && board->trims[1].g == 0.5f && board->trims[2].g == 1);
    cr_assert(board->gamma[2].exponent == 2.5f && board->white.g == 0.8f && board->max_ma == 450);
    cr_assert(board->columns == 10 && board->rows == 4);
    cr_assert(loaded->tag_count == 2 && loaded->tags[0].zone.run_count == 2);
    cr_assert(loaded->tags[0].zone.runs[1].first == 2 && loaded->tags[0].zone.runs[1].count == 1);
}

Test(boards, a_bare_chip_is_a_grid_of_cs_by_sw) {
    const struct {
        const char *name;
        int address, columns, rows;
    } chips[] = {{"is31fl3733", 0x50, 16, 12},
                 {"is31fl3736", 0x50, 8, 12},
                 {"IS31FL3741@0x31", 0x31, 39, 9},
                 {"is31fl3195@85", 0x55, 4, 1},
                 {"is31fl3801", 0x34, 16, 8}};
    for (size_t i = 0; i < sizeof chips / sizeof *chips; i++) {
        const glim_board *board = &load_board(chips[i].name)->board;
        const glim_led *last = &board->leds[board->led_count - 1];
        cr_assert_eq(board->chips[0].address, chips[i].address);
        cr_assert(board->columns == chips[i].columns && board->rows == chips[i].rows);
        cr_assert(last->w.cs == chips[i].columns && last->w.sw == chips[i].rows && !last->r.sw);
        cr_assert(board->leds[1].x == 1 && board->leds[1].w.cs == 2);
    }
}

Test(boards, a_grid_goes_row_by_row_without_chips) {
    const glim_board *board = &load_board("grid:5X3")->board;
    cr_assert(board->led_count == 15 && board->chip_count == 0);
    cr_assert(board->leds[7].x == 2 && board->leds[7].y == 1);
}

Test(boards, a_wrong_name_says_what_would_do) {
    const char *grids[] = {"grid:",
                           "grid:0x4",
                           "grid:4",
                           "grid:4x4x",
                           "grid:-1x4",
                           "grid:4096x4096",
                           "grid:99999999999999999999x1"};
    for (size_t i = 0; i < sizeof grids / sizeof *grids; i++) {
        assert_contains(name_error(grids[i]), "grid:16x8");
    }
    assert_contains(name_error("adafruit13x9"), "did you mean \"adafruit-13x9\"");
    assert_contains(name_error("3741"), "did you mean \"is31fl3741\"");
    assert_contains(name_error("is31fl3741@0x50"), "0x30");
    assert_contains(name_error("is31fl3741@left"), "as a number");
    assert_contains(name_error("no/such.lua"), "no/such.lua");
}

Test(boards, wrong_wiring_names_the_led) {
    const char *cases[][3] = {
        {"is31fl3733", "{ x = 0, y = 0, w = { 1, 1 } }, { x = 1, y = 0, name = 'b', g = { 1, 1 } }",
         "LED 2 (\"b\"): g is on SW1, CS1 of chip 1, which is already the w of LED 1"},
        {"is31fl3733", "{ x = 0, y = 0, r = { 2, 3 }, b = { 2, 3 } }", "already the r of LED 1"},
        {"is31fl3736", "{ x = 0, y = 0, w = { 1, 9 } }", "LED 1: w is on SW1, CS9, but this"},
        {"is31fl3741", "{ x = 0, y = 0, w = { 10, 1 } }", "SW1 to SW9"},
        {"is31fl3195", "{ x = 0, y = 0, w = 5 }", "OUT1 to OUT4"},
        {"is31fl3801", "{ x = 0, y = 0, w = { 9, 1 } }, { x = 1, y = 0, w = { 1, 16 } }", "LED 2"},
        {"is31fl3733", "{ x = 0, y = 0, w = { 0, 1 } }", "LED 1: the SW of w must be a whole"},
        {"is31fl3733", "{ x = 0, y = 0, w = { 1, 1.5 } }", "not 1.5"},
        {"is31fl3733", "{ x = 0, y = 0, w = 3 }", "a pair { SW, CS }"},
        {"is31fl3733", "{ x = 0, y = 0 }", "give it pins"},
        {"is31fl3733", "{ x = 0, y = 0, r = { 1, 1 }, w = { 1, 2 } }", "w alone"},
        {"is31fl3733", "{ x = 0 / 0, y = 0, w = { 1, 1 } }", "x must be a number"},
        {"is31fl3733", "{ x = 0, y = 0, chip = 2, w = { 1, 1 } }", "LED 1: chip must be"},
        {"is31fl3733", "{ x = 0, y = 0, w = { 1, 1 }, tag = 'a' }", "did you mean \"tags\""},
        {"is31fl3733", "[0] = { x = 0, y = 0, w = { 1, 1 } }", "count 1, 2, 3"},
        {"is31fl3733", "", "from 1 to"},
        {"is31fl3734", "{}", "chip 1: "},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *error = board_error(with_leds(cases[i][0], cases[i][1]));
        assert_contains(error, "board.lua");
        assert_contains(error, cases[i][2]);
    }
}

Test(boards, other_mistakes_are_explained) {
    assert_contains(board_error("local x = 1"), "return { chips");
    assert_contains(board_error(with_option("\n\ngama = 2")), "board.lua:3: a board has no option");
    assert_contains(board_error("return { chips = { type = 'is31fl3733' } }"), "braces of its own");
    assert_contains(board_error("local c = { type = 'is31fl3733' } return { chips = { c, c } }"),
                    "chip 2: chip 1 already has the address 0x50");
    assert_contains(board_error("while true do end"), "board.lua:1: too much work");
    assert_contains(board_error("io.open('x')"), "sandbox");
}

Test(boards, a_3801_scans_nine_rows_once_sw9_is_wired) {
    const glim_chip *chip =
        board_of(with_leds("is31fl3801", "{ x = 0, y = 0, w = { 9, 15 } }"))->board.chips;
    cr_assert(glim_chip_rows(chip) == 9 && glim_chip_columns(chip) == 15);
}

Test(boards, gamma_takes_numbers_names_points_and_pairs) {
    const glim_curve *gamma =
        board_of(with_option("gamma = { 2, 'SRGB', { 0, 0.1, 0.5, 1 } }"))->board.gamma;
    cr_assert(gamma[0].exponent == 2 && gamma[1].points == glim_srgb_points);
    cr_assert(gamma[2].point_count == 4 && gamma[2].points[2] == 0.5f);
    gamma = board_of(with_option("gamma = { r = 1, g = 2, b = 3 }"))->board.gamma;
    cr_assert(gamma[1].exponent == 2 && gamma[2].exponent == 3);
    gamma = board_of(with_option("gamma = { 0, 51, 255 }"))->board.gamma;
    cr_assert(gamma[2].point_count == 3 && gamma[2].points[1] == 0.2f);
    gamma = board_of(with_option("gamma = { { 0, 0 }, { 0.5, 0.2 }, { 1, 1 } }"))->board.gamma;
    cr_assert_float_eq(gamma[0].points[(gamma[0].point_count - 1) * 3 / 4], 0.6, 1e-6);
    assert_contains(board_error(with_option("gamma = { 0, 0.5, 0.4, 1 }")), "never fall");
    assert_contains(board_error(with_option("gamma = 'srbg'")), "did you mean \"srgb\"");
    assert_contains(board_error(with_option("gamma = 0")), "gamma must be");
}

Test(boards, cells_follow_the_spacing_in_any_unit) {
    const struct {
        const char *count, *x, *y;
        int columns, rows;
    } layouts[] = {
        {"1", "5", "5", 1, 1},
        {"4", "5", "5", 1, 1},
        {"30", "i * 16.7", "0", 30, 1},
        {"12", "i % 4 * 19.05", "i // 4 * 2.54", 4, 3},
        {"75", "math.floor(i % 15 * 224 / 14.3)", "i // 15 * 16", 15, 5},
        /* A ring of radius 1 whose neighbours are 2 sin(pi / 24) = 0.26 apart */
        {"24", "math.sin(i * math.pi / 12)", "math.cos(i * math.pi / 12)", 9, 9},
        {"30", "i % 10 + i // 10 * 0.25", "i // 10", 11, 3},
        {"16384", "i % 128 / 127", "i // 128 / 127", 128, 128},
    };
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        const glim_board *board =
            &board_of(text_of("local l = {} for i = 0, %s - 1 do l[i + 1] = { x = %s, y = %s } end "
                              "return { chips = {}, leds = l }",
                              layouts[i].count, layouts[i].x, layouts[i].y))
                 ->board;
        cr_expect(board->columns == layouts[i].columns && board->rows == layouts[i].rows,
                  "layout %zu is %dx%d", i, board->columns, board->rows);
    }
}
