/* Lays an output out in the caller's memory, and sorts the board's channels by chip. */
#include "engine/core/arena.h"
#include "engine/core/effect.h"
#include "engine/output/state.h"

static size_t larger(size_t a, size_t b) { return a > b ? a : b; }

static bool is_wired(const glim_led *led, unsigned kind) { return glim_pin_of(led, kind).cs != 0; }

static bool leads(const glim_led *led, unsigned kind) {
    return kind == GLIM_RED || (led->r.cs == 0 && (kind == GLIM_GREEN || led->g.cs == 0));
}

GLIM_FOLDED bool has_tables(const glim_board *board) {
    return !glim_has(GLIM_FEATURE_OTHER_SHOWS) || board->tables;
}

static bool starts_strip(const glim_board *board, size_t index, unsigned kind) {
    const glim_led *led = &board->leds[index];
    return index == 0 || led[-1].chip != led->chip || !is_wired(&led[-1], kind) ||
           leads(&led[-1], kind) != leads(led, kind);
}

/* The arrays that all chips share out among themselves. */
typedef struct pool {
    size_t strip_count, channel_count;
    size_t most_channels; /* No chip has more. */
    /* Only the limit needs a chip's levels after the next chip has had its turn. */
    bool own_levels;
    glim_strip *strips;
    uint32_t *levels;
    uint16_t *slots, *trims;
    uint8_t *pwm, *scalings;
} pool;

/* Also counts for each chip, if they are given. False for an LED that is not on the board's chips.
 */
static bool count_channels(const glim_board *board, glim_output_chip *chips, pool *all) {
    for (size_t i = 0; board->chip_count > 0 && i < board->led_count; i++) {
        const glim_led *led = &board->leds[i];
        for (unsigned kind = 0; kind < GLIM_PIN_KINDS; kind++) {
            if (!is_wired(led, kind)) {
                continue;
            }
            if (led->chip >= board->chip_count ||
                glim_chip_slot(&board->chips[led->chip], glim_pin_of(led, kind)) < 0) {
                return false;
            }
            const bool starts = starts_strip(board, i, kind);
            all->channel_count++;
            all->strip_count += starts;
            if (chips) {
                glim_output_chip *chip = &chips[led->chip];
                chip->strip_count = (uint16_t)(chip->strip_count + starts);
                if (++chip->count > glim_chip_facts_of(board->chips[led->chip].type)->slot_count) {
                    return false;
                }
            }
        }
    }
    return true;
}

static void take_wirings(const glim_board *board, glim_output_chip *chips, pool *all) {
    for (size_t i = 0; i < board->chip_count; i++) {
        const glim_wiring *wiring = &board->tables->wirings[i];
        all->channel_count += wiring->channel_count;
        all->most_channels = larger(all->most_channels, wiring->channel_count);
        if (chips) {
            chips[i].strips = wiring->strips;
            chips[i].strip_count = wiring->strip_count;
            chips[i].slots = wiring->slots;
            chips[i].count = wiring->channel_count;
        }
    }
}

GLIM_FOLDED glim_scaling_layout scaling_of(const glim_chip *chip) {
    return glim_has(GLIM_FEATURE_SCALING) ? glim_chip_facts_of(chip->type)->scaling_layout
                                          : GLIM_SCALING_NONE;
}

static void take_pool(const glim_board *board, glim_arena *arena, pool *all) {
    bool scaled = false;
    bool trimmed = glim_has(GLIM_FEATURE_TRIMS) && board->trims;
    for (const glim_chip *chip = board->chips; chip != board->chips + board->chip_count; chip++) {
        if (!has_tables(board)) {
            all->most_channels =
                larger(all->most_channels, glim_chip_facts_of(chip->type)->slot_count);
        }
        scaled |= scaling_of(chip) != GLIM_SCALING_NONE;
        trimmed |= scaling_of(chip) == GLIM_SCALING_BY_CS; /* Colours may share a line. */
    }
    const size_t count = all->channel_count;
    if (!has_tables(board)) {
        all->strips = glim_arena_take(arena, all->strip_count * sizeof *all->strips);
        all->slots = glim_arena_take(arena, count * sizeof *all->slots);
    }
    all->own_levels = glim_is_limited(board) || count < all->most_channels;
    all->levels = glim_arena_take(arena, (all->own_levels ? count : all->most_channels) *
                                             sizeof *all->levels);
    all->pwm = glim_has(GLIM_FEATURE_DRAFTS) ? glim_arena_take(arena, count) : NULL;
    all->trims = trimmed ? glim_arena_take(arena, count * sizeof *all->trims) : NULL;
    all->scalings = scaled ? glim_arena_take(arena, count) : NULL;
}

static void share_pool(const glim_board *board, glim_output_chip *chips, const pool *all) {
    size_t strip = 0;
    size_t channel = 0;
    for (size_t i = 0; i < board->chip_count; i++) {
        glim_output_chip *chip = &chips[i];
        if (!has_tables(board)) {
            chip->strips = all->strips + strip;
            chip->slots = all->slots + channel;
        }
        chip->levels = all->levels + (all->own_levels ? channel : 0);
        chip->pwm = glim_has(GLIM_FEATURE_DRAFTS) ? all->pwm + channel : NULL;
        chip->trims = all->trims ? all->trims + channel : NULL;
        chip->scalings =
            scaling_of(&board->chips[i]) != GLIM_SCALING_NONE ? all->scalings + channel : NULL;
        strip += chip->strip_count;
        channel += chip->count;
    }
}

/* Fills in the chips' shares of the pool's strips and slots. */
static void sort_channels(const glim_board *board, glim_output_chip *chips, const pool *all) {
    for (size_t i = 0; i < board->chip_count; i++) {
        chips[i].strip_count = chips[i].count = 0;
    }
    for (unsigned kind = 0; board->chip_count > 0 && kind < GLIM_PIN_KINDS; kind++) {
        for (size_t i = 0; i < board->led_count; i++) {
            const glim_led *led = &board->leds[i];
            if (!is_wired(led, kind)) {
                continue;
            }
            glim_output_chip *chip = &chips[led->chip];
            glim_strip *strips = all->strips + (chip->strips - all->strips);
            uint16_t *slots = all->slots + ((const uint16_t *)chip->slots - all->slots);
            if (starts_strip(board, i, kind)) {
                strips[chip->strip_count++] =
                    (glim_strip){(uint32_t)i, 0, (uint8_t)kind, leads(led, kind)};
            }
            strips[chip->strip_count - 1].count++;
            slots[chip->count++] =
                (uint16_t)glim_chip_slot(&board->chips[led->chip], glim_pin_of(led, kind));
        }
    }
}

static const glim_offload *offload_for(const glim_output_config *config,
                                       const glim_chip_facts *facts) {
    for (size_t i = 0; i < GLIM_COUNT(config->offloads); i++) {
        const glim_offload *offload = config->offloads[i];
        if (offload && offload->offer &&
            (offload->for_patterns ? facts->has_patterns : facts->has_breath)) {
            return offload;
        }
    }
    return NULL;
}

static glim_chip_planner *planner_for(const glim_output_config *config) {
    for (size_t i = 0; i < GLIM_COUNT(config->offloads); i++) {
        if (config->offloads[i] && config->offloads[i]->plan) {
            return config->offloads[i]->plan;
        }
    }
    return glim_plan_plainly;
}

/* The datasheet's formula, as backends/chips/facts.h gives it. */
static float unit_ma_of(const glim_chip *chip, const glim_chip_facts *facts) {
    const float divisors = (float)(facts->gain_divisor * facts->scaling_divisor) * 256;
    return (float)facts->reference_volts * (float)glim_chip_duty_ppm(chip) /
           ((float)glim_chip_resistor_ohms(chip) * 1000 * divisors);
}

static void balance(const glim_board *board, glim_output_chip *chip, size_t index) {
    if (glim_has(GLIM_FEATURE_OTHER_SHOWS | GLIM_FEATURE_SCALING | GLIM_FEATURE_TRIMS)) {
        chip->unit_ma =
            unit_ma_of(&board->chips[index], glim_chip_facts_of(board->chips[index].type));
        glim_balance_chip(board, chip);
        return;
    }
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): alone, it has tables.
    const glim_wiring *wiring = &board->tables->wirings[index];
    chip->unit_ma = wiring->unit_ma;
    chip->top_gain = wiring->top_gain;
    __builtin_memcpy(chip->factors, wiring->factors, sizeof chip->factors);
}

/* `output` and `driver` are NULL while measuring. */
static void build_chip(const glim_output_config *config, glim_arena *arena, glim_output *output,
                       size_t index, glim_driver *driver) {
    const glim_chip *settings = &config->board->chips[index];
    const glim_chip_facts *facts = glim_chip_facts_of(settings->type);
    const bool without_fades =
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): alone, it has tables.
        has_tables(config->board) && config->board->tables->wirings[index].without_fades;
    const glim_offload *offload = without_fades ? NULL : offload_for(config, facts);
    uint8_t *registers = glim_arena_take(arena, 2U * facts->slot_count);
    uint8_t *scaling = glim_arena_take(arena, 2U * facts->scaling_count);
    void *planner = glim_arena_take(arena, offload ? offload->size : 0);
    if (!output) {
        return;
    }
    glim_output_chip *chip = &output->chips[index];
    chip->driver = driver;
    chip->offload = offload;
    chip->planner = planner;

    glim_driver_init(driver, settings, registers, 1);
    glim_driver_add_controls(driver, &chip->controls, scaling);
    chip->controls.pins = config->pins;
    chip->pwm = glim_has(GLIM_FEATURE_DRAFTS) ? chip->pwm : driver->pwm;
    if (offload) {
        offload->attach(chip);
        output->review = offload->review;
    }
    balance(config->board, chip, index);
    glim_plan_plainly(chip, GLIM_FULL);
    glim_state_plan(chip);
}

GLIM_FOLDED bool is_on_bus(const glim_chip *chip, size_t bus) {
    return !glim_has(GLIM_FEATURE_SEVERAL_BUSES) || chip->bus == bus;
}

static bool build_bus(const glim_output_config *config, glim_arena *arena, glim_output *output,
                      size_t index) {
    const glim_board *board = config->board;
    size_t count = 0;
    for (size_t i = 0; i < board->chip_count; i++) {
        count += is_on_bus(&board->chips[i], index);
    }
    glim_driver *drivers = glim_arena_take(arena, count * sizeof *drivers);
    for (size_t i = 0, n = 0; i < board->chip_count; i++) {
        if (is_on_bus(&board->chips[i], index)) {
            build_chip(config, arena, output, i, output ? &drivers[n++] : NULL);
        }
    }
    if (output) {
        glim_output_bus *bus = &output->buses[index];
        const uint32_t refresh_ms =
            config->refresh_ms ? config->refresh_ms : GLIM_DEFAULT_REFRESH_MS;
        bus->done = bus->ready = count == 0;
        if (count > 0) {
            glim_wire_init(&bus->wire, &config->buses[index], drivers, (uint8_t)count,
                           refresh_ms == GLIM_NO_REFRESH ? 0 : refresh_ms);
            glim_wire_commit(&bus->wire, GLIM_ORDER_CHEAPEST);
        }
    }
    return count <= GLIM_MAX_WIRE_CHIPS;
}

/* Returns false for a board that cannot be driven. */
static bool build(const glim_output_config *config, glim_arena *arena, glim_output **built) {
    const glim_board *board = config->board;
    size_t bus_count = !glim_has(GLIM_FEATURE_SEVERAL_BUSES);
    for (size_t i = 0; glim_has(GLIM_FEATURE_SEVERAL_BUSES) && i < board->chip_count; i++) {
        bus_count = board->chips[i].bus < bus_count ? bus_count : board->chips[i].bus + 1U;
    }
    glim_output *output = glim_arena_take(arena, sizeof *output);
    glim_output_chip *chips = glim_arena_take(arena, board->chip_count * sizeof *chips);
    glim_output_bus *buses = glim_arena_take(arena, bus_count * sizeof *buses);
    pool all = {0};
    if (has_tables(board)) {
        take_wirings(board, chips, &all);
    } else if (!count_channels(board, chips, &all)) {
        return false;
    }
    take_pool(board, arena, &all);
    if (output) {
        *output = (glim_output){
            board,        chips, buses, bus_count, .brightness = GLIM_FULL, .allowed = GLIM_FULL,
            .dirty = true};
        output->plan = planner_for(config);
        share_pool(board, chips, &all);
        if (!has_tables(board)) {
            sort_channels(board, chips, &all);
        }
    }
    bool sound = true;
    for (size_t i = 0; i < bus_count; i++) {
        sound &= build_bus(config, arena, output, i);
    }
    *built = output;
    return sound;
}

size_t glim_output_size(const glim_output_config *config) {
    glim_arena arena = {0};
    glim_output *none = NULL;
    build(config, &arena, &none);
    return glim_arena_size(&arena);
}

glim_status glim_output_init(glim_output **output, const glim_output_config *config, void *memory,
                             size_t size) {
    const glim_board *board = config->board;
    bool sound = board->chip_count == 0 || config->buses;
    sound &= config->refresh_ms <= GLIM_MAX_REFRESH_MS || config->refresh_ms == GLIM_NO_REFRESH;
    for (size_t i = 0; glim_has(GLIM_FEATURE_OTHER_SHOWS) && i < 3; i++) {
        sound &= board->gamma[i].exponent <= GLIM_MAX_EXPONENT;
    }
    const size_t needed = glim_output_size(config);
    if (size < needed) {
        return GLIM_ERROR_MEMORY;
    }
    glim_arena arena = glim_arena_over(memory, needed);
    return sound && build(config, &arena, output) ? GLIM_OK : GLIM_ERROR_INVALID;
}
