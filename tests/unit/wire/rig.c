#include "tests/unit/wire/rig.h"

#include <math.h>
#include <stdlib.h>

#define NS_PER_MS 1000000U

static glim_status transfer(void *user, const glim_transfer *sent) {
    rig *bench = user;
    if (sent->in && bench->refuses_reads) {
        return GLIM_ERROR_UNSUPPORTED;
    }
    const glim_bus inner = glim_emulator_bus(bench->emulator);
    bench->started_clocks += glim_transfer_clocks(sent);
    return inner.transfer(inner.user, sent);
}

static glim_status poll(void *user) {
    const glim_bus inner = glim_emulator_bus(((rig *)user)->emulator);
    return inner.poll(inner.user);
}

static glim_emulated_chip *add_model(rig *bench, unsigned index) {
    const glim_chip *chip = &bench->spec.chips[index];
    glim_emulated_spec spec = {
        .address = chip->address, .later_revision = true, .readings = bench->spec.readings};
    while (glim_chip_types[spec.model] != chip->type) {
        spec.model++;
    }
    if (chip->options && chip->options->mux.type) {
        spec.mux_address = chip->options->mux.address;
        spec.mux_channel = chip->options->mux.channel;
        bool is_new = true;
        for (unsigned i = 0; i < index; i++) {
            const glim_chip_options *earlier = bench->spec.chips[i].options;
            is_new &= !earlier || earlier->mux.address != spec.mux_address;
        }
        if (is_new) {
            const glim_emulated_spec mux = {GLIM_MODEL_TCA9548A, spec.mux_address};
            glim_emulator_add(bench->emulator, &mux);
        }
    }
    return glim_emulator_add(bench->emulator, &spec);
}

static void add_chip(rig *bench, unsigned index) {
    glim_chip *settings = &bench->spec.chips[index];
    rig_chip *chip = &bench->chips[index];
    chip->facts = glim_chip_facts_of(settings->type);
    if (!settings->address) {
        settings->address = chip->facts->first_address + index;
    }
    chip->model = add_model(bench, index);
    cr_assert(chip->model);
    chip->driver = &bench->drivers[index];
    const uint8_t gain = chip->facts->has_gain ? chip->facts->gain_max : chip->facts->scaling_max;
    glim_driver_init(chip->driver, settings, chip->registers, gain);
#ifndef GLIM_MINIMAL
    if (bench->spec.controls || bench->spec.engines) {
        glim_driver_add_controls(chip->driver, &chip->controls, chip->scaling);
    }
    if (bench->spec.engines && chip->facts->has_breath) {
        glim_driver_add_breath(chip->driver, &chip->breath);
    }
    if (bench->spec.engines && chip->facts->has_patterns) {
        glim_driver_add_patterns(chip->driver, &chip->patterns);
    }
#endif
    for (glim_pin pin = {1, 1}; pin.sw <= glim_chip_rows(settings); pin.sw++) {
        for (pin.cs = 1; pin.cs <= glim_chip_columns(settings); pin.cs++) {
            chip->pins[chip->dot_count] = pin;
            chip->slots[chip->dot_count++] = (uint16_t)glim_chip_slot(settings, pin);
        }
    }
}

rig *rig_new(rig_spec spec) {
    rig *bench = calloc(1, sizeof *bench);
    cr_assert(bench);
    bench->spec = spec;
    bench->spec.budget_clocks = spec.budget_clocks ? spec.budget_clocks : GLIM_ANY_BUDGET;
    bench->emulator =
        glim_emulator_new(&(glim_emulated_bus){.max_write = spec.max_write, .dma = spec.dma});
    bench->bus = (glim_bus){transfer, spec.dma ? poll : NULL, bench, spec.max_write};
    for (; bench->chip_count < RIG_CHIPS && spec.chips[bench->chip_count].type;
         bench->chip_count++) {
        add_chip(bench, bench->chip_count);
    }
    glim_wire_init(&bench->wire, &bench->bus, bench->drivers, bench->chip_count, spec.refresh_ms);
    return bench;
}

rig *rig_ready(rig_spec spec) {
    rig *bench = rig_new(spec);
    rig_settle(bench);
    return bench;
}

void rig_free(rig *bench) {
    const glim_emulator_counts *counts = glim_emulator_count(bench->emulator);
    if (counts->violations) {
        cr_assert_fail("%s", counts->first_violation);
    }
    glim_emulator_free(bench->emulator);
    free(bench);
}

uint32_t rig_now_ms(const rig *bench) {
    return (uint32_t)(glim_emulator_now_ns(bench->emulator) / NS_PER_MS) + bench->clock_offset_ms;
}

void rig_sleep_ms(void *bench, unsigned ms) {
    glim_emulator_advance(((rig *)bench)->emulator, (uint64_t)ms * NS_PER_MS);
}

glim_status rig_flush(rig *bench) {
    const uint64_t before = bench->started_clocks;
    const glim_status status =
        glim_wire_flush(&bench->wire, rig_now_ms(bench), bench->spec.budget_clocks);
    if (bench->started_clocks - before > bench->spec.budget_clocks) {
        cr_assert_fail("%d clocks in a budget of %u", (int)(bench->started_clocks - before),
                       bench->spec.budget_clocks);
    }
    return status;
}

uint64_t rig_settle(rig *bench) {
    const uint64_t before = bench->started_clocks;
    for (unsigned calls = 0; rig_flush(bench) != GLIM_OK; calls++) {
        if (calls == 1000000) {
            cr_assert_fail("the flush never ends");
        }
        rig_sleep_ms(bench, glim_wire_wait_ms(&bench->wire));
    }
    return bench->started_clocks - before;
}

uint64_t rig_show(rig *bench, glim_order order) {
    glim_wire_commit(&bench->wire, order);
    return rig_settle(bench);
}

unsigned rig_idle(rig *bench, uint32_t ms) {
    const uint32_t start_ms = rig_now_ms(bench);
    for (unsigned wakes = 0;; wakes++) {
        rig_settle(bench);
        const uint32_t passed_ms = rig_now_ms(bench) - start_ms;
        const uint32_t wait_ms = glim_wire_wait_ms(&bench->wire);
        if (passed_ms >= ms || wait_ms > ms - passed_ms) {
            rig_sleep_ms(bench, passed_ms < ms ? ms - passed_ms : 0);
            return wakes;
        }
        rig_sleep_ms(bench, wait_ms);
    }
}

void rig_scribble(rig_chip *chip, uint64_t *seed, unsigned percent) {
    for (unsigned dot = 0; dot < chip->dot_count; dot++) {
        if (random_below(seed, 100) < percent) {
            chip->driver->pwm[chip->slots[dot]] = (uint8_t)random_bits(seed);
        }
    }
}

void rig_fill(rig_chip *chip, uint8_t pwm) {
    for (unsigned dot = 0; dot < chip->dot_count; dot++) {
        chip->driver->pwm[chip->slots[dot]] = pwm;
    }
}

double rig_wanted_light(const rig_chip *chip, unsigned dot) {
    const glim_controls *controls = chip->driver->controls;
    const int scaling = glim_chip_scaling_index(chip->driver->chip, chip->slots[dot]);
    double light = chip->driver->pwm[chip->slots[dot]] / 255.0;
    if (controls && chip->facts->has_gain) {
        light *= (double)controls->gain / chip->facts->gain_max;
    }
    if (controls && scaling >= 0) {
        light *= (double)controls->scaling[scaling] / chip->facts->scaling_max;
    }
    return light;
}

double rig_light(const rig_chip *chip, unsigned dot) {
    return glim_emulated_light(chip->model, chip->pins[dot].sw, chip->pins[dot].cs);
}

static bool should_be_offloaded(const rig_chip *chip, unsigned dot) {
    const glim_patterns *patterns = &chip->patterns;
    if (!chip->facts->has_patterns) {
        return chip->facts->has_breath && chip->breath.timer_of[chip->slots[dot]];
    }
    return patterns->programs[dot].color_count || patterns->mode == GLIM_PATTERNS_RGBY ||
           (patterns->mode == GLIM_PATTERNS_RGB_W && dot < 3);
}

bool rig_chip_is_right(const rig_chip *chip) {
    for (unsigned dot = 0; dot < chip->dot_count; dot++) {
        const bool offloaded = should_be_offloaded(chip, dot);
        const glim_pin pin = chip->pins[dot];
        if (glim_emulated_is_offloaded(chip->model, pin.sw, pin.cs) != offloaded ||
            (offloaded ? !glim_emulated_is_awake(chip->model)
                       : fabs(rig_light(chip, dot) - rig_wanted_light(chip, dot)) > 1e-6)) {
            return false;
        }
    }
    return true;
}

bool rig_is_right(const rig *bench) {
    for (unsigned i = 0; i < bench->chip_count; i++) {
        if (!rig_chip_is_right(&bench->chips[i])) {
            return false;
        }
    }
    return true;
}

bool rig_is_dark(const rig *bench) { return glim_emulator_ma(bench->emulator) == 0; }

void rig_offload(rig_chip *chip) {
    chip->breath.timers[0] = (glim_breath_timer){.rise = 2, .hold = 3, .fall = 2, .off = 3};
    for (unsigned dot = 0; dot < 3 && chip->facts->has_breath; dot++) {
        chip->breath.timer_of[chip->slots[dot]] = 1;
    }
    if (chip->facts->has_patterns) {
        chip->patterns.programs[0] = (glim_pattern_program){
            .color_count = 1, .colors = {{255}}, .rise = 5, .hold = 6, .fall = 5, .gap = 5};
    }
}

unsigned rig_events(rig_chip *chip) {
    const unsigned events = chip->driver->events;
    chip->driver->events = 0;
    return events;
}
