/* A day of faults, through the engine and the real drivers. */
#include <malloc.h>
#include <math.h>

#include "glim/effects.h"
#include "tests/unit/output/firmware.h"

SUITE(soak);

#define DAY_MS (24 * 3600 * 1000ULL)
#define MAX_MA 60
#define REFRESH_MS 5000

typedef struct day {
    firmware *own;
    uint64_t seed;
    uint64_t transfers;
    uint64_t watch_until_ns;   /* Until then the current is measured after every transfer. */
    uint64_t flipped_until_ns; /* A flipped bit may itself draw too much, until it is repaired. */
    double highest_ma;
    int faults, armed;
} day;

static uint64_t now_ns(const day *today) {
    return glim_emulated_board_now_ns(today->own->emulated);
}

static glim_fault spoil(void *user, const glim_transfer *transfer) {
    day *today = user;
    if (today->armed == 0 || random_below(&today->seed, 8) != 0) {
        return (glim_fault){GLIM_FAULT_NONE};
    }
    today->armed--;
    today->faults++;
    today->watch_until_ns = now_ns(today) + 30000000;
    return (glim_fault){1 + random_below(&today->seed, 3),
                        (uint16_t)random_below(&today->seed, transfer->size + 2U), 5000000};
}

static void measure(void *user, const glim_transfer *transfer, glim_status outcome) {
    (void)transfer;
    (void)outcome;
    day *today = user;
    const uint64_t now = now_ns(today);
    if ((now < today->watch_until_ns || ++today->transfers % 32 == 0) &&
        now > today->flipped_until_ns) {
        today->highest_ma = fmax(today->highest_ma, glim_emulated_board_ma(today->own->emulated));
    }
}

static void disturb(day *today) {
    firmware *own = today->own;
    glim_emulated_chip *chip = firmware_chip(own, random_below(&today->seed, 4));
    const uint32_t choice = random_below(&today->seed, 40);
    if (choice < 6) {
        glim_emulated_brown_out(chip);
        today->faults++;
    } else if (choice < 8) {
        glim_emulated_plug(chip, false);
        firmware_run(own, random_below(&today->seed, 3000));
        glim_emulated_plug(chip, true);
        today->faults++;
    } else if (choice < 10) {
        glim_emulated_flip(firmware_chip(own, choice % 2), 1, random_below(&today->seed, 24),
                           (uint8_t)(1U << random_below(&today->seed, 8)));
        today->flipped_until_ns = now_ns(today) + (REFRESH_MS + 3000) * 1000000ULL;
        today->faults++;
    } else if (choice == 10) {
        glim_engine_suspend(own->engine);
        firmware_run(own, random_below(&today->seed, 100));
        glim_engine_resume(own->engine);
    } else {
        today->armed = 1 + (int)random_below(&today->seed, 3);
        const size_t led = random_below(&today->seed, (uint32_t)own->board->led_count);
        glim_engine_override(own->engine, led,
                             random_below(&today->seed, 2) ? 0xffffff : GLIM_NO_OVERRIDE);
        today->watch_until_ns = now_ns(today) + 30000000;
    }
}

static glim_board *mixed_board(void) {
    glim_board *board = board_with(&glim_is31fl3733, 1, 6, RGB);
    with_chip(board, (glim_chip){&glim_is31fl3741, .current = 1}, 4, RGB);
    with_chip(board, (glim_chip){&glim_is31fl3195, .bus = 1, .current = 0.25f}, 1, RGB);
    with_chip(board, (glim_chip){&glim_is31fl3801, .bus = 1, .current = 0.5f}, 3, RGB);
    board->max_ma = MAX_MA;
    return board;
}

static const glim_show show = {
    LAYERS({SOLID(0x604020)},
           {BREATHE(TIMES(0.21f, 0.84f, 0.21f, 6.72f), COLOR(color, 0x0000ff)), ZONE(0, 2)},
           {BREATHE(TIMES(0.26f, 0.26f, 0.26f, 6.2f), COLOR(color, 0xff8000)), ZONE(10, 1)})};

static void assert_right_light(firmware *own) {
    for (size_t led = 2; led < own->board->led_count; led++) {
        const double wanted[] = {pow(0x60 / 255.0, 2.2), pow(0x40 / 255.0, 2.2),
                                 pow(0x20 / 255.0, 2.2)};
        for (int c = 0; c < 3 && led != 10; c++) {
            cr_assert_float_eq(channel_of(firmware_light(own, led), c), wanted[c], 1.0 / 255,
                               "LED %zu", led);
        }
    }
    float peaks[2] = {0};
    for (int step = 0; step < 80; step++) {
        firmware_run(own, 100);
        peaks[0] = fmaxf(peaks[0], firmware_light(own, 0).b);
        peaks[1] = fmaxf(peaks[1], firmware_light(own, 10).r);
    }
    cr_assert(peaks[0] == 1 && peaks[1] == 1);
    cr_assert(glim_emulated_is_offloaded(firmware_chip(own, 0), 1, 3));
    cr_assert(glim_emulated_is_offloaded(firmware_chip(own, 2), 1, 1));
}

Test(soak, a_day_of_faults_keeps_the_limit_and_the_budget_and_ends_with_the_right_light) {
    day today = {firmware_start(
                     (glim_engine_config){
                         {mixed_board(), GLIM_ALL_OFFLOADS}, &show, .fps = 30, .overrides = true},
                     NULL),
                 1};
    firmware *own = today.own;
    for (size_t bus = 0; bus < 2; bus++) {
        glim_emulator_hook(
            glim_emulated_board_emulator(own->emulated, bus),
            &(glim_emulator_hooks){.before = spoil, .after = measure, .user = &today});
    }
    const size_t heap = mallinfo2().uordblks;
    while (now_ns(&today) < DAY_MS * 1000000) {
        firmware_run(own, random_below(&today.seed, 20000));
        disturb(&today);
        if (today.highest_ma > MAX_MA) {
            cr_assert_fail("%.2f mA before %.3f s", today.highest_ma, (double)now_ns(&today) / 1e9);
        }
    }
    const size_t heap_after = mallinfo2().uordblks;
    today.armed = 0;
    for (size_t led = 0; led < own->board->led_count; led++) {
        glim_engine_override(own->engine, led, GLIM_NO_OVERRIDE);
    }
    firmware_run(own, REFRESH_MS);
    assert_right_light(own);
    cr_assert_eq(heap_after, heap);
    cr_assert_geq(today.faults, 10000);
    cr_assert_gt(today.highest_ma, 0.98 * MAX_MA, "the limit was never put to the test");
    cr_assert_leq(own->most_clocks, GLIM_DEFAULT_BUDGET_CLOCKS);
    firmware_stop(own);
}
