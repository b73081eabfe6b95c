/* Lua boards and shows for tests. All of it lasts until the test ends. */
#ifndef GLIM_TESTS_SCRIPT_H
#define GLIM_TESTS_SCRIPT_H

#include <math.h>

#include "engine/lua/script.h"
#include "tests/support/test.h"

/* `name` is what --board takes. */
const glim_loaded_board *load_board(const char *name);

typedef struct playing {
    const glim_loaded_board *board;
    glim_script *script;
    glim_compositor *compositor;
    double next;        /* What the last advance returned. */
    char printed[8192]; /* Warnings and prints, a line each. */
    glim_reporter reporter;
} playing;

/* Loads a text as "show.lua" in the test's folder. */
playing *play_text(const char *board, const char *text);
playing *play_seeded(const char *board, const char *text, uint32_t seed);

/* Advances and draws. */
const glim_frame *frame_at(playing *show, double time);

/* Returns the error of a text that must not load. */
const char *load_error(const char *board, const char *text);

/* Returns the next error of a layer or a sequence, or "". */
const char *play_error(playing *show);

#define assert_led(frame, led, red, green, blue)                                                   \
    do {                                                                                           \
        const glim_frame *frame_ = (frame);                                                        \
        const double got_[] = {frame_->r[led], frame_->g[led], frame_->b[led]};                    \
        cr_assert(fabs(got_[0] - (red)) + fabs(got_[1] - (green)) + fabs(got_[2] - (blue)) < 1e-4, \
                  "LED %d is %g, %g, %g", (int)(led), got_[0], got_[1], got_[2]);                  \
    } while (0)

#endif
