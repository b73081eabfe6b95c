/* The touch half of the IS31FL3801 (datasheet 1.8). Nothing says that its registers increment, so
 * each transaction has one. */
#include "backends/chips/touch.h"
#include "backends/chips/is31fl3801.h"
#include "backends/chips/nearest.h"

/* A set of keys takes two registers, of which the first is named. */
enum {
    REG_INTERRUPT_CONFIGURATION = 0x01,
    REG_KEY_STATUS = 0x02,
    REG_INTERRUPT_ENABLE = 0x04,
    REG_KEY_ENABLE = 0x06,
    REG_MULTIPLE_KEYS = 0x08,
    REG_AUTO_CLEAR = 0x09,
    REG_REPEAT = 0x0A,
    REG_AUTO_SLEEP = 0x0B,
    REG_WAKE_KEYS = 0x0C,
    REG_GAIN = 0x0E,
    REG_SAMPLING = 0x0F,
    REG_CALIBRATION = 0x10,
    REG_FORCE_CALIBRATION = 0x11,
    REG_NOISE_THRESHOLD = 0x13,
    REG_NOISE = 0x14,
    REG_NEGATIVE_THRESHOLD = 0x17,
    REG_WAKE_THRESHOLD = 0x18,
    REG_SCAN_VOLTAGE = 0x19,
    REG_SCAN_FREQUENCY = 0x1A,
    REG_VARIATION = 0x20,
    REG_THRESHOLD = 0x30,
    REG_BASELINE = 0x40,
    REG_GPIO_ENABLE = 0x60,
    REG_GPIO_VALUE = 0x62,
    REG_SLIDER_ENABLE = 0x64,
    REG_SLIDER_START = 0x66,
    REG_SLIDER_END = 0x67,
    REG_SLIDER_MODE = 0x68,
    REG_SLIDER_KEYS = 0x69,
    REG_VERSION = 0x6F,
    REG_SLIDER_CALIBRATION = 0x70,
    REG_SPREAD_SPECTRUM = 0x76
};

#define ALL_KEYS ((1U << GLIM_TOUCH_KEYS) - 1)
#define DEFAULT_THRESHOLD 0x30
#define DEFAULT_SLIDER_CALIBRATION 0x15
#define FIRST_DEFAULT_SLIDER_KEY 5

static const uint16_t doublings[] = {1, 2, 4, 8, 16, 32, 64, 128, 256};
static const uint16_t clear_ms[] = {10, 20, 30, 40, 50, 100, 150, 200};
static const uint16_t repeat_ms[] = {0,   50,  100, 150, 200, 250, 300, 350,
                                     400, 450, 500, 600, 700, 800, 900, 1000};
static const uint16_t sleep_ms[] = {500,  1000, 1500, 2000, 2500, 3000,  3500,  4000,
                                    5000, 6000, 7000, 8000, 9000, 10000, 11000, 12000};
static const uint16_t press_ms[] = {500,  1000, 2000,  3000,  4000,  5000,  6000,  7000,
                                    8000, 9000, 10000, 11000, 12000, 13000, 14000, 15000};
static const uint16_t scan_khz[] = {8000, 4000, 2670, 2000, 1600, 1330, 1140, 1000,
                                    890,  800,  730,  670,  620,  570,  530,  500};

#define AT(member) offsetof(glim_touch, member)

static const glim_touch_field fields[] = {
    {AT(max_keys), REG_MULTIPLE_KEYS, 0, 0, 4, 0, 1},
    {AT(interrupt_clear_ms), REG_AUTO_CLEAR, 0, 0, 8, .meanings = clear_ms},
    {AT(repeat_ms), REG_REPEAT, 4, 0, 16, .meanings = repeat_ms},
    {AT(repeat_after_ms), REG_REPEAT, 0, 15, 16, .meanings = repeat_ms},
    {AT(sleep_divider), REG_AUTO_SLEEP, 4, 3, 8, .meanings = doublings},
    {AT(sleep_after_ms), REG_AUTO_SLEEP, 0, 15, 16, .meanings = sleep_ms},
    {AT(gain), REG_GAIN, 4, 2, 16, 1, 1},
    {AT(max_press_ms), REG_GAIN, 0, 12, 16, .meanings = press_ms},
    {AT(samples), REG_SAMPLING, 4, 2, 16, 1, 1},
    {AT(sample_time), REG_SAMPLING, 2, 1, 4, .meanings = doublings},
    {AT(cycle_delay_ms), REG_SAMPLING, 0, 0, 4, 0, 10},
    {AT(calibration_samples), REG_CALIBRATION, 4, 3, 8, .meanings = doublings + 1},
    {AT(negative_count), REG_CALIBRATION, 0, 0, 4, .meanings = doublings + 2},
    {AT(noise_threshold), REG_NOISE_THRESHOLD, 0, 50, 128, 0, 1},
    {AT(negative_limit), REG_NEGATIVE_THRESHOLD, 4, 0, 13, 0, 10},
    {AT(negative_threshold), REG_NEGATIVE_THRESHOLD, 0, 9, 16, 1, 1},
    {AT(wake_threshold), REG_WAKE_THRESHOLD, 0, 5, 128, 0, 1},
    {AT(discharge_us), REG_SCAN_VOLTAGE, 4, 7, 8, 8, 8},
    {AT(scan_khz[0]), REG_SCAN_FREQUENCY, 0, 3, 16, .meanings = scan_khz},
    {AT(scan_khz[1]), REG_SCAN_FREQUENCY, 4, 7, 16, .meanings = scan_khz},
    {AT(scan_khz[2]), REG_SCAN_FREQUENCY + 1, 0, 8, 16, .meanings = scan_khz},
    {AT(scan_khz[3]), REG_SCAN_FREQUENCY + 1, 4, 11, 16, .meanings = scan_khz},
    {AT(spread_rate), REG_SPREAD_SPECTRUM, 4, 0, 16, 0, 1},
    {AT(spread_amplitude), REG_SPREAD_SPECTRUM, 2, 0, 4, .meanings = doublings + 2},
};

#define FIELD_COUNT (sizeof fields / sizeof *fields)

const glim_touch_field *glim_touch_field_at(size_t offset) {
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        if (fields[i].offset == offset) {
            return &fields[i];
        }
    }
    return NULL;
}

uint16_t glim_touch_meaning(const glim_touch_field *field, uint8_t code) {
    return field->meanings ? field->meanings[code] : (uint16_t)(field->first + code * field->step);
}

static uint8_t code_of(const glim_touch *touch, const glim_touch_field *field) {
    uint16_t value;
    __builtin_memcpy(&value, (const char *)touch + field->offset, sizeof value);
    if (!value) {
        return field->default_code;
    }
    if (field->meanings) {
        return glim_nearest(field->meanings, field->code_count, value);
    }
    const unsigned above = value > field->first ? (unsigned)value - field->first : 0;
    const unsigned code = above / field->step + (above % field->step * 2 >= field->step);
    return code < field->code_count ? (uint8_t)code : field->code_count - 1;
}

uint8_t glim_slider_key(const glim_touch *touch, unsigned place) {
    const bool chosen = touch->slider_keys[0] || touch->slider_keys[1];
    return chosen ? glim_lesser(touch->slider_keys[place], GLIM_TOUCH_KEYS - 1)
                  : (uint8_t)(FIRST_DEFAULT_SLIDER_KEY + place);
}

static unsigned slider_set(const glim_touch *touch) {
    unsigned keys = 0;
    for (unsigned place = 0; touch->slider && place < GLIM_SLIDER_KEYS; place++) {
        keys |= 1U << glim_slider_key(touch, place);
    }
    return keys;
}

/* A channel is one thing only: a key, a part of the slider, or an output. */
static unsigned key_set(const glim_touch *touch) {
    return ALL_KEYS & ~(touch->unused_keys | touch->gpio_keys | slider_set(touch));
}

static unsigned set_for(const glim_touch *touch, unsigned first_reg) {
    switch (first_reg) {
    case REG_INTERRUPT_ENABLE:
        return ~(unsigned)touch->quiet_keys;
    case REG_KEY_ENABLE:
        return key_set(touch);
    case REG_WAKE_KEYS: /* A chip that no key could wake would be of no use. */
        return touch->wake_keys || !touch->sleep_after_ms ? touch->wake_keys
                                                          : key_set(touch) | slider_set(touch);
    case REG_GPIO_ENABLE:
        return touch->gpio_keys;
    case REG_GPIO_VALUE:
        return touch->gpio_high;
    case REG_SLIDER_ENABLE:
        return slider_set(touch) & ~(unsigned)touch->gpio_keys;
    default:
        return 0;
    }
}

static unsigned flags_for(const glim_touch *touch, unsigned reg) {
    switch (reg) {
    case REG_INTERRUPT_CONFIGURATION:
        return (touch->endless_press ? 0 : 8U) | (touch->repeat_ms ? 4U : 0) | 2U;
    case REG_MULTIPLE_KEYS:
        return touch->max_keys ? 4 : 0;
    case REG_AUTO_CLEAR:
        return touch->interrupt_clear_ms ? 8 : 0;
    case REG_AUTO_SLEEP:
        return touch->sleep_after_ms ? 0x80 : 0;
    case REG_SCAN_VOLTAGE:
        return (touch->high_scan_voltage ? 0x80U : 0) | (touch->vdd_reference ? 8U : 0);
    case REG_SLIDER_MODE:
        return touch->slider == GLIM_SLIDER_WHEEL ? 0 : 0x80;
    default:
        return (set_for(touch, reg & ~1U) & ALL_KEYS) >> (reg & 1 ? 8 : 0) & 0xFF;
    }
}

static uint8_t value_of(const glim_touch *touch, unsigned reg) {
    if (reg - REG_THRESHOLD < GLIM_TOUCH_KEYS) {
        const uint8_t threshold = touch->thresholds[reg - REG_THRESHOLD];
        return threshold ? glim_lesser(threshold, 127) : DEFAULT_THRESHOLD;
    }
    if (reg - REG_SLIDER_CALIBRATION < GLIM_SLIDER_KEYS) {
        const uint8_t calibration = touch->slider_calibration[reg - REG_SLIDER_CALIBRATION];
        return calibration ? calibration : DEFAULT_SLIDER_CALIBRATION;
    }
    if (reg - REG_SLIDER_KEYS < GLIM_SLIDER_KEYS / 2) {
        const unsigned place = 2 * (reg - REG_SLIDER_KEYS);
        return (uint8_t)(glim_slider_key(touch, place) << 4 | glim_slider_key(touch, place + 1));
    }
    unsigned value = flags_for(touch, reg);
    for (size_t i = 0; i < FIELD_COUNT; i++) {
        value |= fields[i].reg == reg ? (unsigned)code_of(touch, &fields[i]) << fields[i].shift : 0;
    }
    return (uint8_t)value;
}

/* Runs of registers, as the first and the count. Outputs get their values before they are enabled.
 */
static const uint8_t written[][2] = {{REG_SLIDER_ENABLE, 2},      {REG_INTERRUPT_CONFIGURATION, 1},
                                     {REG_INTERRUPT_ENABLE, 13},  {REG_NOISE_THRESHOLD, 1},
                                     {REG_NEGATIVE_THRESHOLD, 5}, {REG_THRESHOLD, GLIM_TOUCH_KEYS},
                                     {REG_GPIO_VALUE, 2},         {REG_GPIO_ENABLE, 2},
                                     {REG_SLIDER_MODE, 4},        {REG_SLIDER_CALIBRATION, 7}};

bool glim_touch_sweep(glim_wire *wire, glim_driver *driver) {
    unsigned index = driver->part;
    size_t run = 0;
    for (; index >= written[run][1]; run++) {
        index -= written[run][1];
    }
    const uint8_t reg = (uint8_t)(written[run][0] + index);
    uint8_t value = value_of(driver->chip->options->touch, reg);
    if (written[run][0] == REG_GPIO_VALUE && driver->controls) {
        value ^= (uint8_t)(driver->controls->gpio_changes >> 8 * index);
    }
    return glim_wire_put(wire, HEADER_TOUCH, reg, value) && ++driver->part == TOUCH_REGISTERS;
}

static bool has_touch(const glim_chip *chip) {
    return chip->type == &glim_is31fl3801 && chip->options && chip->options->touch;
}

static glim_session open_touch(glim_wire *wire, glim_driver *driver) {
    return glim_session_open(wire, driver, has_touch(driver->chip));
}

static uint16_t get_pair(glim_session *session, uint8_t reg) {
    const uint8_t low = glim_session_get(session, HEADER_TOUCH, reg);
    return (uint16_t)(low | (unsigned)glim_session_get(session, HEADER_TOUCH, reg + 1) << 8);
}

static glim_status put_keys(glim_wire *wire, glim_driver *driver, uint8_t reg, uint16_t keys) {
    glim_session session = open_touch(wire, driver);
    glim_session_put(&session, HEADER_TOUCH, reg, (uint8_t)keys);
    glim_session_put(&session, HEADER_TOUCH, reg + 1, (uint8_t)((keys & ALL_KEYS) >> 8));
    return session.status;
}

static void poll_slider(glim_session *session, glim_touch_state *state) {
    const uint8_t start = glim_session_get(session, HEADER_TOUCH, REG_SLIDER_START);
    const bool was_sliding = state->sliding;
    state->sliding = start & 0x80;
    if (!state->sliding && !was_sliding) {
        return;
    }
    const uint16_t rest = get_pair(session, REG_SLIDER_END);
    if (session->status == GLIM_OK) {
        const uint8_t position = rest & 0x7F;
        state->moved = !was_sliding || position != state->position;
        state->start = start & 0x7F;
        state->position = position;
        state->rightwards = rest & 0x80;
        state->duration = rest >> 8 & 0x7F;
    }
}

/* A chip that is lost has let go of its keys. */
glim_status glim_touch_poll(glim_wire *wire, glim_driver *driver, glim_touch_state *state) {
    glim_session session = open_touch(wire, driver);
    const uint16_t before = state->down;
    state->moved = false;
    if (session.status != GLIM_OK) {
        state->down = 0;
        state->sliding = false;
    } else {
        const glim_touch *touch = driver->chip->options->touch;
        if (before || state->sliding || touch->quiet_keys || !glim_driver_is_quiet(driver)) {
            state->down = get_pair(&session, REG_KEY_STATUS) & (uint16_t)key_set(touch);
            if (touch->slider) {
                poll_slider(&session, state);
            }
        }
    }
    state->pressed = state->down & (uint16_t)~before;
    state->released = before & (uint16_t)~state->down;
    return session.status;
}

glim_status glim_touch_calibrate(glim_wire *wire, glim_driver *driver, uint16_t keys) {
    return put_keys(wire, driver, REG_FORCE_CALIBRATION, keys);
}

glim_status glim_touch_set_gpio(glim_wire *wire, glim_driver *driver, uint16_t high_keys) {
    if (!has_touch(driver->chip) || !driver->controls) {
        return GLIM_ERROR_UNSUPPORTED;
    }
    driver->controls->gpio_changes =
        (high_keys ^ driver->chip->options->touch->gpio_high) & ALL_KEYS;
    return put_keys(wire, driver, REG_GPIO_VALUE, high_keys);
}

glim_status glim_touch_measure(glim_wire *wire, glim_driver *driver,
                               glim_touch_readings *readings) {
    glim_session session = open_touch(wire, driver);
    for (uint8_t key = 0; key < GLIM_TOUCH_KEYS; key++) {
        const uint8_t change = glim_session_get(&session, HEADER_TOUCH, REG_VARIATION + key);
        readings->change[key] = (int8_t)(change & 0x80 ? -(change & 0x7F) : change);
        readings->baseline[key] = get_pair(&session, (uint8_t)(REG_BASELINE + 2 * key));
    }
    readings->noisy_keys = get_pair(&session, REG_NOISE) & ALL_KEYS;
    readings->firmware_version = glim_session_get(&session, HEADER_TOUCH, REG_VERSION);
    return session.status;
}
