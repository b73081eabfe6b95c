/* Keeps the board within `max_ma`: in each frame, and on the way from one frame to the next. The
 * current is worked out from the bytes that the chips get, so no rounding can exceed it. */
#include "engine/core/maths.h"
#include "engine/output/state.h"

/* Leaves room for the rounding of floats. */
static float limit_ma(const glim_output *output) { return output->board->max_ma * 0.99999f; }

GLIM_VECTOR float glim_draw_ma(const glim_output_chip *chip, const uint8_t *pwm) {
    const uint8_t *scalings = chip->scalings;
    uint32_t sum = 0;
    for (size_t i = 0; i < chip->count; i++) {
        sum += pwm[glim_pwm_index(chip->slots, i)] * (scalings ? scalings[i] : 1U);
    }
    return (float)sum * (float)chip->gain * chip->unit_ma;
}

/* A lost chip is planned dark, but may still show what it had. */
static float total_ma(const glim_output *output) {
    float total = 0;
    for (size_t i = 0; i < output->board->chip_count; i++) {
        const glim_output_chip *chip = &output->chips[i];
        total += glim_is_lost(chip) ? chip->held_ma : chip->planned_ma;
    }
    return total;
}

static float plan_at(glim_output *output, uint32_t brightness) {
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        chip->offloading = false;
        glim_plan_plainly(chip, glim_is_lost(chip) ? 0 : brightness);
        chip->planned_ma = glim_draw_ma(chip, chip->pwm);
    }
    output->allowed = brightness;
    return total_ma(output);
}

/* The current never falls as the brightness rises, so the answer does not depend on the way to it.
 * The search starts from the proportional guess, with steps that double. */
bool glim_keep_limit(glim_output *output) {
    const float limit = limit_ma(output);
    if (total_ma(output) <= limit) {
        return false;
    }
    uint32_t exceeds = output->allowed;
    const float unlimited = plan_at(output, exceeds);
    if (unlimited <= limit) {
        return true;
    }
    uint32_t fits = 0;
    uint32_t guess = (uint32_t)((float)exceeds * limit / unlimited);
    for (uint32_t step = 8; exceeds - fits > 1; step *= 2) {
        if (guess <= fits || guess >= exceeds) {
            guess = (fits + exceeds) / 2;
        }
        if (plan_at(output, guess) <= limit) {
            fits = guess;
            guess += step;
        } else {
            exceeds = guess;
            guess -= step;
        }
    }
    if (output->allowed != fits) {
        plan_at(output, fits);
    }
    return true;
}

/* The most that the dots that brighten can add to the chip's current. They are only looked at if
 * the limit lacks room for the old frame and the new together. */
static float rise_ma(const glim_output *output, const glim_output_chip *chip, bool roomy) {
    if (roomy || output->disturbed || chip->offloading || chip->was_offloading || chip->banded) {
        return chip->planned_ma;
    }
    uint32_t sum = 0;
    for (size_t i = 0; i < chip->count; i++) {
        const int rise = chip->pwm[i] * chip->gain -
                         chip->driver->pwm[glim_slot_of(chip, i)] * chip->controls.gain;
        if (rise > 0) {
            sum += (uint32_t)(rise + 3) / 4 * (chip->scalings ? chip->scalings[i] : 1U);
        }
    }
    return (float)sum * 4 * chip->unit_ma;
}

glim_order glim_safe_order(glim_output *output) {
    float both = 0;
    for (size_t i = 0; i < output->board->chip_count; i++) {
        both += output->chips[i].held_ma + output->chips[i].planned_ma;
    }
    float at_worst = 0;
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        chip->rise_ma = rise_ma(output, chip, both <= limit_ma(output));
        at_worst += chip->held_ma + chip->rise_ma;
    }
    const bool any_order = at_worst <= limit_ma(output);
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        chip->held_ma =
            any_order ? chip->held_ma + chip->rise_ma : glim_max(chip->held_ma, chip->planned_ma);
    }
    if (any_order) {
        return GLIM_ORDER_CHEAPEST;
    }
    return output->bus_count > 1 ? GLIM_ORDER_FALLS_ONLY : GLIM_ORDER_FALLS_FIRST;
}
