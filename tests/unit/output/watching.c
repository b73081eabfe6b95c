#include "tests/unit/output/watching.h"

#include <math.h>

rig *rig_showing(const glim_board *board, const glim_emulation *emulation, const glim_show *show) {
    rig *bench = rig_start(board, emulation);
    rig_load(bench, show);
    rig_play(bench, 0);
    return bench;
}

bool is_offloaded(rig *bench, size_t led) {
    const glim_led *own = &bench->board->leds[led];
    glim_emulated_chip *chip = glim_emulated_board_chip(bench->emulated, own->chip);
    const glim_pin pins[] = {own->r, own->g, own->b, own->w};
    bool any = false;
    for (int i = 0; i < 4; i++) {
        any |= pins[i].cs && glim_emulated_is_offloaded(chip, pins[i].sw, pins[i].cs);
    }
    return any;
}

uint32_t engine_starts(rig *bench, size_t chip) {
    return glim_emulated_count(glim_emulated_board_chip(bench->emulated, chip)).engine_starts;
}

int register_of(rig *bench, unsigned page, unsigned reg) {
    return glim_emulated_peek(glim_emulated_board_chip(bench->emulated, 0), page, reg);
}

glim_fade_report report_of(rig *bench, size_t fade) {
    glim_fade_report report;
    cr_assert(glim_fade_explain(bench->output, bench->last, fade, &report));
    return report;
}

double distance_of(rig *bench, size_t led) {
    double worst = 0;
    for (int c = 0; c < 3; c++) {
        worst = fmax(worst, fabs(channel_of(bench->light[led], c) - wanted_light(bench, led, c)));
    }
    return worst / (255 * step_of(bench->board, led));
}

uint64_t play_within(rig *bench, double from, double to, double allowed) {
    uint64_t clocks = 0;
    for (long frame = lround(from * 60); frame < lround(to * 60); frame++) {
        clocks += rig_play(bench, (double)frame / 60);
        rig_look(bench);
        for (size_t led = 0; led < bench->board->led_count; led++) {
            if (distance_of(bench, led) > allowed) {
                cr_assert_fail("at %.3f s LED %zu is off by %.3f: green is %g, not %g",
                               (double)frame / 60, led, distance_of(bench, led),
                               bench->light[led].g, wanted_light(bench, led, 1));
            }
        }
    }
    return clocks;
}

static void draw_cover(void *user, const glim_span *span, double time) {
    const cover *own = user;
    for (size_t i = 0; i < span->count; i++) {
        const bool inside = span->first + i - own->first < own->count;
        span->r[i] = span->g[i] = span->b[i] = 1;
        span->a[i] = inside && time >= own->from && time < own->to ? 0.5f : 0;
    }
}

glim_layer cover_layer(cover *own) {
    own->callback = (glim_callback){draw_cover, own};
    return (glim_layer){&glim_effect_callback, .data = &own->callback};
}
