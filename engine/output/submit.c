/* Takes a frame through calibration, offload and the limit, and commits it to the wires. */
#include "engine/core/fades.h"
#include "engine/output/state.h"

GLIM_FOLDED bool is_limited(const glim_output *output) { return glim_is_limited(output->board); }

static bool reviews(const glim_output *output, const glim_frame *frame) {
    return output->review && frame->fades && frame->fades->count > 0;
}

static void commit(glim_output *output, glim_order order) {
    output->dimming = order == GLIM_ORDER_FALLS_ONLY;
    for (size_t i = 0; i < glim_buses_of(output); i++) {
        glim_output_bus *bus = &output->buses[i];
        if (bus->wire.driver_count > 0) {
            glim_wire_commit(&bus->wire, order);
            bus->done = false;
        }
    }
}

/* The chips' engines keep real time. A frame without its fades, as in a pause, or from an earlier
 * time, says that the show does not. */
static void check_clock(glim_output *output, const glim_frame *frame) {
    const bool reviewed = reviews(output, frame);
    if (reviewed != output->reviewed || (reviewed && glim_before(frame->time, output->time))) {
        for (size_t i = 0; i < output->board->chip_count; i++) {
            output->chips[i].running = 0;
        }
        output->dirty = true;
    }
    output->reviewed = reviewed;
}

void glim_collect_events(glim_output *output) {
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        const uint8_t events = chip->driver->events & (uint8_t)~GLIM_EVENT_STARTED;
        chip->driver->events = 0;
        chip->notices |= events;
        output->disturbed |= (events & GLIM_EVENT_LOST) != 0;
        output->dirty |= events != 0;
        chip->running = events ? 0 : chip->running;
    }
}

/* Under a limit, the way to a frame is only known from one that the chips have reached. */
static bool caught_up(glim_output *output) {
    if (!glim_output_flushed(output)) {
        return false;
    }
    if (output->disturbed) {
        return true; /* The commit was given up somewhere on the way, so plan anew from there. */
    }
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        chip->held_ma = glim_is_lost(chip) ? chip->held_ma : chip->planned_ma;
    }
    if (output->dimming) {
        commit(output, GLIM_ORDER_CHEAPEST);
        return false;
    }
    return true;
}

static void look_ahead(glim_output *output, const glim_frame *frame) {
    output->until = reviews(output, frame) ? output->review->until(frame) : frame->until;
}

bool glim_output_begin(glim_output *output, const glim_frame *frame) {
    glim_collect_events(output);
    if (glim_has(GLIM_FEATURE_OTHER_SHOWS)) { /* The engine's clock only goes forwards. */
        check_clock(output, frame);
    }
    /* The same frame comes again for what brightens, and is no news then. */
    output->dirty |=
        frame->changed && !(is_limited(output) && output->dimming && frame->time == output->time);
    if (output->suspended || (is_limited(output) && !caught_up(output))) {
        return false;
    }
    if (!output->dirty && !output->provisional) {
        look_ahead(output, frame);
        return false;
    }
    if (reviews(output, frame)) {
        output->review->open(output, frame);
    }
    output->allowed = output->brightness;
    output->time = frame->time;
    output->dirty = output->provisional = false;
    return true;
}

void glim_output_plan(glim_output *output, size_t index, const glim_frame *frame) {
    glim_output_chip *chip = &output->chips[index];
    glim_calibrate_chip(output, chip, frame);
    chip->offloading = chip->offload && reviews(output, frame) && !glim_is_lost(chip) &&
                       chip->offload->offer(output, chip, frame);
    if (chip->offloading) {
        chip->seen = chip->following = false;
        return;
    }
    const bool dark = is_limited(output) && glim_is_lost(chip);
    output->plan(chip, dark ? 0 : output->allowed);
    output->provisional |= chip->provisional;
    if (is_limited(output)) {
        chip->planned_ma = glim_draw_ma(chip, chip->pwm);
    }
}

GLIM_VECTOR void glim_state_plan(glim_output_chip *chip) {
    uint8_t *restrict wanted = chip->driver->pwm;
    const uint8_t *pwm = chip->pwm;
    const uint16_t *slots = chip->slots;
    for (size_t i = 0, count = chip->count; glim_has(GLIM_FEATURE_DRAFTS) && i < count; i++) {
        wanted[slots[i]] = pwm[i];
    }
    for (size_t i = 0; glim_is_banded(chip) && i < chip->count; i++) {
        chip->controls.scaling[slots[i]] = chip->scalings[i];
    }
    chip->controls.gain = chip->gain;
    chip->was_offloading = chip->offloading;
}

void glim_output_finish(glim_output *output, const glim_frame *frame) {
    const bool over_limit = is_limited(output) && glim_keep_limit(output);
    const glim_order order = is_limited(output) ? glim_safe_order(output) : GLIM_ORDER_CHEAPEST;
    if (reviews(output, frame)) {
        output->review->close(frame, over_limit);
    }
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        if (chip->offload) {
            chip->offload->grant(chip);
        }
        glim_state_plan(chip);
    }
    commit(output, order);
    output->disturbed = false;
    look_ahead(output, frame);
}

void glim_output_submit(glim_output *output, const glim_frame *frame) {
    if (glim_output_begin(output, frame)) {
        for (size_t i = 0; i < output->board->chip_count; i++) {
            glim_output_plan(output, i, frame);
        }
        glim_output_finish(output, frame);
    }
}
