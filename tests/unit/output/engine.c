#include <math.h>

#include "glim/effects.h"
#include "tests/unit/output/firmware.h"

SUITE(engine);

static glim_board *keyboard(void) {
    glim_board *board = board_with(&glim_is31fl3733, 1, 50, RGB);
    set_gamma(board, (glim_curve)GLIM_CURVE_LINEAR);
    return with_chip(board, board->chips[0], 50, RGB);
}

static glim_engine_config config_for(const glim_board *board, const glim_show *show) {
    return (glim_engine_config){
        {board, .refresh_ms = GLIM_NO_REFRESH, GLIM_ALL_OFFLOADS}, show, .overrides = true};
}

typedef struct clock_log {
    double time, longest_step;
    int frames;
    bool on_grid;
} clock_log;

/* Every LED changes in every frame, and not by one factor. */
static void draw_busily(void *user, const glim_span *span, double time) {
    clock_log *log = user;
    if (span->first == 0) {
        log->longest_step = fmax(log->longest_step, fabs(time - log->time));
        log->on_grid = (log->on_grid || log->frames == 0) && time == round(time * 60) / 60;
        log->time = time;
        log->frames++;
    }
    for (size_t i = 0; i < span->count; i++) {
        span->r[i] = span->g[i] = span->b[i] =
            (float)fmod(time + (double)(span->first + i) / 100, 1);
    }
}

#define BUSY(log) ONE_LAYER(&glim_effect_callback, .data = &(glim_callback){draw_busily, log})

Test(engine, frames_come_on_the_time_step_and_no_call_exceeds_the_budget) {
    for (int i = 0; i < 4; i++) {
        clock_log log = {0};
        glim_engine_config config = config_for(keyboard(), BUSY(&log));
        config.budget_clocks = i < 2 ? 0 : 60;
        firmware *own = firmware_start(config, &(glim_emulation){.bus.dma = i % 2});
        firmware_run(own, 2000);
        cr_assert_leq(own->most_clocks, i < 2 ? 200 : 60, "case %d: %d", i, (int)own->most_clocks);
        cr_assert(log.on_grid);
        cr_assert(log.time > 1.85 && log.time < 2, "%f", log.time);
        cr_assert(i >= 2 || log.longest_step < 1.5 / 60);
        firmware_stop(own);
    }
}

Test(engine, a_slow_bus_or_a_stall_skips_frames_and_keeps_the_clock) {
    clock_log log = {0};
    firmware *own = firmware_start(config_for(keyboard(), BUSY(&log)),
                                   &(glim_emulation){.bus.speed_hz = 100000});
    firmware_run(own, 1000);
    const double before = log.time;
    firmware_pass(own, 300);
    firmware_run(own, 700);
    cr_assert_float_eq(log.time - before, 1, 0.04);
    cr_assert(log.frames > 30 && log.frames < 70, "%d", log.frames);
    while (firmware_task(own) == 0 && !glim_output_settled(glim_engine_output(own->engine))) {
    }
    cr_assert_float_eq(firmware_light(own, 99).b, fmod(log.time + 0.99, 1), 1.0 / 255);
    firmware_stop(own);
}

Test(engine, the_tick_may_wrap_step_back_or_restart) {
    clock_log log = {0};
    firmware *own = firmware_start(config_for(keyboard(), BUSY(&log)), NULL);
    const uint32_t offsets[] = {UINT32_MAX - 500, UINT32_MAX - 800, 3000000000U, 0U - 3000,
                                77777777};
    for (int i = 0; i < 5; i++) {
        own->tick_offset_ms = offsets[i];
        firmware_run(own, 1000);
        cr_assert_float_eq(log.time, i + 0.95, 0.06, "%d: %f", i, log.time);
    }
    cr_assert_lt(log.longest_step, 2.5 / 60);
    firmware_stop(own);
}

Test(engine, suspend_at_any_point_ends_dark_and_resume_goes_on_from_there) {
    for (int calls = 0; calls < 240; calls += 1 + calls / 40) {
        clock_log log = {0};
        firmware *own = firmware_start(config_for(keyboard(), BUSY(&log)),
                                       &(glim_emulation){.bus.dma = calls % 2});
        firmware_run(own, calls % 3 ? 100 : 0);
        for (int i = 0; i < calls; i++) {
            firmware_pass(own, firmware_task(own));
        }
        glim_engine_suspend(own->engine);
        firmware_run(own, 30);
        cr_assert(glim_engine_asleep(own->engine), "after %d calls", calls);
        cr_assert_eq(glim_emulated_board_ma(own->emulated), 0, "after %d calls", calls);
        cr_assert_eq(firmware_run(own, 100000), 0);
        glim_engine_resume(own->engine);
        firmware_run(own, 100);
        cr_assert(glim_emulated_board_ma(own->emulated) > 100 && log.longest_step < 0.1);
        firmware_stop(own);
    }
}

Test(engine, an_override_is_calibrated_sent_once_and_given_back) {
    glim_board *board = keyboard();
    board->white = (glim_color){1, 0.4f, 1};
    firmware *own = firmware_start(config_for(board, ONE_LAYER(SOLID(0x0000ff))), NULL);
    cr_assert_eq(glim_engine_override(own->engine, 60, 0xffff00), GLIM_OK);
    cr_assert_eq(glim_engine_override(own->engine, 100, 0), GLIM_ERROR_INVALID);
    firmware_run(own, 100);
    const glim_color light = firmware_light(own, 60);
    cr_assert(light.r == 1 && fabs(light.g - 0.4) < 1e-6 && light.b == 0);
    glim_engine_override(own->engine, 60, 0xffff00);
    cr_assert_gt(firmware_task(own), GLIM_ENGINE_MAX_WAIT_MS - 20);
    glim_engine_override(own->engine, 60, GLIM_NO_OVERRIDE);
    glim_engine_set_brightness(own->engine, 0.2f);
    firmware_run(own, 100);
    cr_assert(firmware_light(own, 60).r == 0 && fabs(firmware_light(own, 60).b - 0.2) < 1e-6);
    firmware_stop(own);
}

Test(engine, a_key_and_an_override_take_leds_from_a_breath_and_give_them_back) {
    const glim_show show = {LAYERS({BREATHE(COLOR(color, 0x0000ff))}, {&glim_effect_glow})};
    firmware *own = firmware_start(config_for(keyboard(), &show), NULL);
    firmware_run(own, 200);
    glim_engine_override(own->engine, 1, 0x00ff00);
    glim_engine_key(own->engine, 0, true);
    firmware_run(own, 50);
    glim_engine_key(own->engine, 0, false);
    cr_assert_not(glim_emulated_is_offloaded(firmware_chip(own, 0), 1, 3));
    cr_assert(firmware_light(own, 1).g == 1 && firmware_light(own, 1).b == 0);
    firmware_run(own, 5000);
    own->wakes = 0;
    cr_assert_eq(firmware_run(own, 20000), 0);
    cr_assert_leq(own->wakes, 2);
    cr_assert(glim_emulated_is_offloaded(firmware_chip(own, 0), 1, 3));
    cr_assert_eq(glim_emulated_count(firmware_chip(own, 0)).engine_starts, 1);
    firmware_stop(own);
}

Test(engine, a_live_value_wakes_it) {
    static const glim_param level = {"level", GLIM_TYPE_NUMBER};
    const glim_show show = {
        LAYERS({&glim_effect_solid, GLIM_OPTIONS({"opacity", .signal = &(glim_signal){0}})}),
        &level, 1};
    firmware *own = firmware_start(config_for(keyboard(), &show), NULL);
    firmware_run(own, 1000);
    cr_assert_eq(glim_engine_set_number(own->engine, "level", 1), GLIM_OK);
    firmware_run(own, 30);
    cr_assert_eq(firmware_light(own, 99).r, 1);
    firmware_stop(own);
}

static const glim_show breathing = {LAYERS({BREATHE(TIMES(1.68f, 0.42f, 1.68f, 0.84f))})};

Test(engine, an_offloaded_show_wakes_the_host_at_most_twice_a_second) {
    glim_engine_config config =
        config_for(with_chip(keyboard(), (glim_chip){&glim_is31fl3741}, 0, RGB), &breathing);
    config.output.refresh_ms = 0;
    firmware *own = firmware_start(config, NULL);
    firmware_run(own, 1000);
    own->wakes = 0;
    firmware_run(own, 60000);
    cr_assert_leq(own->wakes, 120, "%d", (int)own->wakes);
    cr_assert_eq(glim_emulated_count(firmware_chip(own, 0)).engine_starts, 1);
    firmware_stop(own);
}

Test(engine, a_lost_breath_comes_back_in_step_with_the_healthy_chip) {
    for (int i = 0; i < 8; i++) {
        glim_board *board = board_with(i % 2 ? &glim_is31fl3195 : &glim_is31fl3733, 1, 1, RGB);
        glim_engine_config config =
            config_for(with_chip(board, board->chips[0], 1, RGB), &breathing);
        config.output.refresh_ms = 0;
        firmware *own = firmware_start(config, NULL);
        firmware_run(own, 1000 + 777 * i);
        if (i / 2 % 2) {
            glim_emulated_plug(firmware_chip(own, 0), false);
            firmware_run(own, 7000);
            glim_emulated_plug(firmware_chip(own, 0), true);
        } else {
            glim_emulated_brown_out(firmware_chip(own, 0));
        }
        firmware_run(own, 5000);
        for (int step = 0; step < 100; step++) {
            firmware_run(own, 100);
            cr_assert_float_eq(firmware_light(own, 0).g, firmware_light(own, 1).g, 0.13,
                               "case %d, step %d", i, step);
        }
        cr_assert(glim_emulated_is_offloaded(firmware_chip(own, 0), 1, 1), "case %d", i);
        cr_assert_eq(glim_emulated_count(firmware_chip(own, 1)).engine_starts, 1);
        firmware_stop(own);
    }
}

Test(engine, a_board_that_stays_dark_is_shut_down_and_wakes_for_light) {
    static const glim_chip_options thrifty = {.dark_shutdown_ms = 2000};
    for (int type = 0; type < 5; type++) {
        const glim_board *board =
            with_chip(empty_board(), (glim_chip){all_types[type], .options = &thrifty}, 20, RGB);
        const glim_show show = {LAYERS({BREATHE(TIMES(0.5f, 0, 0.5f, 5), WORD(offload, "never"))})};
        firmware *own = firmware_start(config_for(board, &show), NULL);
        firmware_run(own, 2500);
        cr_assert(glim_emulated_is_awake(firmware_chip(own, 0)), "type %d", type);
        firmware_run(own, 1000);
        cr_assert_not(glim_emulated_is_awake(firmware_chip(own, 0)), "type %d", type);
        firmware_run(own, 3020);
        cr_assert_gt(firmware_light(own, 0).r, 0.8, "type %d", type);
        firmware_stop(own);
    }
}

Test(engine, bad_settings_and_too_little_memory_are_refused) {
    glim_engine_config config = config_for(keyboard(), &breathing);
    config.output.buses = &(glim_bus){0};
    const size_t size = glim_engine_size(&config);
    void *memory = test_memory(size);
    glim_engine *engine = NULL;
    cr_assert_eq(glim_engine_init(&engine, &config, memory, size - 1), GLIM_ERROR_MEMORY);
    config.budget_clocks = 47;
    cr_assert_eq(glim_engine_init(&engine, &config, memory, size), GLIM_ERROR_INVALID);
    config.budget_clocks = 0;
    config.fps = 1001;
    cr_assert_eq(glim_engine_init(&engine, &config, memory, size), GLIM_ERROR_INVALID);
}
