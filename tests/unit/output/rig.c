#include "tests/unit/output/rig.h"

#include <math.h>

#include "backends/chips/facts.h"

#define MAX_CHIPS 8
#define MAX_LEDS 1024

const glim_chip_type *const all_types[5] = {&glim_is31fl3733, &glim_is31fl3736, &glim_is31fl3741,
                                            &glim_is31fl3801, &glim_is31fl3195};

glim_board *empty_board(void) {
    glim_board *board = test_memory(sizeof *board);
    board->chips = test_memory(MAX_CHIPS * sizeof(glim_chip));
    board->leds = test_memory(MAX_LEDS * sizeof(glim_led));
    return board;
}

static uint8_t free_address(const glim_board *board, uint8_t address) {
    for (size_t i = 0; i < board->chip_count; i++) {
        if (board->chips[i].address == address) {
            return free_address(board, address + 1);
        }
    }
    return address;
}

glim_board *with_chip(glim_board *board, glim_chip chip, size_t leds, wiring pins) {
    chip.address = free_address(board, glim_chip_facts_of(chip.type)->first_address);
    const size_t columns = glim_chip_columns(&chip);
    const size_t dots = columns * glim_chip_rows(&chip);
    for (size_t n = 0; n < leds && (n + 1) * pins <= dots; n++) {
        glim_led *led = (glim_led *)&board->leds[board->led_count];
        *led = (glim_led){(float)board->led_count++, 0, (uint16_t)board->chip_count};
        glim_pin *const wired[] = {pins == MONO ? &led->w : &led->r, &led->g, &led->b};
        for (size_t c = 0; c < (size_t)pins && c < 3; c++) {
            const size_t dot = n * pins + c;
            *wired[c] = (glim_pin){(uint8_t)(dot / columns + 1), (uint8_t)(dot % columns + 1)};
        }
    }
    ((glim_chip *)board->chips)[board->chip_count++] = chip;
    return board;
}

glim_board *board_with(const glim_chip_type *type, float current, size_t leds, wiring pins) {
    return with_chip(empty_board(), (glim_chip){type, .current = current}, leds, pins);
}

void set_gamma(glim_board *board, glim_curve curve) {
    board->gamma[0] = board->gamma[1] = board->gamma[2] = curve;
}

static void flush_all(rig *bench) {
    for (size_t bus = 0; bus < glim_output_bus_count(bench->output); bus++) {
        glim_emulator *emulator = glim_emulated_board_emulator(bench->emulated, bus);
        glim_emulator_advance_to(emulator, glim_emulated_board_now_ns(bench->emulated));
        while (glim_output_flush(bench->output, bus,
                                 (uint32_t)(glim_emulator_now_ns(emulator) / 1000000),
                                 GLIM_ANY_BUDGET) != GLIM_OK) {
            glim_emulator_advance(emulator, glim_output_wait_ms(bench->output, bus) * 1000000ULL);
        }
    }
}

rig *rig_start(const glim_board *board, const glim_emulation *emulation) {
    rig *bench = test_memory(sizeof *bench);
    bench->board = board;
    bench->brightness = 1;
    bench->emulated = glim_emulated_board_new(board, emulation);
    cr_assert(bench->emulated);
    const glim_output_config config = {board, glim_emulated_board_buses(bench->emulated),
                                       GLIM_NO_REFRESH, GLIM_ALL_OFFLOADS};
    const size_t size = glim_output_size(&config);
    cr_assert_eq(glim_output_init(&bench->output, &config, test_memory(size), size), GLIM_OK);
    for (int c = 0; c < 3; c++) {
        bench->planes[c] = test_memory(board->led_count * sizeof(float));
    }
    bench->frame = (glim_frame){board->led_count, bench->planes[0], bench->planes[1],
                                bench->planes[2], .changed = true};
    bench->light = test_memory(board->led_count * sizeof(glim_color));
    flush_all(bench);
    cr_assert(glim_output_ready(bench->output));
    bench->start_ns = glim_emulated_board_now_ns(bench->emulated);
    return bench;
}

void rig_stop(rig *bench) {
    const glim_emulator_counts counts = glim_emulated_board_count(bench->emulated);
    cr_assert_eq(counts.violations, 0, "%s", counts.first_violation);
    glim_emulated_board_free(bench->emulated);
}

void rig_brightness(rig *bench, float brightness) {
    bench->brightness = brightness;
    glim_output_set_brightness(bench->output, brightness);
}

void rig_load(rig *bench, const glim_show *show) {
    bench->compositor = test_compositor((glim_compositor_config){bench->board, show});
}

static uint64_t deliver(rig *bench, const glim_frame *frame) {
    const uint64_t before = glim_emulated_board_count(bench->emulated).clocks;
    bench->last = frame;
    int rounds = 0;
    do {
        if (++rounds > 8) {
            cr_assert_fail("the output does not settle");
        }
        glim_output_submit(bench->output, frame);
        flush_all(bench);
    } while (!glim_output_settled(bench->output));
    return glim_emulated_board_count(bench->emulated).clocks - before;
}

uint64_t rig_send(rig *bench) { return deliver(bench, &bench->frame); }

uint64_t rig_play(rig *bench, double time) {
    glim_emulated_board_advance_to(bench->emulated, bench->start_ns + (uint64_t)(time * 1e9));
    return deliver(bench, glim_compositor_draw(bench->compositor, time));
}

void rig_fill(rig *bench, uint64_t *seed, float highest) {
    for (size_t i = 0; i < 3 * bench->board->led_count; i++) {
        bench->planes[i % 3][i / 3] = random_unit(seed) * highest;
    }
}

void rig_look(rig *bench) { glim_emulated_board_light(bench->emulated, bench->light); }

double rig_time(const rig *bench) {
    return (double)(glim_emulated_board_now_ns(bench->emulated) - bench->start_ns) / 1e9;
}

static double curve_at(const glim_curve *curve, double value) {
    if (curve->point_count == 0) {
        return pow(value, curve->exponent > 0 ? curve->exponent : 2.2);
    }
    const double place = value * (curve->point_count - 1);
    const int below = (int)fmin(floor(place), curve->point_count - 2);
    return curve->points[below] +
           (curve->points[below + 1] - curve->points[below]) * (place - below);
}

double step_of(const glim_board *board, size_t led) {
    const double current = board->chips[board->leds[led].chip].current;
    return (current > 0 ? current : 0.125) / 255;
}

double light_for(const glim_board *board, size_t led, int c, glim_color value) {
    const bool mono = board->leds[led].w.cs != 0;
    const double luma = 0.2126 * value.r + 0.7152 * value.g + 0.0722 * value.b;
    const double white = mono || board->white.r == 0 ? 1 : channel_of(board->white, c);
    const double trim = board->trims ? channel_of(board->trims[led], mono ? 1 : c) : 1;
    return 255 * step_of(board, led) * white * trim *
           curve_at(&board->gamma[mono ? 1 : c], mono ? luma : channel_of(value, c));
}

double wanted_light(const rig *bench, size_t led, int c) {
    const glim_frame *frame = bench->last;
    return bench->brightness * glim_output_limiting(bench->output) *
           light_for(bench->board, led, c,
                     (glim_color){frame->r[led], frame->g[led], frame->b[led]});
}

double worst_error(rig *bench) {
    rig_look(bench);
    double worst = 0;
    for (size_t led = 0; led < bench->board->led_count; led++) {
        for (int c = 0; c < 3; c++) {
            const double error =
                fabs(channel_of(bench->light[led], c) - wanted_light(bench, led, c));
            worst = fmax(worst, error / step_of(bench->board, led));
        }
    }
    return worst;
}
