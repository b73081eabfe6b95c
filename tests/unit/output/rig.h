/* An output on emulated chips, and the light that it should give. */
#ifndef GLIM_TESTS_OUTPUT_RIG_H
#define GLIM_TESTS_OUTPUT_RIG_H

#include "backends/emulator/board.h"
#include "glim/fade.h"
#include "glim/output.h"
#include "tests/support/stage.h"

#define NUMBER(key, amount)                                                                        \
    { .name = #key, .value.number = (amount) }
#define WORD(key, word)                                                                            \
    { .name = #key, .value.text = (word) }
#define COLOR(key, hex)                                                                            \
    { .name = #key, .value.color = GLIM_RGB(hex) }
#define ZONE(first, count) .zone = {(const glim_run[]){{first, count}}, 1}
#define TIMES(up, top, down, bottom)                                                               \
    NUMBER(rise, up), NUMBER(hold, top), NUMBER(fall, down), NUMBER(off, bottom)
#define BREATHE(...) .effect = &glim_effect_breathe, GLIM_OPTIONS(__VA_ARGS__)
#define SOLID(hex) .effect = &glim_effect_solid, GLIM_OPTIONS(COLOR(color, hex))
#define ONE_LAYER(...) (&(glim_show){LAYERS({__VA_ARGS__})})

extern const glim_chip_type *const all_types[5];

typedef enum wiring { MONO = 1, RGB = 3 } wiring;

glim_board *empty_board(void);
/* Adds a chip at the next free address of its type, with up to `leds` LEDs along its rows. */
glim_board *with_chip(glim_board *board, glim_chip chip, size_t leds, wiring pins);
glim_board *board_with(const glim_chip_type *type, float current, size_t leds, wiring pins);
void set_gamma(glim_board *board, glim_curve curve);

typedef struct rig {
    const glim_board *board;
    glim_emulated_board *emulated;
    glim_output *output;
    glim_compositor *compositor; /* After rig_load. */
    const glim_frame *last;      /* The frame that was sent last. */
    float *planes[3];            /* Those of `frame`. */
    glim_frame frame;
    glim_color *light; /* After rig_look. */
    float brightness;
    uint64_t start_ns; /* When set-up ended. */
} rig;

/* Sets the chips up, with no refresh. `emulation` may be NULL. */
rig *rig_start(const glim_board *board, const glim_emulation *emulation);
/* Also asserts that no datasheet was broken. */
void rig_stop(rig *bench);

void rig_brightness(rig *bench, float brightness);
void rig_load(rig *bench, const glim_show *show);

/* Both return the clocks that it took. The first sends the rig's own frame, and the second the
 * show's at a time, to which the chips are moved on first. */
uint64_t rig_send(rig *bench);
uint64_t rig_play(rig *bench, double time);

void rig_fill(rig *bench, uint64_t *seed, float highest);
void rig_look(rig *bench);

/* Where show time is on the chips' clock. */
double rig_time(const rig *bench);

static inline float channel_of(glim_color color, int c) {
    return c == 0 ? color.r : c == 1 ? color.g : color.b;
}

/* current * brightness * white * trim * value ^ gamma, in double precision. */
double light_for(const glim_board *board, size_t led, int c, glim_color value);
double wanted_light(const rig *bench, size_t led, int c);

/* One PWM step of white on the LED's chip. */
double step_of(const glim_board *board, size_t led);

/* The greatest distance of any channel from its wanted light, in such steps. */
double worst_error(rig *bench);

#endif
