/* Calibration for boards that are only drawn. */
#include "engine/core/maths.h"
#include "engine/output/state.h"

#define BLOCK 256

static uint32_t factor_of(float share) {
    return (uint32_t)(glim_unit(share) * GLIM_PWM_STEP + 0.5f);
}

static bool has_mono(const glim_board *board) {
    /* Without chips nothing is wired, and so every LED is RGB. */
    for (size_t i = 0; board->chip_count > 0 && i < board->led_count; i++) {
        if (board->leds[i].w.cs != 0) {
            return true;
        }
    }
    return false;
}

/* One colour of up to a block of LEDs. `uniform` says that all LEDs are RGB, with no trims. */
static void block_levels(const glim_board *board, const glim_frame *frame, float brightness,
                         bool uniform, size_t first, size_t count, unsigned color,
                         uint32_t *levels) {
    const float *const planes[] = {frame->r, frame->g, frame->b};
    if (uniform) {
        glim_levels_of(&board->gamma[color], planes[color] + first, count,
                       factor_of(brightness * glim_balance_of(board, first, color)), levels);
        return;
    }
    for (size_t led = first; led < first + count; led++) {
        const bool mono = board->leds[led].w.cs != 0;
        const float value =
            mono ? glim_luma(frame->r[led], frame->g[led], frame->b[led]) : planes[color][led];
        const float balance = glim_balance_of(board, led, mono ? GLIM_MONO : color);
        glim_levels_of(&board->gamma[mono ? GLIM_GREEN : color], &value, 1,
                       factor_of(brightness * balance), levels++);
    }
}

void glim_calibrate_light(const glim_board *board, const glim_frame *frame, float brightness,
                          glim_color *light) {
    const bool uniform = !board->trims && !has_mono(board);
    const float scale = 1.0f / (255 * GLIM_PWM_STEP);
    uint32_t levels[3][BLOCK];
    for (size_t first = 0; first < frame->led_count; first += BLOCK) {
        const size_t count = frame->led_count - first < BLOCK ? frame->led_count - first : BLOCK;
        for (unsigned color = 0; color < 3; color++) {
            block_levels(board, frame, brightness, uniform, first, count, color, levels[color]);
        }
        for (size_t i = 0; i < count; i++) {
            light[first + i] =
                (glim_color){(float)levels[0][i] * scale, (float)levels[1][i] * scale,
                             (float)levels[2][i] * scale};
        }
    }
}

GLIM_VECTOR static void put_bytes(const uint32_t *restrict levels, size_t count,
                                  uint8_t *restrict bytes) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)glim_nearest_step(levels[i]);
    }
}

void glim_calibrate_bytes(const glim_board *board, const glim_frame *frame, float brightness,
                          uint8_t *bytes) {
    const bool uniform = !board->trims && !has_mono(board);
    uint32_t levels[BLOCK];
    for (unsigned color = 0; color < 3; color++) {
        for (size_t first = 0; first < frame->led_count; first += BLOCK) {
            const size_t count =
                frame->led_count - first < BLOCK ? frame->led_count - first : BLOCK;
            block_levels(board, frame, brightness, uniform, first, count, color, levels);
            put_bytes(levels, count, bytes + color * frame->led_count + first);
        }
    }
}
