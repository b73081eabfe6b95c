/* A keyboard in virtual time: the module, a main loop that behaves like QMK's, and emulated chips.
 * The module has static state, so each test needs the process of its own that Criterion gives it.
 */
#ifndef GLIM_TESTS_QMK_RIG_H
#define GLIM_TESTS_QMK_RIG_H

#include "backends/emulator/emulator.h"
#include "quantum.h"

enum { STOCK_EFFECT = 1, KEY_FLAG = 4, UNDERGLOW_FLAG = 2, FIRST_UNDERGLOW = 48 };

typedef struct keyboard {
    /* What was built. */
    unsigned chip, chip_count, led_count, gain;
    void (*init)(uint8_t index);
    void (*set_color_all)(uint8_t r, uint8_t g, uint8_t b);
    void (*switch_led)(uint8_t led, bool r, bool g, bool b);
    void (*flush)(void);
    void (*scale_led)(uint8_t led, uint8_t r, uint8_t g, uint8_t b); /* NULL but on the 3741. */

    /* What a test may set. */
    rgb_t picture[128];       /* What the stock effect draws. */
    void (*indicators)(void); /* After each frame's effect. */
    void (*each_scan)(void);  /* Before the lighting has its turn. */
    uint8_t mode, val, speed, flags;
    bool enabled, suspended;
    led_t locks;
    matrix_row_t keys[4];
    uint32_t scan_us, tick_offset_ms, idle_ms;

    /* What it may read. */
    glim_emulator *emulator;
    uint64_t most_clocks; /* In one scan. */
    unsigned flushes;
    uint64_t flushed_ns;
} keyboard;

extern keyboard kb;

/* Plugs in the chips and lets `start` call the driver's set-up; QMK's own way if that is NULL. */
void boot(uint32_t bus_hz, void (*start)(void));

void scan(void);
void run_ms(unsigned ms);
void run_until_flush(void);

/* The host sleeps for so many of QMK's naps of 17 ms. Clear `suspended` to wake. */
void nap(unsigned naps);

glim_emulated_chip *chip_at(unsigned index);
uint64_t clocks_used(void);

/* A channel's light, as a share of the chip's full drive; and in QMK's PWM steps. */
float light_of(unsigned led, unsigned channel);
rgb_t color_of(unsigned led);

bool shows_picture(void);
bool is_dark_and_shut_down(void);
void fill_picture(rgb_t color);
void scramble_picture(uint64_t *seed);

/* 200 clocks are 0.5 ms at 400 kHz. */
#define assert_good_manners()                                                                      \
    do {                                                                                           \
        cr_assert_leq(kb.most_clocks, 200);                                                        \
        cr_assert_eq(glim_emulator_count(kb.emulator)->violations, 0, "%s",                        \
                     glim_emulator_count(kb.emulator)->first_violation);                           \
    } while (0)

#define assert_color(led, red, green, blue, within)                                                \
    do {                                                                                           \
        const rgb_t is_ = color_of(led);                                                           \
        cr_assert(abs(is_.r - (red)) <= (within) && abs(is_.g - (green)) <= (within) &&            \
                      abs(is_.b - (blue)) <= (within),                                             \
                  "LED %u is %d, %d, %d", (unsigned)(led), is_.r, is_.g, is_.b);                   \
    } while (0)

#endif
