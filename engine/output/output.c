/* The output's calls between frames: flushing, power, and what it has to tell. */
#include "engine/core/maths.h"
#include "engine/output/state.h"

void glim_output_set_brightness(glim_output *output, float brightness) {
    const uint32_t steps = (uint32_t)(glim_unit(brightness) * GLIM_FULL + 0.5f);
    output->dirty |= steps != output->brightness;
    output->brightness = steps;
}

size_t glim_output_bus_count(const glim_output *output) { return output->bus_count; }

glim_status glim_output_flush(glim_output *output, size_t bus, uint32_t now_ms,
                              unsigned budget_clocks) {
    glim_output_bus *own = &output->buses[bus];
    const glim_status status =
        own->wire.driver_count > 0 ? glim_wire_flush(&own->wire, now_ms, budget_clocks) : GLIM_OK;
    own->flushed_ms = now_ms;
    if (status == GLIM_OK) {
        own->done = own->ready = true;
    }
    return status;
}

uint32_t glim_output_wait_ms(const glim_output *output, size_t bus) {
    const glim_wire *wire = &output->buses[bus].wire;
    return wire->driver_count > 0 ? glim_wire_wait_ms(wire) : GLIM_WAIT_FOREVER;
}

bool glim_output_ready(const glim_output *output) {
    bool ready = true;
    for (size_t i = 0; i < glim_buses_of(output); i++) {
        ready &= output->buses[i].ready;
    }
    return ready;
}

bool glim_output_settled(const glim_output *output) {
    bool planned = !output->dirty && !output->dimming;
    for (size_t i = 0; i < output->board->chip_count; i++) {
        planned &= (output->chips[i].driver->events & ~GLIM_EVENT_STARTED) == 0;
    }
    return glim_output_flushed(output) && (planned || output->suspended);
}

double glim_output_until(const glim_output *output) {
    return output->suspended ? GLIM_NEVER : output->provisional ? output->time : output->until;
}

static void set_suspended(glim_output *output, bool suspended) {
    output->suspended = suspended;
    output->dirty = true;
    for (size_t i = 0; i < glim_buses_of(output); i++) {
        glim_output_bus *bus = &output->buses[i];
        if (bus->wire.driver_count > 0) {
            (suspended ? glim_wire_suspend : glim_wire_resume)(&bus->wire);
            bus->done &= !suspended;
        }
    }
}

void glim_output_suspend(glim_output *output) { set_suspended(output, true); }
void glim_output_resume(glim_output *output) { set_suspended(output, false); }

float glim_output_ma(const glim_output *output) {
    float total = 0;
    for (size_t i = 0; !output->suspended && i < output->board->chip_count; i++) {
        const glim_output_chip *chip = &output->chips[i];
        total += chip->offloading ? chip->planned_ma : glim_draw_ma(chip, chip->pwm);
    }
    return total;
}

float glim_output_limiting(const glim_output *output) {
    return output->allowed < output->brightness && !output->dirty
               ? (float)output->allowed / (float)output->brightness
               : 1;
}

bool glim_output_take_notice(glim_output *output, glim_notice *notice) {
    glim_collect_events(output);
    for (size_t i = 0; i < output->board->chip_count; i++) {
        glim_output_chip *chip = &output->chips[i];
        const uint8_t next = chip->reported_lost ? GLIM_EVENT_BACK : GLIM_EVENT_LOST;
        /* However often it came and went since the last call, the last notice is true. */
        if ((chip->notices & next) || chip->reported_lost != glim_is_lost(chip)) {
            const glim_status cause =
                glim_is_lost(chip) ? (glim_status)chip->driver->status : GLIM_ERROR_BUS;
            chip->notices &= (uint8_t)~next;
            chip->reported_lost = !chip->reported_lost;
            *notice = (glim_notice){i, chip->reported_lost ? cause : GLIM_OK};
            return true;
        }
    }
    return false;
}

glim_wire *glim_output_wire(glim_output *output, size_t chip) {
    return &output->buses[output->board->chips[chip].bus].wire;
}

glim_driver *glim_output_driver(glim_output *output, size_t chip) {
    return output->chips[chip].driver;
}
