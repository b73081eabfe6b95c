/* The expected pins come from the makers' libraries and guides, and the limits from the datasheets.
 */
#include <stdlib.h>
#include <string.h>

#include "backends/chips/facts.h"
#include "backends/linux/keys.h"
#include "engine/host/bundled.h"
#include "tests/support/script.h"

SUITE(bundled_boards);

static const glim_led *led_at(const glim_board *board, float x, float y) {
    for (size_t i = 0; i < board->led_count; i++) {
        if (board->leds[i].x == x && board->leds[i].y == y) {
            return &board->leds[i];
        }
    }
    return NULL;
}

static const glim_led *led_named(const glim_board *board, const char *name) {
    const long index = glim_board_find_led(board, name);
    cr_assert(index >= 0, "no LED is called %s", name);
    return &board->leds[index];
}

static void assert_wired(const glim_led *led, int sw, int r, int g, int b) {
    cr_assert(led && led->r.sw == sw && led->g.sw == sw && led->b.sw == sw);
    cr_assert(led->r.cs == r && led->g.cs == g && led->b.cs == b, "CS %d, %d, %d at %g, %g",
              led->r.cs, led->g.cs, led->b.cs, led->x, led->y);
}

static void assert_dot(const glim_led *led, int sw, int cs) {
    cr_assert(led->w.sw == sw && led->w.cs == cs, "SW%d, CS%d", led->w.sw, led->w.cs);
}

static size_t tagged(const glim_loaded_board *loaded, const char *name) {
    size_t count = 0;
    for (const glim_tag *tag = loaded->tags; tag < loaded->tags + loaded->tag_count; tag++) {
        for (size_t i = 0; i < tag->zone.run_count && strcmp(tag->name, name) == 0; i++) {
            count += tag->zone.runs[i].count;
        }
    }
    return count;
}

Test(bundled_boards, the_13x9_has_both_colour_orders) {
    const glim_board *board = &load_board("adafruit-13x9")->board;
    cr_assert(board->led_count == 117 && board->columns == 13 && board->rows == 9);
    assert_wired(led_at(board, 0, 0), 9, 3, 2, 1);
    assert_wired(led_at(board, 1, 1), 6, 5, 4, 6);
    assert_wired(led_at(board, 10, 6), 1, 33, 32, 31);
    assert_wired(led_at(board, 12, 8), 7, 38, 37, 39);
    board = &load_board("Adafruit-13x9-RBG")->board;
    assert_wired(led_at(board, 0, 0), 9, 1, 3, 2);
    assert_wired(led_at(board, 1, 7), 8, 6, 5, 4);
    assert_wired(led_at(board, 12, 8), 7, 39, 38, 37);
}

Test(bundled_boards, the_eyelights_rings_share_leds_with_the_matrix) {
    const glim_loaded_board *loaded = load_board("adafruit-eyelights");
    const glim_board *board = &loaded->board;
    cr_assert(board->led_count == 116 && tagged(loaded, "matrix") == 86);
    cr_assert(tagged(loaded, "left_ring") == 24 && tagged(loaded, "right_ring") == 24);
    cr_assert(!led_at(board, 0, 0) && !led_at(board, 17, 0) && !led_at(board, 8, 4) &&
              !led_at(board, 9, 4));
    assert_wired(led_at(board, 1, 0), 8, 7, 6, 8);
    assert_wired(led_at(board, 7, 4), 9, 4, 3, 5);
    assert_wired(led_at(board, 10, 4), 9, 38, 23, 37);
    assert_wired(led_at(board, 17, 3), 1, 25, 26, 24);
    assert_wired(led_named(board, "left_0"), 8, 2, 1, 39);
    assert_wired(led_named(board, "left_16"), 1, 19, 18, 20);
    assert_wired(led_named(board, "right_8"), 1, 22, 27, 21);
    assert_wired(led_named(board, "right_23"), 3, 2, 1, 39);
    cr_assert(led_named(board, "left_18") == led_at(board, 0, 3));
    board = &load_board("adafruit-eyelights-matrix")->board;
    cr_assert(board->led_count == 86 && board->columns == 18 && board->rows == 5);
}

Test(bundled_boards, the_evaluation_boards_match_their_guides) {
    const glim_board *board = &load_board("evaluation-3741")->board;
    assert_wired(led_at(board, 0, 0), 1, 39, 38, 37);
    assert_wired(led_at(board, 8, 12), 9, 3, 2, 1);
    board = &load_board("evaluation-3736")->board;
    assert_dot(led_at(board, 0, 0), 12, 1);
    assert_dot(led_at(board, 7, 11), 1, 8);
}

Test(bundled_boards, the_9x34_borrows_spare_lines_for_one_column) {
    const glim_board *board = &load_board("matrix-9x34")->board;
    cr_assert(board->led_count == 306 && board->columns == 9 && board->rows == 34);
    assert_dot(led_at(board, 8, 0), 1, 1);
    assert_dot(led_at(board, 1, 33), 8, 34);
    assert_dot(led_at(board, 0, 4), 1, 35);
    assert_dot(led_at(board, 0, 8), 2, 39);
    assert_dot(led_at(board, 0, 10), 3, 36);
    assert_dot(led_at(board, 0, 33), 8, 35);
}

Test(bundled_boards, the_keyboard_names_its_keys_as_input_devices_do) {
    const glim_loaded_board *loaded = load_board("tkl");
    const glim_board *board = &loaded->board;
    cr_assert(tagged(loaded, "keys") == 87 && tagged(loaded, "logo") == 3 &&
              board->chip_count == 2);
    cr_assert(tagged(loaded, "letters") == 26 && tagged(loaded, "function_keys") == 12);
    cr_assert(tagged(loaded, "wasd") == 4 && tagged(loaded, "arrows") == 4);
    cr_assert(tagged(loaded, "alphas") == 48 && tagged(loaded, "modifiers") == 39);
    cr_assert(tagged(loaded, "navigation") == 6 && board->columns == 18 && board->rows == 6);
    cr_assert(led_named(board, "a")->x == 2.25f && led_named(board, "space")->x == 6.875f);
    size_t known = 0;
    for (unsigned code = 0; code < 128; code++) {
        known += glim_key_name(code) && glim_board_find_led(board, glim_key_name(code)) >= 0;
    }
    cr_assert_geq(known, 87);
}

Test(bundled_boards, each_is_described_and_stays_within_its_chips_rating) {
    const char **names = glim_bundled_names("assets/boards", ".lua");
    test_defer(free, names);
    size_t count = 0;
    for (; names[count]; count++) {
        const glim_loaded_board *loaded = load_board(names[count]);
        cr_assert(strlen(loaded->description) > 20, "%s", names[count]);
        for (size_t i = 0; i < loaded->board.chip_count; i++) {
            const glim_chip *chip = &loaded->board.chips[i];
            const glim_chip_facts *facts = glim_chip_facts_of(chip->type);
            const double full_ma = 1000.0 * facts->reference_volts / glim_chip_resistor_ohms(chip);
            const double share = chip->current > 0 ? chip->current : 0.125;
            cr_assert_leq(full_ma * share, facts->rated_peak_ma, "%s", names[count]);
        }
    }
    cr_assert_geq(count, 9);
}
