/* The pattern engine of the 3195 (tables 4, 8 and 12 to 27).
 *
 * An output's level and its first colour are one register, which means different light in the two
 * modes. So across a change of mode it holds the lower of its two values. */
#include "backends/chips/is31fl3195.h"

#define JOINED_PATTERNS 0x07 /* As bits: those that drive several outputs in the RGB modes. */

/* Each pattern has 16 registers. */
enum { COLOR_BYTES = 9, AT_TIMES = 9, AT_ENABLE = 12, AT_PULSES, AT_NEXT, AT_LOOPS, STRIDE };

enum { STAGE_LOWER, STAGE_APPLY_LOWER, STAGE_PROGRAM, STAGE_START, STAGE_COLORS, STAGE_APPLY };

static glim_patterns *patterns_of(const glim_driver *driver) { return driver->controls->patterns; }

static bool is_joined(const glim_patterns *patterns, unsigned pattern) {
    return patterns->mode != GLIM_PATTERNS_SINGLE && (JOINED_PATTERNS >> pattern & 1);
}

static uint8_t used_patterns(const glim_patterns *patterns) {
    const unsigned count = patterns->mode == GLIM_PATTERNS_RGBY ? 3 : 4;
    unsigned used = 0;
    for (unsigned i = 0; i < count; i++) {
        used |= (patterns->programs[i].color_count ? 1U : 0U) << i;
    }
    return (uint8_t)used;
}

static uint8_t nibbles(uint8_t high, uint8_t low) {
    return (uint8_t)(glim_lesser(high, 15) << 4 | glim_lesser(low, 15));
}

/* Tables 21 to 24: the codes 1 and 2 stand for the other two joined patterns, in order. */
static unsigned next_code(const glim_patterns *patterns, unsigned pattern) {
    const unsigned next = patterns->programs[pattern].next;
    if (pattern == 3) {
        return 1;
    }
    if (!is_joined(patterns, pattern) || !next || next > 3 || next == pattern + 1) {
        return 0;
    }
    return next > pattern ? next - 1 : next;
}

static void encode_timing(const glim_patterns *patterns, unsigned pattern, uint8_t *registers) {
    const glim_pattern_program *program = &patterns->programs[pattern];
    const unsigned sixteens = program->loops / 16U;
    registers[AT_TIMES] = nibbles(program->rise, program->delay);
    registers[AT_TIMES + 1] = nibbles(program->fall, program->hold);
    registers[AT_TIMES + 2] = nibbles(program->off, program->gap);
    registers[AT_ENABLE] = (uint8_t)((1U << glim_lesser(program->color_count, 3)) - 1);
    registers[AT_PULSES] =
        (uint8_t)(glim_lesser(program->pulses[0], 3) | glim_lesser(program->pulses[1], 3) << 2 |
                  glim_lesser(program->pulses[2], 3) << 4);
    registers[AT_NEXT] =
        nibbles(program->runs, (uint8_t)((program->ramp & 3U) << 2 | next_code(patterns, pattern)));
    registers[AT_LOOPS] =
        (uint8_t)(program->loops < 128 ? program->loops : 0x80 | (sixteens < 127 ? sixteens : 127));
}

/* Tables 26 and 27. OUT4's colours are all in the last pattern's registers. */
static void encode_colors(const glim_patterns *patterns, unsigned pattern, uint8_t *image) {
    const glim_pattern_program *program = &patterns->programs[pattern];
    for (unsigned color = 0; color < glim_lesser(program->color_count, 3); color++) {
        for (unsigned output = 0; output < 3; output++) {
            if (output == pattern || is_joined(patterns, pattern)) {
                image[STRIDE * pattern + 3 * color + output] = program->colors[color][output];
            }
        }
        if (pattern == 3 || patterns->mode == GLIM_PATTERNS_RGBY) {
            image[STRIDE * 3 + 3 * (pattern % 3) + color] = program->colors[color][3];
        }
    }
}

/* Writes the colours and levels anew. Returns the patterns whose timing has changed. */
static uint8_t encode(glim_driver *driver, uint8_t used) {
    glim_patterns *patterns = patterns_of(driver);
    for (unsigned i = 0; i < OUTPUTS; i++) {
        __builtin_memset(&patterns->wanted[STRIDE * i], 0, COLOR_BYTES);
    }
    unsigned changed = 0;
    for (unsigned i = 0; i < OUTPUTS; i++) {
        uint8_t *registers = &patterns->wanted[STRIDE * i];
        if (used >> i & 1) {
            uint8_t before[STRIDE - AT_TIMES];
            __builtin_memcpy(before, registers + AT_TIMES, sizeof before);
            encode_timing(patterns, i, registers);
            changed |=
                __builtin_memcmp(before, registers + AT_TIMES, sizeof before) != 0 ? 1U << i : 0;
            encode_colors(patterns, i, patterns->wanted);
        } else if (!is_joined(patterns, i) && patterns->mode != GLIM_PATTERNS_RGBY) {
            patterns->wanted[glim_is31fl3195_level_reg(i) - REG_PATTERNS] = driver->pwm[i];
        }
    }
    return (uint8_t)changed;
}

static void begin_again(glim_driver *driver) {
    patterns_of(driver)->stage = STAGE_LOWER;
    patterns_of(driver)->scan.cursor = 0;
}

static void commit(glim_driver *driver) {
    glim_patterns *patterns = patterns_of(driver);
    const uint8_t used = used_patterns(patterns);
    const unsigned alone = is_joined(patterns, 0) ? used & 8U : used;
    const uint8_t mode = (uint8_t)(alone << 4 | patterns->mode % 3);
    unsigned due = encode(driver, used) | patterns->restart | (used & ~patterns->running);
    unsigned hold = 0;
    for (unsigned i = 0; i < OUTPUTS; i++) {
        const unsigned together = patterns->mode == GLIM_PATTERNS_RGBY ? 0xFF : 0x3F;
        const unsigned outputs = is_joined(patterns, i) ? together : 3U << 2 * i; /* Table 8 */
        hold |= (used >> i & 1) && patterns->programs[i].ends_lit ? outputs : 0;
    }
    for (unsigned i = 0; i < OUTPUTS; i++) {
        due |= (hold ^ patterns->wanted_hold) >> 2 * i & 3 ? 1U << i : 0;
    }
    if ((mode ^ patterns->wanted_mode) & 3) {
        due |= JOINED_PATTERNS;
    }
    due = (due | patterns->due) & used;
    if (is_joined(patterns, 0) && (due & JOINED_PATTERNS)) {
        due |= used & JOINED_PATTERNS;
    }
    if (mode != patterns->wanted_mode || due != patterns->due || glim_is_falling(driver)) {
        begin_again(driver);
    }
    patterns->wanted_mode = mode;
    patterns->wanted_hold = (uint8_t)hold;
    patterns->due = (uint8_t)due;
    patterns->running &= used;
    patterns->restart = 0;
}

static void stop(glim_driver *driver) {
    glim_patterns *patterns = patterns_of(driver);
    if (patterns->running) {
        driver->events |= GLIM_EVENT_STOPPED;
    }
    patterns->due |= patterns->running;
    patterns->running = 0;
    begin_again(driver);
}

static bool in_use(const glim_driver *driver) { return used_patterns(patterns_of(driver)); }

static uint8_t target(const glim_driver *driver, unsigned index) {
    const glim_patterns *patterns = patterns_of(driver);
    const uint8_t wanted = patterns->wanted[index];
    const uint8_t held = patterns->held[index];
    if (index % STRIDE >= COLOR_BYTES) {
        return patterns->stage == STAGE_PROGRAM ? wanted : held;
    }
    return patterns->stage == STAGE_COLORS  ? wanted
           : patterns->stage == STAGE_LOWER ? glim_lesser(wanted, held)
                                            : held;
}

/* Whatever state the chip is in, the sweep must not show a pattern's colour as a steady level. */
static void setting_up(glim_driver *driver) {
    glim_patterns *patterns = patterns_of(driver);
    const bool patterned = patterns->held_mode || patterns->wanted_mode;
    for (unsigned i = 0; i < sizeof patterns->held; i++) {
        if (i % STRIDE < COLOR_BYTES) {
            patterns->held[i] = patterned ? 0 : glim_lesser(patterns->held[i], patterns->wanted[i]);
        }
    }
    patterns->held_mode = 0;
}

static bool send_changes(glim_wire *wire, glim_driver *driver) {
    glim_patterns *patterns = patterns_of(driver);
    const glim_bank bank = {PAGE_NONE, REG_PATTERNS, {sizeof patterns->held}};
    const glim_changes changes = {&bank, &patterns->scan, patterns->wanted, patterns->held, target};
    if (glim_wire_send_changes(wire, &changes)) {
        return true;
    }
    driver->flags |= patterns->stage == STAGE_PROGRAM ? 0 : DRIVER_UPDATE_DUE;
    return false;
}

static bool send_setting(glim_wire *wire, uint8_t reg, uint8_t wanted, uint8_t *held) {
    if (*held == wanted) {
        return true;
    }
    if (glim_wire_put(wire, PAGE_NONE, reg, wanted)) {
        *held = wanted;
    }
    return false;
}

/* An update both loads a pattern's times and starts it, so the first of a chain goes last. */
static bool start(glim_wire *wire, glim_driver *driver) {
    glim_patterns *patterns = patterns_of(driver);
    if (!send_setting(wire, REG_HOLD, patterns->wanted_hold, &patterns->held_hold) ||
        !send_setting(wire, REG_MODE, patterns->wanted_mode, &patterns->held_mode)) {
        return false;
    }
    for (uint8_t i = OUTPUTS; i--;) {
        const uint8_t bit = (uint8_t)(1U << i);
        if (!(patterns->due & bit)) {
            continue;
        }
        if (glim_wire_put(wire, PAGE_NONE, REG_PATTERN_UPDATE + i, COMMAND_CODE)) {
            patterns->due &= (uint8_t)~bit;
            patterns->running |= bit;
            patterns->started_ms[i] = wire->now_ms;
            driver->events |= GLIM_EVENT_STARTED;
        }
        return false;
    }
    return true;
}

static bool take_stage(glim_wire *wire, glim_driver *driver) {
    const glim_patterns *patterns = patterns_of(driver);
    switch (patterns->stage) {
    case STAGE_LOWER:
        return (patterns->held_mode == patterns->wanted_mode && !glim_is_falling(driver)) ||
               send_changes(wire, driver);
    case STAGE_PROGRAM: /* The wait for the clock keeps `started_ms` true. */
        return send_changes(wire, driver) && (!patterns->due || glim_wire_time_is_fresh(wire));
    case STAGE_START:
        return start(wire, driver);
    case STAGE_COLORS:
        return send_changes(wire, driver);
    default:
        return glim_is31fl3195_update(wire, driver);
    }
}

static glim_turn paint(glim_wire *wire, glim_driver *driver) {
    glim_patterns *patterns = patterns_of(driver);
    const uint8_t last = glim_is_falling(driver) ? STAGE_APPLY_LOWER : STAGE_APPLY;
    if (take_stage(wire, driver) && patterns->stage++ == last) {
        patterns->stage = STAGE_LOWER;
        return TURN_OVER;
    }
    return TURN_GOES_ON;
}

void glim_driver_add_patterns(glim_driver *driver, glim_patterns *patterns) {
    static const struct glim_engine_hooks hooks = {
        .commit = commit, .stop = stop, .in_use = in_use, .paint = paint, .setting_up = setting_up};
    __builtin_memset(patterns, 0, sizeof *patterns);
    for (unsigned i = 0; i < OUTPUTS; i++) { /* The defaults of table 2. */
        patterns->held[STRIDE * i + AT_ENABLE] = 1;
        patterns->held[STRIDE * i + AT_NEXT] = 1;
    }
    __builtin_memcpy(patterns->wanted, patterns->held, sizeof patterns->wanted);
    driver->controls->patterns = patterns;
    driver->controls->engine = &hooks;
}
