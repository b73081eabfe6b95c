#include "cli/touch.h"

#include <stdio.h>
#include <stdlib.h>

#include "cli/command.h"

enum { SLIDER_END = 127 };

typedef struct panel {
    glim_touch_state state;
    bool unreadable;
    float landed_x; /* Where the finger on the slider came down. */
} panel;

struct glim_touches {
    const glim_board *board;
    uint32_t polled_ms;
    long leds[GLIM_TOUCH_KEYS]; /* The one named after each key, or -1. */
    panel panels[];             /* One for each chip. */
};

static bool has_touch(const glim_chip *chip) {
    return chip->type == &glim_is31fl3801 && chip->options && chip->options->touch;
}

bool glim_board_has_touch(const glim_board *board) {
    for (size_t i = 0; i < board->chip_count; i++) {
        if (has_touch(&board->chips[i])) {
            return true;
        }
    }
    return false;
}

glim_touches *glim_touches_new(const glim_board *board) {
    glim_touches *touches = calloc(1, sizeof *touches + board->chip_count * sizeof(panel));
    if (!touches) {
        return NULL;
    }
    touches->board = board;
    for (unsigned key = 0; key < GLIM_TOUCH_KEYS; key++) {
        char name[16];
        snprintf(name, sizeof name, "touch%u", key);
        touches->leds[key] = glim_board_find_led(board, name);
    }
    return touches;
}

static bool pass_keys(const glim_touches *touches, unsigned keys, bool down,
                      glim_compositor *compositor) {
    for (unsigned key = 0; key < GLIM_TOUCH_KEYS; key++) {
        if (keys >> key & 1 && touches->leds[key] >= 0) {
            glim_compositor_key(compositor, (size_t)touches->leds[key], down);
        } else if (keys >> key & 1) {
            glim_compositor_key_at(compositor, (float)key / (GLIM_TOUCH_KEYS - 1), 0.5f, down);
        }
    }
    return keys != 0;
}

static bool pass_slider(panel *on, bool was_sliding, glim_compositor *compositor) {
    const float x = (float)on->state.position / SLIDER_END;
    if (on->state.sliding != was_sliding) {
        on->landed_x = on->state.sliding ? x : on->landed_x;
        glim_compositor_key_at(compositor, on->landed_x, 0.5f, on->state.sliding);
    }
    if (on->state.moved) {
        glim_compositor_set_number(compositor, "slider", x);
    }
    return on->state.moved || on->state.sliding != was_sliding;
}

static bool poll_chip(glim_touches *touches, size_t chip, glim_output *output,
                      glim_compositor *compositor) {
    panel *on = &touches->panels[chip];
    const glim_touch_state before = on->state;
    const glim_status status = glim_touch_poll(glim_output_wire(output, chip),
                                               glim_output_driver(output, chip), &on->state);
    if (status == GLIM_ERROR_UNSUPPORTED) {
        on->unreadable = true;
        glim_warn(&glim_console,
                  "chip %zu: an SMBus-only adapter cannot read its touch keys; use "
                  "a full I2C adapter for those",
                  chip + 1);
    }
    if (status != GLIM_OK) { /* No finger stays on a chip that is gone. */
        on->state = (glim_touch_state){.released = before.down};
    }
    const bool released = pass_keys(touches, on->state.released, false, compositor);
    const bool pressed = pass_keys(touches, on->state.pressed, true, compositor);
    return pass_slider(on, before.sliding, compositor) || released || pressed;
}

bool glim_touches_poll(glim_touches *touches, glim_output *output, glim_compositor *compositor,
                       uint32_t now_ms) {
    /* A caller that wakes for the next poll may be early by the rounding of its clock. */
    if (now_ms - touches->polled_ms < GLIM_TOUCH_POLL_MS - 2) {
        return false;
    }
    touches->polled_ms = now_ms;
    bool touched = false;
    for (size_t i = 0; i < touches->board->chip_count; i++) {
        if (has_touch(&touches->board->chips[i]) && !touches->panels[i].unreadable) {
            touched |= poll_chip(touches, i, output, compositor);
        }
    }
    return touched;
}
