#include "tests/qmk/rig.h"

#include "backends/qmk/glim/glim_keyboard.h"
#include "i2c_master.h"
#include "tests/support/test.h"

#ifdef GLIM_QMK_SHOW
#define RGB_MATRIX_EFFECT(name)
#define RGB_MATRIX_CUSTOM_EFFECT_IMPLS
#include "rgb_matrix_module.inc"
#endif

#define MS_NS 1000000U
#define FRAME_MS 16

#if GLIM_QMK_CHIP == 3741
static void scale_led(uint8_t led, uint8_t r, uint8_t g, uint8_t b) {
    is31fl3741_set_scaling_registers(&g_is31fl3741_leds[led], r, g, b);
}
#endif

keyboard kb = {.chip = GLIM_QMK_CHIP,
               .chip_count = GLIM_QMK_CHIPS,
               .led_count = RGB_MATRIX_LED_COUNT,
               .gain = GLIM_QMK_CHIP == 3736 ? 204 : 255,
               .init = GLIM_QMK_NAME(init),
               .set_color_all = GLIM_QMK_NAME(set_color_all),
               .switch_led = GLIM_QMK_NAME(set_led_control_register),
               .flush = GLIM_QMK_NAME(flush),
#if GLIM_QMK_CHIP == 3741
               .scale_led = scale_led,
#endif
               .mode = STOCK_EFFECT,
               .val = RGB_MATRIX_MAXIMUM_BRIGHTNESS,
               .flags = 0xFF,
               .enabled = true,
               .scan_us = 250};

/* ---- What the module calls ---- */

led_config_t g_led_config;
uint32_t layer_state, default_layer_state = 1;
static bool bus_is_open, sdb_is_output;

uint8_t get_highest_layer(uint32_t layers) { return (uint8_t)(31 - __builtin_clz(layers)); }
matrix_row_t matrix_get_row(uint8_t row) { return kb.keys[row]; }
led_t host_keyboard_led_state(void) { return kb.locks; }
uint32_t last_input_activity_elapsed(void) { return kb.idle_ms; }
bool rgb_matrix_get_suspend_state(void) { return kb.suspended; }
uint8_t rgb_matrix_is_enabled(void) { return kb.enabled; }
uint8_t rgb_matrix_get_mode(void) { return kb.mode; }
uint8_t rgb_matrix_get_hue(void) { return 0; }
uint8_t rgb_matrix_get_sat(void) { return 255; }
uint8_t rgb_matrix_get_val(void) { return kb.val; }
uint8_t rgb_matrix_get_speed(void) { return kb.speed; }
rgb_t hsv_to_rgb(hsv_t hsv) { return (rgb_t){hsv.v, hsv.v, hsv.v}; } /* Only asked for grey. */
bool rgb_matrix_check_finished_leds(uint8_t end) { return end < RGB_MATRIX_LED_COUNT; }
uint8_t standin_first_led(unsigned fifth) { return (uint8_t)(RGB_MATRIX_LED_COUNT * fifth / 5); }
void housekeeping_task_glim_kb(void) {}
void suspend_power_down_glim_kb(void) {}
bool shutdown_glim_kb(bool to_bootloader) { return to_bootloader; }
void i2c_init(void) { bus_is_open = true; }
void gpio_set_pin_output(uint8_t pin) { sdb_is_output = pin == STANDIN_SDB_PIN; }

void gpio_write_pin(uint8_t pin, bool high) {
    glim_emulated_set_sdb(chip_at(0), high && sdb_is_output && pin == STANDIN_SDB_PIN);
}

void rgb_matrix_set_color(int led, uint8_t r, uint8_t g, uint8_t b) {
    GLIM_QMK_NAME(set_color)(led, r, g, b);
}

/* Looking takes a moment, so that a loop that waits comes to an end. */
uint32_t timer_read32(void) {
    glim_emulator_advance(kb.emulator, 1000);
    return (uint32_t)(glim_emulator_now_ns(kb.emulator) / MS_NS) + kb.tick_offset_ms;
}

static i2c_status_t transact(const glim_transfer *transfer) {
    const glim_bus bus = glim_emulator_bus(kb.emulator);
    return bus_is_open && bus.transfer(bus.user, transfer) == GLIM_OK ? I2C_STATUS_SUCCESS
                                                                      : I2C_STATUS_ERROR;
}

i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *bytes, uint16_t size,
                                uint16_t timeout_ms) {
    (void)timeout_ms;
    return transact(&(glim_transfer){address >> 1, 1, {reg}, size, .out = bytes});
}

i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *bytes, uint16_t size,
                               uint16_t timeout_ms) {
    (void)timeout_ms;
    return transact(&(glim_transfer){address >> 1, 1, {reg}, size, .in = bytes});
}

/* ---- The main loop. A frame takes one scan to start, five to draw and one to flush. ---- */

enum { START, FIRST_FIFTH, FLUSH = FIRST_FIFTH + 5, WAIT };
static unsigned stage;
static uint64_t frame_began_ms;
static bool was_lit;

static void draw_fifth(unsigned fifth) {
    static uint8_t flags = 0xFF;
    if (flags != kb.flags) {
        flags = kb.flags;
        kb.set_color_all(0, 0, 0);
    }
#ifdef GLIM_QMK_SHOW
    if (kb.mode == RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW) {
        cr_assert_eq(GLIM_SHOW(&(effect_params_t){(uint8_t)fifth, flags}), fifth < 4);
        return;
    }
#endif
    for (int led = standin_first_led(fifth); led < standin_first_led(fifth + 1); led++) {
        rgb_matrix_set_color(led, kb.picture[led].r, kb.picture[led].g, kb.picture[led].b);
    }
}

/* Lights that go off get one black frame, and then no more flushes. */
static void go_dark(void) {
    if (was_lit) {
        kb.set_color_all(0, 0, 0);
        kb.flush();
    }
    was_lit = false;
    stage = START;
}

static void lighting_task(void) {
    const uint64_t now_ns = glim_emulator_now_ns(kb.emulator);
    if (!kb.enabled || kb.suspended || kb.idle_ms > RGB_MATRIX_TIMEOUT) {
        go_dark();
        return;
    }
    was_lit = true;
    if (stage == START) {
        frame_began_ms = now_ns / MS_NS;
    } else if (stage < FLUSH) {
        draw_fifth(stage - FIRST_FIFTH);
    } else if (stage == FLUSH) {
        kb.flush();
        kb.flushes++;
        kb.flushed_ns = now_ns;
    }
    if (stage == FLUSH - 1 && kb.indicators) {
        kb.indicators();
    }
    stage = stage < WAIT ? stage + 1 : now_ns / MS_NS - frame_began_ms < FRAME_MS ? WAIT : START;
}

static void note_clocks_since(uint64_t before) {
    const uint64_t used = clocks_used() - before;
    kb.most_clocks = used > kb.most_clocks ? used : kb.most_clocks;
}

void scan(void) {
    const uint64_t before = clocks_used();
    glim_emulator_advance(kb.emulator, kb.scan_us * 1000ULL);
    if (kb.each_scan) {
        kb.each_scan();
    }
    lighting_task();
    housekeeping_task_glim();
    note_clocks_since(before);
}

void nap(unsigned naps) {
    while (naps--) {
        const uint64_t before = clocks_used();
        suspend_power_down_glim();
        lighting_task();
        go_dark();
        kb.suspended = true;
        note_clocks_since(before);
        glim_emulator_advance(kb.emulator, 17ULL * MS_NS);
    }
}

void run_ms(unsigned ms) {
    const uint64_t end_ns = glim_emulator_now_ns(kb.emulator) + (uint64_t)ms * MS_NS;
    while (glim_emulator_now_ns(kb.emulator) < end_ns) {
        scan();
    }
}

void run_until_flush(void) {
    for (const unsigned before = kb.flushes; kb.flushes == before;) {
        scan();
    }
}

/* ---- The hardware ---- */

static void free_emulator(void *emulator) { glim_emulator_free(emulator); }

void boot(uint32_t bus_hz, void (*start)(void)) {
    kb.emulator = glim_emulator_new(&(glim_emulated_bus){.speed_hz = bus_hz});
    test_defer(free_emulator, kb.emulator);
    for (unsigned i = 0; i < kb.chip_count; i++) {
        const glim_emulated_spec spec = {GLIM_QMK_JOIN(GLIM_MODEL, _, GLIM_QMK_CHIP),
                                         (uint8_t)(kb.chip == 3741 ? 0x33 : 0x50 + 15 * i),
                                         .later_revision = true};
        glim_emulator_add(kb.emulator, &spec);
    }
    glim_emulated_set_sdb(chip_at(0), kb.chip != 3741);
    for (unsigned led = 0; led < kb.led_count; led++) {
        g_led_config.flags[led] = led < FIRST_UNDERGLOW ? KEY_FLAG : UNDERGLOW_FLAG;
    }
    for (unsigned key = 0; key < MATRIX_ROWS * MATRIX_COLS; key++) {
        g_led_config.matrix_co[key / MATRIX_COLS][key % MATRIX_COLS] = key ? (uint8_t)key : NO_LED;
    }
    (start ? start : GLIM_QMK_NAME(init_drivers))();
    note_clocks_since(0);
}

glim_emulated_chip *chip_at(unsigned index) { return glim_emulator_chip(kb.emulator, index); }

uint64_t clocks_used(void) { return glim_emulator_count(kb.emulator)->clocks; }

/* By the datasheets' maps of PWM registers. */
float light_of(unsigned led, unsigned channel) {
    const unsigned per_chip = kb.led_count / kb.chip_count;
    const unsigned n = led % per_chip * 3 + channel;
    glim_emulated_chip *chip = chip_at(led / per_chip);
    if (kb.chip == 3741 && n >= 270) {
        return glim_emulated_light(chip, (n - 270) / 9 + 1, (n - 270) % 9 + 31);
    }
    const unsigned columns = kb.chip == 3741 ? 30 : kb.chip == 3733 ? 16 : 8;
    return glim_emulated_light(chip, n / columns + 1, n % columns + 1);
}

static uint8_t steps_of(unsigned led, unsigned channel) {
    return (uint8_t)__builtin_lroundf(light_of(led, channel) * 255 * 255 / (float)kb.gain);
}

rgb_t color_of(unsigned led) {
    return (rgb_t){steps_of(led, 0), steps_of(led, 1), steps_of(led, 2)};
}

bool shows_picture(void) {
    for (unsigned led = 0; led < kb.led_count; led++) {
        const rgb_t color = color_of(led);
        if (memcmp(&color, &kb.picture[led], sizeof color) != 0) {
            return false;
        }
    }
    return true;
}

bool is_dark_and_shut_down(void) {
    bool dark = glim_emulator_ma(kb.emulator) == 0;
    for (unsigned i = 0; i < kb.chip_count; i++) {
        dark &= !glim_emulated_is_awake(chip_at(i));
    }
    return dark;
}

void fill_picture(rgb_t color) {
    for (unsigned led = 0; led < kb.led_count; led++) {
        kb.picture[led] = color;
    }
}

void scramble_picture(uint64_t *seed) {
    for (unsigned led = 0; led < kb.led_count; led++) {
        const uint32_t bits = random_bits(seed);
        kb.picture[led] = (rgb_t){(uint8_t)bits, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16)};
    }
}
