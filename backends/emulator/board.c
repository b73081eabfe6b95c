#include "backends/emulator/board.h"

#include <stdlib.h>
#include <string.h>

#include "backends/emulator/model.h"

enum { MAX_BUSES = 256 };

struct glim_emulated_board {
    const glim_board *board;
    size_t bus_count;
    glim_emulator *emulators[MAX_BUSES];
    glim_bus buses[MAX_BUSES];
    glim_emulated_chip *chips[];
};

/* Returns false for a type that has no model. */
static bool find_model(const glim_chip_type *type, glim_model *found) {
    static const struct {
        const glim_chip_type *type;
        glim_model model;
    } models[] = {{&glim_is31fl3733, GLIM_MODEL_3733},
                  {&glim_is31fl3736, GLIM_MODEL_3736},
                  {&glim_is31fl3741, GLIM_MODEL_3741},
                  {&glim_is31fl3195, GLIM_MODEL_3195},
                  {&glim_is31fl3801, GLIM_MODEL_3801}};
    for (size_t i = 0; i < sizeof models / sizeof *models; i++) {
        if (models[i].type == type) {
            *found = models[i].model;
            return true;
        }
    }
    return false;
}

static bool provide_mux(glim_emulator *emulator, uint8_t address) {
    for (size_t i = 0; i < emulator->chip_count; i++) {
        if (emulator->chips[i].spec.address == address) {
            return true;
        }
    }
    return glim_emulator_add(
        emulator, &(glim_emulated_spec){.model = GLIM_MODEL_TCA9548A, .address = address});
}

static glim_emulated_chip *add_chip(glim_emulator *emulator, const glim_chip *chip,
                                    const glim_emulation *settings) {
    glim_emulated_spec spec = {.address = chip->address,
                               .resistor_ohms = chip->resistor_ohms,
                               .later_revision = chip->pwm_frequency != 0,
                               .clock_error = settings->clock_error,
                               .readings = settings->readings};
    if (!find_model(chip->type, &spec.model)) {
        return NULL;
    }
    if (chip->options && chip->options->mux.type) {
        spec.mux_address = chip->options->mux.address;
        spec.mux_channel = chip->options->mux.channel;
        if (!provide_mux(emulator, spec.mux_address)) {
            return NULL;
        }
    }
    glim_emulated_chip *added = glim_emulator_add(emulator, &spec);
    if (added) {
        memset(added->dots, GLIM_LED_OPEN, sizeof added->dots);
    }
    return added;
}

static bool populate(glim_emulated_board *emulated, const glim_emulation *settings) {
    const glim_board *board = emulated->board;
    for (size_t i = 0; i < board->chip_count; i++) {
        const glim_chip *chip = &board->chips[i];
        while (emulated->bus_count <= chip->bus) {
            glim_emulator *emulator = glim_emulator_new(&settings->bus);
            if (!emulator) {
                return false;
            }
            emulated->emulators[emulated->bus_count] = emulator;
            emulated->buses[emulated->bus_count++] = glim_emulator_bus(emulator);
        }
        emulated->chips[i] = add_chip(emulated->emulators[chip->bus], chip, settings);
        if (!emulated->chips[i]) {
            return false;
        }
    }
    for (size_t i = 0; i < board->led_count && board->chip_count; i++) {
        const glim_led *led = &board->leds[i];
        const glim_pin pins[] = {led->r, led->g, led->b, led->w};
        for (size_t k = 0; k < 4 && led->chip < board->chip_count; k++) {
            glim_emulated_set_dot(emulated->chips[led->chip], pins[k].sw, pins[k].cs,
                                  GLIM_LED_SOUND);
        }
    }
    return true;
}

glim_emulated_board *glim_emulated_board_new(const glim_board *board,
                                             const glim_emulation *settings) {
    static const glim_emulation defaults;
    glim_emulated_board *emulated =
        calloc(1, sizeof *emulated + board->chip_count * sizeof(glim_emulated_chip *));
    if (!emulated) {
        return NULL;
    }
    emulated->board = board;
    if (!populate(emulated, settings ? settings : &defaults)) {
        glim_emulated_board_free(emulated);
        return NULL;
    }
    return emulated;
}

void glim_emulated_board_free(glim_emulated_board *emulated) {
    for (size_t bus = 0; emulated && bus < emulated->bus_count; bus++) {
        glim_emulator_free(emulated->emulators[bus]);
    }
    free(emulated);
}

size_t glim_emulated_board_bus_count(const glim_emulated_board *emulated) {
    return emulated->bus_count;
}

const glim_bus *glim_emulated_board_buses(const glim_emulated_board *emulated) {
    return emulated->buses;
}

glim_emulator *glim_emulated_board_emulator(glim_emulated_board *emulated, size_t bus) {
    return emulated->emulators[bus];
}

glim_emulated_chip *glim_emulated_board_chip(glim_emulated_board *emulated, size_t index) {
    return emulated->chips[index];
}

uint64_t glim_emulated_board_now_ns(const glim_emulated_board *emulated) {
    uint64_t latest_ns = 0;
    for (size_t bus = 0; bus < emulated->bus_count; bus++) {
        const uint64_t now_ns = emulated->emulators[bus]->now_ns;
        latest_ns = now_ns > latest_ns ? now_ns : latest_ns;
    }
    return latest_ns;
}

/* The SYNC wire joins chips on all buses. Those may each be in a thread of their own, so they hear
 * of each other only here. */
static void share_sync(glim_emulated_board *emulated) {
    if (emulated->bus_count < 2) {
        return;
    }
    size_t master = 0;
    double speed = 0;
    for (; master < emulated->bus_count && speed <= 0; master++) {
        speed = glim_model_sync_speed(emulated->emulators[master]);
    }
    for (size_t bus = 0; bus < emulated->bus_count; bus++) {
        glim_emulator *emulator = emulated->emulators[bus];
        const double outside = bus + 1 == master ? 0 : speed;
        if (emulator->outside_sync != outside) {
            emulator->outside_sync = outside;
            glim_model_retime(emulator);
        }
    }
}

void glim_emulated_board_advance_to(glim_emulated_board *emulated, uint64_t time_ns) {
    share_sync(emulated);
    for (size_t bus = 0; bus < emulated->bus_count; bus++) {
        glim_emulator_advance_to(emulated->emulators[bus], time_ns);
    }
}

static float light_at(glim_emulated_chip *chip, glim_pin pin) {
    return glim_emulated_light(chip, pin.sw, pin.cs);
}

void glim_emulated_board_light(glim_emulated_board *emulated, glim_color *light) {
    const glim_board *board = emulated->board;
    share_sync(emulated);
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_led *led = &board->leds[i];
        glim_emulated_chip *chip =
            led->chip < board->chip_count ? emulated->chips[led->chip] : NULL;
        if (!chip) {
            light[i] = (glim_color){0};
        } else if (led->w.sw) {
            const float white = light_at(chip, led->w);
            light[i] = (glim_color){white, white, white};
        } else {
            light[i] = (glim_color){light_at(chip, led->r), light_at(chip, led->g),
                                    light_at(chip, led->b)};
        }
    }
}

void glim_emulated_board_relative_light(glim_emulated_board *emulated, glim_color *light) {
    const glim_board *board = emulated->board;
    glim_emulated_board_light(emulated, light);
    for (size_t i = 0; i < board->led_count; i++) {
        const size_t chip = board->leds[i].chip;
        const float current = chip < board->chip_count ? board->chips[chip].current : 0;
        const float scale = current > 0 ? 1 / current : 8;
        light[i] = (glim_color){light[i].r * scale, light[i].g * scale, light[i].b * scale};
    }
}

double glim_emulated_board_ma(glim_emulated_board *emulated) {
    double ma = 0;
    share_sync(emulated);
    for (size_t bus = 0; bus < emulated->bus_count; bus++) {
        ma += glim_emulator_ma(emulated->emulators[bus]);
    }
    return ma;
}

glim_emulator_counts glim_emulated_board_count(glim_emulated_board *emulated) {
    glim_emulator_counts sum = {0};
    for (size_t bus = 0; bus < emulated->bus_count; bus++) {
        const glim_emulator_counts *counts = &emulated->emulators[bus]->counts;
        if (!sum.violations && counts->violations) {
            memcpy(sum.first_violation, counts->first_violation, sizeof sum.first_violation);
        }
        sum.clocks += counts->clocks;
        sum.transactions += counts->transactions;
        sum.failures += counts->failures;
        sum.violations += counts->violations;
    }
    return sum;
}
