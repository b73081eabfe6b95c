/* The two loops that every channel goes through: from a value to a level, and on to a PWM byte.
 *
 * A level is the PWM that the channel needs at full brightness, with 16 bits of fraction. */
#ifndef GLIM_OUTPUT_LEVELS_H
#define GLIM_OUTPUT_LEVELS_H

#include "glim/board.h"
#include "glim/features.h"

#define GLIM_PWM_STEP 65536U /* One PWM step as a level, and 1 as a factor. */

/* Full brightness: 32 steps for each of a global current register's 255. */
#define GLIM_FULL 8160U

/* With this many gain steps up to white, rounding the gain errs by about half a PWM step. */
#define GLIM_FINE_GAIN 240

#define GLIM_MAX_EXPONENT 64

static inline float glim_curve_exponent(const glim_curve *curve) {
    return curve->exponent > 0 ? curve->exponent : 2.2f;
}

/* level = 255 * factor * curve(value), for a factor of at most GLIM_PWM_STEP. */
void glim_levels_of(const glim_curve *curve, const float *values, size_t count, uint32_t factor,
                    uint32_t *levels);

/* The same to within 1/20 of a step. Tables take this way, and so do microcontrollers. */
void glim_levels_by_integers(const glim_curve *curve, const float *values, size_t count,
                             uint32_t factor, uint32_t *levels);

/* The same through a table of glim/tables.h, for at least one value, and all within 0..1. */
void glim_levels_by_table(const uint16_t *table, const float *values, size_t count, uint32_t factor,
                          uint32_t *levels);

/* Where channels' PWM bytes go: in their order, or without GLIM_FEATURE_DRAFTS to their slots. */
typedef struct glim_pwm_bytes {
    uint8_t *bytes;
    const uint8_t *slots;
} glim_pwm_bytes;

GLIM_FOLDED size_t glim_pwm_index(const uint8_t *slots, size_t channel) {
    return glim_has(GLIM_FEATURE_DRAFTS) ? channel : slots[channel];
}

GLIM_FOLDED uint32_t glim_nearest_step(uint32_t level) { return (level + GLIM_PWM_STEP / 2) >> 16; }

/* Splits a brightness between a gain, which it returns, and the PWM bytes. `top_gain` is the gain
 * at full brightness. No pwm * gain falls as the brightness rises. */
uint8_t glim_quantise(const uint32_t *levels, size_t count, uint8_t top_gain, uint32_t brightness,
                      glim_pwm_bytes pwm);

/* Scales the levels so that `peak` lands on the level `top` (at most 255 steps), and rounds them.
 * Any above the peak are cut off there. Returns the sum of the bytes. */
uint32_t glim_quantise_to(const uint32_t *levels, size_t count, uint32_t peak, uint32_t top,
                          glim_pwm_bytes pwm);

/* A level at a brightness, as pwm * gain with 16 bits of fraction. */
static inline uint32_t glim_drive_of(uint32_t level, uint8_t top_gain, uint32_t brightness) {
    return (level >> 8) * (top_gain * brightness * 8 / 255);
}

#endif
