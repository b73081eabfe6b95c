/* light = current * brightness * white * trim * curve(value)
 *
 * The constant factors go into the scaling registers as far as the chip has them, and then into the
 * gain that white gets. Both are rounded up, and what is left over lowers the channels' levels. So
 * the brightest channel has nearly all 255 PWM steps, and the gain is free for the brightness. */
#include "engine/core/maths.h"
#include "engine/output/state.h"

float glim_balance_of(const glim_board *board, size_t led, unsigned kind) {
    const glim_color white = board->white;
    const glim_color trim =
        glim_has(GLIM_FEATURE_TRIMS) && board->trims ? board->trims[led] : (glim_color){1, 1, 1};
    const bool balanced = white.r > 0 || white.g > 0 || white.b > 0;
    const float whites[] = {white.r, white.g, white.b, 1};
    const float trims[] = {trim.r, trim.g, trim.b, trim.g};
    return (balanced ? whites[kind] : 1) * trims[kind];
}

/* Rounds up to 1..most, but not for a mere rounding error. */
static uint8_t steps_for(float share, uint8_t most) {
    const unsigned steps = (unsigned)(glim_unit(share) * (float)most + 0.999f);
    return (uint8_t)(steps ? steps : 1);
}

typedef enum balance_pass { FIND_SCALING, FIND_GAIN, FIND_FACTORS } balance_pass;

static void balance_channel(glim_output_chip *chip, size_t channel, unsigned kind, float share,
                            balance_pass pass) {
    const glim_chip *config = chip->driver->chip;
    const glim_chip_facts *facts = glim_chip_facts_of(config->type);
    if (glim_is_scaled(chip)) {
        uint8_t *scaling =
            &chip->controls.scaling[glim_chip_scaling_index(config, glim_slot_of(chip, channel))];
        if (pass == FIND_SCALING) {
            const bool fixed = !facts->has_gain && !chip->banded;
            const uint8_t needed =
                fixed ? config->options->band : steps_for(share, facts->scaling_max);
            *scaling = needed > *scaling ? needed : *scaling;
            return;
        }
        chip->scalings[channel] = *scaling;
        share *= (float)facts->scaling_max / (float)*scaling;
    }
    if (pass == FIND_GAIN) {
        const uint8_t needed = steps_for(share, facts->gain_max);
        chip->top_gain = needed > chip->top_gain ? needed : chip->top_gain;
    } else if (pass == FIND_FACTORS) {
        share = glim_unit(share * (float)facts->gain_max / (float)chip->top_gain);
        const uint32_t factor = (uint32_t)(share * GLIM_PWM_STEP + 0.5f);
        chip->factors[kind] = glim_is_trimmed(chip) ? GLIM_PWM_STEP : factor;
        if (glim_is_trimmed(chip)) {
            chip->trims[channel] = (uint16_t)(factor ? factor - 1 : 0);
        }
    }
}

void glim_balance_chip(const glim_board *board, glim_output_chip *chip) {
    const glim_chip *config = chip->driver->chip;
    const glim_chip_facts *facts = glim_chip_facts_of(config->type);
    const float current = glim_current_of(config);
    chip->banded = glim_has(GLIM_FEATURE_SCALING) && !facts->has_gain &&
                   !(config->options && config->options->band);
    chip->top_gain = 1;
    if (glim_is_scaled(chip)) {
        __builtin_memset(chip->controls.scaling, facts->scaling_min, facts->scaling_count);
    }
    for (balance_pass pass = FIND_SCALING; pass <= FIND_FACTORS; pass++) {
        size_t channel = 0;
        for (const glim_strip *strip = chip->strips; channel < chip->count; strip++) {
            for (size_t i = 0; i < strip->count; i++) {
                const float balance = glim_balance_of(board, strip->first_led + i, strip->kind);
                balance_channel(chip, channel++, strip->kind, current * balance, pass);
            }
        }
    }
    if (glim_is_banded(chip)) {
        __builtin_memcpy(chip->top_bands, chip->scalings, chip->count);
    }
}

static void through_gamma(const glim_board *board, unsigned color, const float *values,
                          size_t count, uint32_t factor, uint32_t *levels) {
    if (!glim_has(GLIM_FEATURE_CURVES) || (board->tables && board->tables->gamma[color])) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): alone, it has tables.
        glim_levels_by_table(board->tables->gamma[color], values, count, factor, levels);
    } else {
        glim_levels_of(&board->gamma[color], values, count, factor, levels);
    }
}

/* `rgb` points at the values of `count` LEDs. */
static void levels_of(const glim_board *board, const glim_output_chip *chip, unsigned kind,
                      const float *const rgb[3], size_t count, uint32_t *levels) {
    if (!glim_has(GLIM_FEATURE_MONO) || kind != GLIM_MONO) {
        through_gamma(board, kind, rgb[kind], count, chip->factors[kind], levels);
        return;
    }
    float lumas[32];
    for (size_t first = 0; first < count; first += 32) {
        const size_t part = count - first < 32 ? count - first : 32;
        for (size_t i = 0; i < part; i++) {
            lumas[i] = glim_luma(rgb[0][first + i], rgb[1][first + i], rgb[2][first + i]);
        }
        through_gamma(board, GLIM_GREEN, lumas, part, chip->factors[kind], levels + first);
    }
}

uint32_t glim_level_of(const glim_board *board, const glim_output_chip *chip, unsigned kind,
                       glim_color color) {
    if (glim_has(GLIM_FEATURE_OTHER_SHOWS)) { /* A pattern's colours are unchecked. */
        color = (glim_color){glim_unit(color.r), glim_unit(color.g), glim_unit(color.b)};
    }
    uint32_t level = 0;
    levels_of(board, chip, kind, (const float *[]){&color.r, &color.g, &color.b}, 1, &level);
    return level;
}

void glim_calibrate_chip(const glim_output *output, glim_output_chip *chip,
                         const glim_frame *frame) {
    uint32_t *levels = chip->levels;
    for (size_t s = 0; s < chip->strip_count; s++) {
        const glim_strip strip = chip->strips[s];
        const size_t led = strip.first_led;
        const float *const rgb[] = {frame->r + led, frame->g + led, frame->b + led};
        levels_of(output->board, chip, strip.kind, rgb, strip.count, levels);
        for (size_t i = 0; glim_overrides_of(output) && i < strip.count; i++) {
            const uint32_t hex = output->overrides[led + i];
            if (hex) {
                levels[i] =
                    glim_level_of(output->board, chip, strip.kind, (glim_color)GLIM_RGB(hex));
            }
        }
        levels += strip.count;
    }
    for (size_t i = 0; glim_is_trimmed(chip) && i < chip->count; i++) {
        chip->levels[i] = glim_trimmed(chip, i, chip->levels[i]);
    }
}

void glim_plan_plainly(glim_output_chip *chip, uint32_t brightness) {
    chip->following = false;
    if (!glim_is_banded(chip)) {
        chip->gain =
            glim_quantise(chip->levels, chip->count, chip->top_gain, brightness, glim_pwm_of(chip));
        return;
    }
    chip->gain = 1;
    for (size_t i = 0; i < chip->count; i++) {
        chip->scalings[i] = glim_quantise(&chip->levels[i], 1, chip->top_bands[i], brightness,
                                          (glim_pwm_bytes){&chip->pwm[i]});
    }
}
