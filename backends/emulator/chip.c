/* What all chips do alike: power, their clock, the register pointer, and giving light. */
#include <string.h>

#include "backends/emulator/model.h"

static const model *const models[] = {
    [GLIM_MODEL_3733] = &glim_model_3733, [GLIM_MODEL_3736] = &glim_model_3736,
    [GLIM_MODEL_3741] = &glim_model_3741, [GLIM_MODEL_3195] = &glim_model_3195,
    [GLIM_MODEL_3801] = &glim_model_3801, [GLIM_MODEL_TCA9548A] = &glim_model_tca9548a,
};

const model *glim_model_of(const glim_emulated_chip *chip) { return models[chip->spec.model]; }

glim_emulator *glim_model_emulator(const glim_emulated_chip *chip) {
    return (glim_emulator *)((char *)(chip - chip->index) - offsetof(glim_emulator, chips));
}

/* ---- Time ---- */

uint64_t glim_model_now_ns(const glim_emulated_chip *chip) {
    return glim_model_emulator(chip)->now_ns;
}

double glim_model_clock_s(const glim_emulated_chip *chip) {
    const double passed_s = (double)(glim_model_now_ns(chip) - chip->clock_ns) / MODEL_NS_PER_S;
    return chip->clock_s + passed_s * chip->clock_rate;
}

static model_sync sync_of(const glim_emulated_chip *chip) {
    const model *kind = glim_model_of(chip);
    return kind->sync && !chip->unplugged ? kind->sync(chip) : MODEL_SYNC_OFF;
}

double glim_model_sync_speed(const glim_emulator *emulator) {
    for (size_t i = 0; i < emulator->chip_count; i++) {
        const glim_emulated_chip *chip = &emulator->chips[i];
        if (sync_of(chip) == MODEL_SYNC_MASTER &&
            (glim_emulated_is_awake(chip) ||
             !(chip->spec.readings & GLIM_READING_SYNC_NEEDS_AWAKE))) {
            return 1 + chip->spec.clock_error;
        }
    }
    return 0;
}

void glim_model_retime(glim_emulator *emulator) {
    const double inside_sync = glim_model_sync_speed(emulator);
    const double sync_speed = inside_sync > 0 ? inside_sync : emulator->outside_sync;
    for (size_t i = 0; i < emulator->chip_count; i++) {
        glim_emulated_chip *chip = &emulator->chips[i];
        const model *kind = glim_model_of(chip);
        const double speed =
            sync_of(chip) == MODEL_SYNC_SLAVE ? sync_speed : 1 + chip->spec.clock_error;
        chip->clock_s = glim_model_clock_s(chip);
        chip->clock_ns = emulator->now_ns;
        chip->clock_rate =
            glim_emulated_is_awake(chip) ? speed * (kind->pace ? kind->pace(chip) : 1) : 0;
        chip->shone = false;
    }
}

void glim_emulated_set_clock_error(glim_emulated_chip *chip, double clock_error) {
    chip->spec.clock_error = clock_error;
    glim_model_retime(glim_model_emulator(chip));
}

void glim_model_catch_up(glim_emulated_chip *chip) {
    const model *kind = glim_model_of(chip);
    if (kind->catch_up) {
        kind->catch_up(chip);
    }
}

/* ---- Power and pins ---- */

static void restore_defaults(glim_emulated_chip *chip) {
    const model *kind = glim_model_of(chip);
    memset(chip->registers, 0, sizeof chip->registers);
    chip->page = 0;
    chip->detecting = false;
    chip->interrupting = false;
    if (kind->power_up) {
        kind->power_up(chip);
    }
    glim_model_retime(glim_model_emulator(chip));
}

void glim_model_reset(glim_emulated_chip *chip) {
    const uint8_t page = chip->page;
    restore_defaults(chip);
    chip->counts.resets++;
    if (glim_model_of(chip)->paged && chip->spec.readings & GLIM_READING_PAGE_SURVIVES_RESET) {
        glim_paging_store(chip, MODEL_COMMAND, page);
    }
}

void glim_emulated_brown_out(glim_emulated_chip *chip) {
    chip->pointer = 0;
    restore_defaults(chip);
}

glim_emulated_chip *glim_emulator_add(glim_emulator *emulator, const glim_emulated_spec *spec) {
    const model *kind = models[spec->model];
    const uint8_t address = spec->address ? spec->address : kind->first_address;
    if (emulator->chip_count == GLIM_EMULATOR_MAX_CHIPS || address < kind->first_address ||
        address >= kind->first_address + kind->address_count || spec->mux_channel > 7) {
        return NULL;
    }
    glim_emulated_chip *chip = &emulator->chips[emulator->chip_count];
    memset(chip, 0, sizeof *chip);
    chip->index = emulator->chip_count++;
    chip->spec = *spec;
    chip->spec.address = address;
    chip->spec.resistor_ohms = spec->resistor_ohms ? spec->resistor_ohms : kind->typical_ohms;
    chip->spec.breath_gamma = spec->breath_gamma > 0 ? spec->breath_gamma : 2.2;
    restore_defaults(chip);
    return chip;
}

void glim_emulated_plug(glim_emulated_chip *chip, bool plugged) {
    if (chip->unplugged == plugged) {
        chip->unplugged = !plugged;
        glim_emulated_brown_out(chip);
    }
}

void glim_emulated_set_sdb(glim_emulated_chip *chip, bool high) {
    glim_model_catch_up(chip);
    chip->sdb_low = !high;
    glim_model_retime(glim_model_emulator(chip));
}

bool glim_emulated_is_awake(const glim_emulated_chip *chip) {
    const model *kind = glim_model_of(chip);
    return !chip->unplugged && !chip->sdb_low && (!kind->is_enabled || kind->is_enabled(chip));
}

void glim_model_interrupt(glim_emulated_chip *chip, double ago_s) {
    if (!chip->interrupting) {
        const double ago_ns = chip->clock_rate > 0 ? ago_s / chip->clock_rate * MODEL_NS_PER_S : 0;
        chip->interrupting = true;
        chip->interrupted_ns = glim_model_now_ns(chip) - (uint64_t)ago_ns;
    }
}

bool glim_emulated_is_interrupting(glim_emulated_chip *chip) {
    glim_model_catch_up(chip);
    return chip->interrupting;
}

glim_emulated_counts glim_emulated_count(const glim_emulated_chip *chip) { return chip->counts; }

/* ---- Registers ---- */

static unsigned page_of(const glim_emulated_chip *chip, unsigned page, unsigned reg) {
    return glim_model_of(chip)->paged && reg >= MODEL_MASK ? 0 : page;
}

static bool increments(const glim_emulated_chip *chip) {
    return chip->spec.model != GLIM_MODEL_3801 ||
           !(chip->spec.readings & GLIM_READING_NO_AUTO_INCREMENT);
}

bool glim_model_write(glim_emulated_chip *chip, unsigned position, uint8_t byte) {
    const model *kind = glim_model_of(chip);
    glim_model_catch_up(chip);
    if (position + 1 < kind->head_size) {
        return kind->header(chip, byte);
    }
    if (position + 1 == kind->head_size) {
        chip->pointer = byte;
        return true;
    }
    const unsigned reg = chip->pointer++;
    const unsigned page = page_of(chip, chip->page, reg);
    const char *objection = kind->refuse_write(chip, page, reg, byte);
    if (objection) {
        glim_model_violate(chip, "page %u register %02Xh %s (%02Xh was written)", page, reg,
                           objection, byte);
    } else {
        kind->store(chip, page, reg, byte);
        chip->shone = false;
    }
    return increments(chip);
}

uint8_t glim_model_read(glim_emulated_chip *chip, unsigned position) {
    const model *kind = glim_model_of(chip);
    glim_model_catch_up(chip);
    if (position && !increments(chip)) {
        chip->pointer--;
    }
    const unsigned reg = chip->pointer++;
    const unsigned page = page_of(chip, chip->page, reg);
    const char *objection = kind->refuse_read(chip, page, reg);
    if (objection) {
        glim_model_violate(chip, "page %u register %02Xh %s", page, reg, objection);
        return 0;
    }
    return kind->load(chip, page, reg);
}

uint8_t glim_emulated_peek(const glim_emulated_chip *chip, unsigned page, unsigned reg) {
    return page < MODEL_PAGES && reg < 256 ? chip->registers[page_of(chip, page, reg)][reg] : 0;
}

void glim_emulated_flip(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t bits) {
    if (page < MODEL_PAGES && reg < 256 && !chip->unplugged) {
        glim_model_catch_up(chip);
        glim_model_of(chip)->store(chip, page_of(chip, page, reg), reg,
                                   glim_emulated_peek(chip, page, reg) ^ bits);
        chip->shone = false;
    }
}

/* ---- Light ---- */

static void shine(glim_emulated_chip *chip) {
    const uint64_t now_ns = glim_model_now_ns(chip);
    if (chip->shone && (!chip->moves || chip->shone_ns == now_ns)) {
        return;
    }
    const model *kind = glim_model_of(chip);
    const size_t dot_count = (size_t)kind->rows * kind->columns;
    memset(chip->light, 0, dot_count * sizeof *chip->light);
    chip->shone = true;
    chip->shone_ns = now_ns;
    chip->moves = false;
    chip->ma = 0;
    if (!kind->shine || chip->clock_rate <= 0) { /* Without a clock nothing is scanned. */
        return;
    }
    const double full_ma = kind->shine(chip);
    double drawn = 0;
    for (size_t dot = 0; dot < dot_count; dot++) {
        drawn += chip->dots[dot] == GLIM_LED_OPEN ? 0 : (double)chip->light[dot];
        chip->light[dot] = chip->dots[dot] == GLIM_LED_SOUND ? chip->light[dot] : 0;
    }
    chip->ma = drawn * full_ma;
}

/* Returns a dot's place in the chip's arrays, or -1. */
static int dot_at(const glim_emulated_chip *chip, unsigned sw, unsigned cs) {
    const model *kind = glim_model_of(chip);
    return sw - 1 < kind->rows && cs - 1 < kind->columns ? (int)((sw - 1) * kind->columns + cs - 1)
                                                         : -1;
}

float glim_emulated_light(glim_emulated_chip *chip, unsigned sw, unsigned cs) {
    const int dot = dot_at(chip, sw, cs);
    if (dot < 0) {
        return 0;
    }
    shine(chip);
    return chip->light[dot];
}

double glim_emulated_ma(glim_emulated_chip *chip) {
    shine(chip);
    return chip->ma;
}

bool glim_emulated_is_offloaded(glim_emulated_chip *chip, unsigned sw, unsigned cs) {
    const model *kind = glim_model_of(chip);
    return dot_at(chip, sw, cs) >= 0 && kind->is_offloaded &&
           kind->is_offloaded(chip, sw - 1, cs - 1);
}

void glim_emulated_set_dot(glim_emulated_chip *chip, unsigned sw, unsigned cs,
                           glim_led_state state) {
    const int dot = dot_at(chip, sw, cs);
    if (dot >= 0) {
        glim_model_catch_up(chip);
        chip->dots[dot] = (uint8_t)state;
        chip->shone = false;
    }
}
