/* Breath timers and patterns: their registers, and when they start. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/unit/wire/rig.h"

SUITE(engines);

static rig *ready_with(const glim_chip_type *type) {
    return rig_ready((rig_spec){{{type}}, .engines = true});
}

static void assert_registers(const rig_chip *chip, unsigned page, unsigned first,
                             const uint8_t *expected, unsigned count) {
    for (unsigned i = 0; i < count; i++) {
        const uint8_t value = glim_emulated_peek(chip->model, page, first + i);
        cr_assert_eq(value, expected[i], "%02Xh is %02Xh, not %02Xh", first + i, value,
                     expected[i]);
    }
}

#define ASSERT_REGISTERS(chip, page, first, ...)                                                   \
    assert_registers(chip, page, first, (const uint8_t[]){__VA_ARGS__},                            \
                     sizeof((const uint8_t[]){__VA_ARGS__}))

static unsigned starts(const rig_chip *chip) {
    return glim_emulated_count(chip->model).engine_starts;
}

Test(engines, breath_timers_are_encoded_as_tables_15_to_18) {
    rig *bench = rig_ready((rig_spec){{{&glim_is31fl3736}}, .engines = true, .max_write = 6});
    rig_chip *chip = &bench->chips[0];
    chip->breath.timers[0] = (glim_breath_timer){.rise = 3, .hold = 2, .fall = 4, .off = 3};
    chip->breath.timers[1] = (glim_breath_timer){.start = 2, .ends_lit = true, .loops = 612};
    chip->breath.timers[2] = (glim_breath_timer){99, 99, 99, 99, 3, false, 9999};
    chip->breath.timer_of[GLIM_IS31FL3736_SLOT(2, 3)] = 3;
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    ASSERT_REGISTERS(chip, 3, 0x00, 0x03, 0xFF, 0x64, 0x86, 0x00, 0x00, 0x00, 0x00, 0x62, 100, 0xF0,
                     0xF4, 0x3F, 0xFF);
    ASSERT_REGISTERS(chip, 2, 0x14, 3);
    rig_free(bench);
}

Test(engines, a_breath_reaches_the_global_current_on_time_at_every_pwm_frequency) {
    const uint16_t rise_ms[] = {210, 210, 420, 70, 840, 1680};
    for (unsigned frequency = 0; frequency <= GLIM_PWM_3733_1050_HZ; frequency++) {
        const glim_chip settings = {&glim_is31fl3733, .pwm_frequency = frequency};
        cr_assert_eq(glim_breath_unit_ms(&settings), rise_ms[frequency]);
        rig *bench = rig_ready((rig_spec){
            {settings}, .engines = true, .readings = frequency % 2 ? GLIM_READING_ALL : 0});
        rig_chip *chip = &bench->chips[0];
        chip->controls.gain = 51;
        chip->breath.timers[0] = (glim_breath_timer){.hold = 1};
        chip->breath.timer_of[0] = 1;
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        rig_sleep_ms(bench, rise_ms[frequency] * 9 / 10);
        cr_assert_lt(rig_light(chip, 0), 0.19);
        rig_sleep_ms(bench, rise_ms[frequency] / 5);
        cr_assert_float_eq(rig_light(chip, 0), 0.2, 1e-6);
        rig_free(bench);
    }
}

Test(engines, timers_start_only_when_they_change_or_are_told_to) {
    rig *bench = ready_with(&glim_is31fl3733);
    rig_chip *chip = &bench->chips[0];
    rig_offload(chip);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    cr_assert_eq(rig_events(chip), GLIM_EVENT_STARTED);
    cr_assert_leq(rig_now_ms(bench) - chip->breath.started_ms, 1);
    const unsigned first = starts(chip);

    chip->driver->pwm[0] = 40;
    cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST), 0);
    chip->breath.timer_of[0] = chip->breath.timer_of[1] = chip->breath.timer_of[2] = 0;
    rig_show(bench, GLIM_ORDER_FALLS_FIRST);
    cr_assert(rig_is_right(bench));
    rig_offload(chip);
    rig_show(bench, GLIM_ORDER_FALLS_FIRST);
    cr_assert(rig_is_right(bench));
    cr_assert_eq(starts(chip), first);
    cr_assert_eq(rig_events(chip), 0);

    chip->breath.timers[2].rise = 1;
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    cr_assert_eq(rig_events(chip), GLIM_EVENT_STARTED);
    chip->breath.restart = true;
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    cr_assert_eq(rig_events(chip), GLIM_EVENT_STARTED);
    cr_assert_eq(starts(chip), 3 * first);
    rig_free(bench);
}

Test(engines, a_reset_is_reported_as_a_stop_and_then_a_start) {
    const glim_chip_type *types[] = {&glim_is31fl3733, &glim_is31fl3195};
    for (unsigned i = 0; i < 2; i++) {
        rig *bench = rig_ready((rig_spec){{{types[i]}}, .engines = true, .refresh_ms = 1000});
        rig_offload(&bench->chips[0]);
        rig_show(bench, GLIM_ORDER_CHEAPEST);
        rig_events(&bench->chips[0]);
        glim_emulated_brown_out(bench->chips[0].model);
        rig_idle(bench, 1000);
        cr_assert_eq(rig_events(&bench->chips[0]), GLIM_EVENT_STOPPED | GLIM_EVENT_STARTED);
        rig_free(bench);
    }
}

typedef struct journal {
    rig *bench;
    char text[256];
    size_t length;
} journal;

/* Notes each write to 00h or 0Eh of page 3 as the chip's letter, and the value or "u" for update.
 */
static void note_function(void *user, const glim_transfer *transfer, glim_status outcome) {
    journal *notes = user;
    const unsigned chip = transfer->address - 0x50U;
    const bool on_page = glim_emulated_peek(notes->bench->chips[chip].model, 0, 0xFD) == 3;
    if (outcome == GLIM_OK && on_page && transfer->out && transfer->head[0] % 0x0E == 0) {
        notes->length +=
            (size_t)snprintf(notes->text + notes->length, sizeof notes->text - notes->length,
                             transfer->head[0] ? "%cu " : "%c%02x ", 'A' + chip, transfer->out[0]);
    }
}

Test(engines, slaves_are_set_up_first_and_a_group_takes_figure_16_in_step) {
    journal notes = {rig_new((rig_spec){
        {{&glim_is31fl3733, .sync = GLIM_SYNC_MASTER}, {&glim_is31fl3733, .sync = GLIM_SYNC_SLAVE}},
        .engines = true,
        .budget_clocks = 100})};
    rig *bench = notes.bench;
    glim_emulator_hook(bench->emulator,
                       &(glim_emulator_hooks){.after = note_function, .user = &notes});
    rig_settle(bench);
    cr_assert_str_eq(notes.text, "B81 A41 ");
    notes.length = 0;
    for (unsigned i = 0; i < 2; i++) {
        rig_fill(&bench->chips[i], 1);
        rig_offload(&bench->chips[i]);
    }
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    cr_assert_eq(notes.length, 22, "%s", notes.text);
    cr_assert(notes.text[2] == '1' && notes.text[6] == '1', "%s", notes.text);
    cr_assert(notes.text[10] == '3' && notes.text[14] == '3', "%s", notes.text);
    cr_assert_leq(labs((long)bench->chips[0].breath.started_ms - bench->chips[1].breath.started_ms),
                  1);
    rig_free(bench);
}

Test(engines, a_single_pattern_is_encoded_as_tables_16_to_26) {
    rig *bench = ready_with(&glim_is31fl3195);
    rig_chip *chip = &bench->chips[0];
    chip->driver->pwm[0] = 9;
    chip->patterns.programs[1] = (glim_pattern_program){.color_count = 3,
                                                        .colors = {{0, 11}, {0, 12}, {0, 13}},
                                                        .pulses = {1, 2, 3},
                                                        .delay = 1,
                                                        .rise = 2,
                                                        .hold = 3,
                                                        .fall = 4,
                                                        .gap = 5,
                                                        .off = 6,
                                                        .ramp = GLIM_RAMP_LINEAR,
                                                        .runs = 7,
                                                        .loops = 160,
                                                        .ends_lit = true};
    chip->patterns.programs[3] = (glim_pattern_program){2, {{0, 0, 0, 41}, {0, 0, 0, 42}}};
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    ASSERT_REGISTERS(chip, 0, 0x02, 0xA0);
    ASSERT_REGISTERS(chip, 0, 0x06, 0x0C);
    ASSERT_REGISTERS(chip, 0, 0x20, 0, 11, 0, 0, 12, 0, 0, 13, 0, 0x21, 0x43, 0x65, 0x07, 0x39,
                     0x78, 0x8A);
    ASSERT_REGISTERS(chip, 0, 0x40, 41, 42, 0);
    cr_assert(rig_is_right(bench));
    cr_assert_eq(chip->patterns.running, 0x0A);
    rig_free(bench);
}

Test(engines, chained_patterns_play_from_the_first_as_table_27_colours_them) {
    rig *bench = ready_with(&glim_is31fl3195);
    rig_chip *chip = &bench->chips[0];
    chip->patterns.mode = GLIM_PATTERNS_RGBY;
    for (uint8_t i = 0; i < 3; i++) { /* 0.03 s for each phase but a hold of 1.04 s. */
        chip->patterns.programs[i] = (glim_pattern_program){
            1, .pulses = {1}, .hold = 6, .runs = 1, .loops = 1, .next = (i + 1) % 3 + 1};
        chip->patterns.programs[i].colors[0][i] = 255;
        chip->patterns.programs[i].colors[0][3] = (uint8_t)(51 * (i + 1));
    }
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    ASSERT_REGISTERS(chip, 0, 0x40, 51, 0, 0, 102, 0, 0, 153);
    rig_sleep_ms(bench, 600);
    for (unsigned turn = 0; turn < 4; turn++, rig_sleep_ms(bench, 1190)) {
        for (unsigned output = 0; output < 3; output++) {
            cr_assert_eq(rig_light(chip, output), output == turn % 3, "turn %u", turn);
        }
        cr_assert_float_eq(rig_light(chip, 3), 0.2 * (turn % 3 + 1), 1e-6);
        uint8_t states[4];
        cr_assert_eq(glim_wire_read_patterns(&bench->wire, chip->driver, states), GLIM_OK);
        cr_assert_eq(states[turn % 3], 0x92); /* Running, colour 1, T2 */
    }
    rig_free(bench);
}

Test(engines, a_pattern_runs_on_through_new_colours_and_its_neighbours_changes) {
    rig *bench = ready_with(&glim_is31fl3195);
    rig_chip *chip = &bench->chips[0];
    rig_offload(chip);
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    cr_assert_eq(rig_show(bench, GLIM_ORDER_CHEAPEST), 0);
    rig_sleep_ms(bench, 1300);
    chip->patterns.programs[0].colors[0][0] = 51;
    chip->driver->pwm[1] = 255;
    chip->patterns.programs[2].color_count = 1;
    rig_show(bench, GLIM_ORDER_FALLS_FIRST);
    cr_assert_float_eq(rig_light(chip, 0), 0.2, 1e-6);
    cr_assert(rig_is_right(bench));
    cr_assert_eq(starts(chip), 2);
    chip->patterns.restart = 1;
    rig_show(bench, GLIM_ORDER_CHEAPEST);
    cr_assert_eq(rig_light(chip, 0), 0);
    rig_free(bench);
}
