/* glim identify: test cards, and then each LED by itself, for checking a board against its file. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backends/preview/terminal.h"
#include "cli/arguments.h"
#include "cli/rig.h"
#include "engine/host/clock.h"
#include "engine/host/suggest.h"

enum { CARD_STEPS = 4, TICK_MS = 50 }; /* A card stays for as long as four LEDs. */

typedef struct tour {
    glim_rig *rig;
    double step_s;
    long only;               /* The LED that was asked for, or -1. */
    glim_terminal *terminal; /* Where emulated chips are drawn, if anywhere. */
    glim_color *light;
    bool failed;
} tour;

static void paint(const glim_rig *rig, size_t led, glim_color color) {
    rig->r[led] = color.r;
    rig->g[led] = color.g;
    rig->b[led] = color.b;
}

static void paint_all(const glim_rig *rig, glim_color color) {
    for (size_t i = 0; i < rig->board->led_count; i++) {
        paint(rig, i, color);
    }
}

static void draw(const tour *on, const char *caption) {
    glim_emulated_board_relative_light(glim_hardware_emulated(on->rig->hardware), on->light);
    glim_terminal_message(on->terminal, caption, false);
    glim_terminal_draw(on->terminal, &on->light->r, &(glim_terminal_status){NULL, -1, -1, -1});
}

/* Shows the picture for so many steps. Returns false once the tour is over. */
static bool present(tour *on, const char *caption, double steps) {
    on->failed = !glim_rig_show(on->rig);
    if (!on->terminal && !on->failed) {
        puts(caption);
        on->failed = fflush(stdout) != 0;
    }
    const bool watched = on->terminal || glim_hardware_is_real(on->rig->hardware);
    const double end_s = glim_clock_seconds() + (watched ? steps * on->step_s : 0);
    while (!on->failed && !glim_interrupted() && glim_clock_seconds() < end_s) {
        if (on->terminal) {
            draw(on, caption);
        }
        const double left_ns = (end_s - glim_clock_seconds()) * 1e9;
        const long sleep_ns = left_ns < TICK_MS * 1e6 ? (long)left_ns : TICK_MS * 1000000L;
        nanosleep(&(struct timespec){.tv_nsec = sleep_ns}, NULL);
    }
    return !on->failed && !glim_interrupted();
}

static const glim_color channel_colors[GLIM_CHANNEL_COUNT] = {
    {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 1, 1}};

static bool has_channel(const glim_board *board, size_t channel) {
    for (size_t i = 0; i < board->led_count; i++) {
        if (glim_channel_pin(&board->leds[i], channel).sw) {
            return true;
        }
    }
    return false;
}

static bool show_color_cards(tour *on) {
    const glim_board *board = on->rig->board;
    for (size_t channel = 0; channel < GLIM_CHANNEL_COUNT; channel++) {
        if (!has_channel(board, channel)) {
            continue;
        }
        for (size_t i = 0; i < board->led_count; i++) {
            const bool wired = glim_channel_pin(&board->leds[i], channel).sw;
            paint(on->rig, i, wired ? channel_colors[channel] : (glim_color){0});
        }
        char caption[160];
        if (channel == 3) {
            snprintf(caption, sizeof caption, "Every single-colour LED should be lit.");
        } else {
            snprintf(caption, sizeof caption,
                     "All should be %s. Where you see another colour, its pin is the one that "
                     "the board file gives as %c.",
                     glim_channel_names[channel], glim_channel_names[channel][0]);
        }
        if (!present(on, caption, CARD_STEPS)) {
            return false;
        }
    }
    return true;
}

/* Two halves tell a mirror from a rotation, in any colour and on any shape. */
static bool show_orientation_cards(tour *on) {
    const struct {
        const float *places;
        const char *caption;
    } cards[] = {
        {on->rig->x,
         "The left half should be lit. If it is the right, x is mirrored; if the top or "
         "the bottom, the board is turned."},
        {on->rig->y, "The top half should be lit. If it is the bottom, y is mirrored."},
    };
    for (size_t card = 0; card < sizeof cards / sizeof *cards; card++) {
        bool has_extent = false;
        for (size_t i = 0; i < on->rig->board->led_count; i++) {
            const bool lit = cards[card].places[i] < 0.5f;
            paint(on->rig, i, lit ? channel_colors[3] : (glim_color){0});
            has_extent |= lit;
        }
        if (has_extent && !present(on, cards[card].caption, CARD_STEPS)) {
            return false;
        }
    }
    return true;
}

/* Lights one channel of an LED, or all of them for GLIM_CHANNEL_COUNT. */
static bool show_led(tour *on, size_t index, size_t only_channel, double steps) {
    const glim_board *board = on->rig->board;
    const glim_led *led = &board->leds[index];
    const bool whole = only_channel == GLIM_CHANNEL_COUNT;
    glim_error caption;
    glim_fail(&caption, "%s at %g, %g: chip %u", glim_led_label(board, index).text, (double)led->x,
              (double)led->y, led->chip + 1U);
    for (size_t channel = 0; channel < GLIM_CHANNEL_COUNT; channel++) {
        const glim_pin pin = glim_channel_pin(led, channel);
        if (pin.sw && (whole || channel == only_channel)) {
            glim_fail(&caption, "%s, %s %s", caption.text, glim_channel_names[channel],
                      glim_pin_label(&board->chips[led->chip], pin).text);
        }
    }
    paint_all(on->rig, (glim_color){0});
    paint(on->rig, index, channel_colors[whole ? 3 : only_channel]);
    return present(on, caption.text, steps);
}

static void show_everything(tour *on) {
    const glim_board *board = on->rig->board;
    const bool cards = glim_flag_text(on->rig->arguments, "cards");
    const bool leds = glim_flag_text(on->rig->arguments, "leds");
    bool going = (leds && !cards) || (show_color_cards(on) && show_orientation_cards(on));
    for (size_t i = 0; going && (leds || !cards) && i < board->led_count; i++) {
        going = show_led(on, i, GLIM_CHANNEL_COUNT, 1);
    }
}

static void show_channels(tour *on, size_t index) {
    bool going = true;
    for (size_t channel = 0; going && channel < GLIM_CHANNEL_COUNT; channel++) {
        going = !glim_channel_pin(&on->rig->board->leds[index], channel).sw ||
                show_led(on, index, channel, CARD_STEPS);
    }
}

static int identify(glim_rig *rig, void *user) {
    tour *on = user;
    glim_error error;
    on->rig = rig;
    if (!glim_hardware_is_real(rig->hardware) && glim_terminal_available()) {
        on->light = calloc(rig->board->led_count, sizeof *on->light);
        glim_fail(&error, "out of memory");
        on->terminal = on->light ? glim_terminal_open(rig->board, &error) : NULL;
        if (!on->terminal) {
            free(on->light);
            return glim_failure(&error);
        }
    }
    if (on->only >= 0) {
        show_channels(on, (size_t)on->only);
    } else {
        show_everything(on);
    }
    glim_terminal_close(on->terminal);
    free(on->light);
    return on->failed ? GLIM_EXIT_FAILURE : GLIM_EXIT_OK;
}

/* A name comes before a number, since keyboards have LEDs named "1". */
static int check(const glim_rig *rig, void *user) {
    tour *on = user;
    const glim_board *board = rig->board;
    const char *name = glim_flag_text(rig->arguments, "led");
    if (!glim_flag_number(rig->arguments, "step", 0, 3600, &on->step_s)) {
        return GLIM_EXIT_USAGE;
    }
    on->only = name ? glim_board_find_led(board, name) : -1;
    if (!name || on->only >= 0) {
        return GLIM_EXIT_OK;
    }
    double number = 0;
    if (glim_parse_number(name, &number) && number >= 1 && number <= (double)board->led_count &&
        number == (double)(long)number) {
        on->only = (long)number - 1;
        return GLIM_EXIT_OK;
    }
    glim_suggestion suggestion = {.typed = name};
    for (size_t i = 0; board->names && i < board->led_count; i++) {
        if (board->names[i]) {
            glim_suggest(&suggestion, board->names[i]);
        }
    }
    return glim_wrong_call(rig->arguments,
                           "--led \"%s\" is neither an LED's name nor a number from 1 to %zu%s",
                           name, board->led_count, suggestion.hint);
}

static int run(const glim_arguments *arguments) {
    tour on = {.step_s = 0.75};
    return glim_rig_run(arguments, &(glim_rig_job){false, check, identify, &on});
}

static const glim_flag flags[] = {
    {"cards", NULL, "Only the colour and orientation cards"},
    {"leds", NULL, "Only the LEDs, one by one"},
    {"led", "NAME", "Only this LED, by name or number, one channel after another"},
    {"step", "S", "How long each LED is lit (0.75); a card stays four times as long"},
    {0},
};

const glim_command glim_command_identify = {
    .name = "identify",
    .summary = "Check a board's wiring, LED by LED",
    .description = "Shows cards that reveal a wrong colour order or orientation, and then lights "
                   "each LED by itself, printing its name and pins. Without --bus it draws in the "
                   "terminal what the board should look like.",
    .examples = "glim identify --board adafruit-13x9 --bus 1 --cards\n"
                "glim identify --board my-board.lua --bus 1 --led esc",
    .groups = {{"Board", glim_rig_flags},
               {"What to show", flags},
               {"Hardware", glim_bus_flags},
               {"Bus", glim_transfer_flags}},
    .run = run,
};
