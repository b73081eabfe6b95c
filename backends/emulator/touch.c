/* The touch half of the IS31FL3801: section 1.8 of its datasheet. Fingers are noise-free, and are
 * seen at once and not at the end of a scan. */
#include "backends/emulator/model.h"

enum {
    MAIN_CONTROL = 0x00,
    INTERRUPT_CONFIGURATION = 0x01,
    KEY_STATUS = 0x02,
    KEY_INTERRUPTS = 0x04,
    KEY_ENABLE = 0x06,
    MULTI_KEY = 0x08,
    AUTO_CLEAR = 0x09,
    REPEAT = 0x0A,
    AUTO_SLEEP = 0x0B,
    WAKE_KEYS = 0x0C,
    GAIN = 0x0E,
    FORCE_CALIBRATION = 0x11,
    VARIATIONS = 0x20,
    THRESHOLDS = 0x30,
    GPIO_ENABLE = 0x60,
    SLIDER_ENABLE = 0x64,
    SLIDER_START = 0x66,
    SLIDER_END = 0x67,
    SLIDER_DURATION = 0x68
};
enum { SR = 0x80, SDM = 0x20, SP = 0x10, MDEN = 8, INM = 4, INE = 2, MKEN = 4, ACEN = 8 };
enum { TOP_BIT = 0x80, PRODUCT_ID = 0x31, FINGER_COUNTS = 25, NS_PER_MS = 1000000 };

/* Runs of registers: their default, and the bits that can be written, of which a read-only one has
 * none. Where the summary table and a register's own table differ, this follows the latter. */
static const struct span {
    uint8_t first, last, initial, writable;
} spans[] = {
    {0x00, 0x00, 0x00, 0xB0}, {0x01, 0x01, 0x08, 0x0E}, {0x02, 0x03, 0x00, 0x00},
    {0x04, 0x04, 0xFF, 0xFF}, {0x05, 0x05, 0x07, 0x07}, {0x06, 0x06, 0xFF, 0xFF},
    {0x07, 0x07, 0x07, 0x07}, {0x08, 0x08, 0x00, 0x07}, {0x09, 0x09, 0x00, 0x0F},
    {0x0A, 0x0A, 0x0F, 0xFF}, {0x0B, 0x0B, 0x3F, 0xFF}, {0x0C, 0x0C, 0x00, 0xFF},
    {0x0D, 0x0D, 0x00, 0x07}, {0x0E, 0x0E, 0x2C, 0xFF}, {0x0F, 0x0F, 0x24, 0xFF},
    {0x10, 0x10, 0x30, 0x73}, {0x11, 0x11, 0x00, 0xFF}, {0x12, 0x12, 0x00, 0x07},
    {0x13, 0x13, 0x32, 0x7F}, {0x14, 0x15, 0x00, 0x00}, {0x17, 0x17, 0x09, 0xFF},
    {0x18, 0x18, 0x05, 0x7F}, {0x19, 0x19, 0x70, 0xF8}, {0x1A, 0x1A, 0x73, 0xFF},
    {0x1B, 0x1B, 0xB8, 0xFF}, {0x20, 0x2A, 0x00, 0x00}, {0x30, 0x3A, 0x30, 0x7F},
    {0x40, 0x55, 0x00, 0x00}, {0x60, 0x60, 0x00, 0xFF}, {0x61, 0x61, 0x00, 0x07},
    {0x62, 0x62, 0x00, 0xFF}, {0x63, 0x63, 0x00, 0x07}, {0x64, 0x64, 0xE0, 0xFF},
    {0x65, 0x65, 0x07, 0x07}, {0x66, 0x67, 0x00, 0x00}, {0x68, 0x68, 0x80, 0xFF},
    {0x69, 0x69, 0x56, 0xFF}, {0x6A, 0x6A, 0x78, 0xFF}, {0x6B, 0x6B, 0x9A, 0xFF},
    {0x6F, 0x6F, 0x40, 0x00}, {0x70, 0x75, 0x15, 0xFF}, {0x76, 0x76, 0x00, 0xFC},
};
enum { SPAN_COUNT = sizeof spans / sizeof *spans };

static const struct span *span_of(unsigned reg) {
    for (size_t i = 0; i < SPAN_COUNT; i++) {
        if (reg >= spans[i].first && reg <= spans[i].last) {
            return &spans[i];
        }
    }
    return NULL;
}

const char *glim_touch_half_refuse_write(unsigned reg, uint8_t value) {
    const struct span *span = span_of(reg);
    if (!span || !span->writable) {
        return span ? MODEL_READ_ONLY : MODEL_NO_REGISTER;
    }
    return value & ~span->writable ? MODEL_RESERVED : NULL;
}

const char *glim_touch_half_refuse_read(unsigned reg) {
    return span_of(reg) ? NULL : MODEL_NO_REGISTER;
}

/* ---- Sensing ---- */

/* A bit for each key, from a pair of registers. */
static unsigned keys_in(const uint8_t *half, unsigned reg) {
    return half[reg] | (half[reg + 1] & 7u) << 8;
}

static bool is_scanning(const glim_emulated_chip *chip) {
    return !chip->touch.asleep && !(chip->registers[MODEL_TOUCH_HALF][MAIN_CONTROL] & SDM);
}

static uint64_t repeat_time_ns(unsigned code) {
    return (code <= 10 ? 50 * code : 100 * code - 500) * (uint64_t)NS_PER_MS;
}

static void interrupt(glim_emulated_chip *chip) {
    const bool ine = chip->registers[MODEL_TOUCH_HALF][INTERRUPT_CONFIGURATION] & INE;
    if (ine == !(chip->spec.readings & GLIM_READING_INE_IS_INVERTED)) {
        glim_model_interrupt(chip, 0);
    }
}

static void sense(glim_emulated_chip *chip) {
    uint8_t *half = chip->registers[MODEL_TOUCH_HALF];
    const unsigned sensed = is_scanning(chip)
                                ? chip->touch.fingers & ~chip->touch.absorbed &
                                      keys_in(half, KEY_ENABLE) & ~keys_in(half, GPIO_ENABLE)
                                : 0;
    const int counts = FINGER_COUNTS * ((half[GAIN] >> 4) + 1);
    unsigned over = 0;
    for (unsigned key = 0; key < MODEL_TOUCH_KEYS; key++) {
        half[VARIATIONS + key] = sensed >> key & 1 ? (uint8_t)(counts < 127 ? counts : 127) : 0;
        over |= (unsigned)(half[VARIATIONS + key] > half[THRESHOLDS + key]) << key;
    }
    over &= ~keys_in(half, SLIDER_ENABLE);

    /* Under a limit, the keys that were down first keep their places. */
    const int limit = half[MULTI_KEY] & MKEN && half[MULTI_KEY] & 3 ? half[MULTI_KEY] & 3 : 11;
    const unsigned before = keys_in(half, KEY_STATUS);
    unsigned status = before & over;
    for (unsigned key = 0; key < MODEL_TOUCH_KEYS && __builtin_popcount(status) < limit; key++) {
        status |= over & 1u << key;
    }
    half[KEY_STATUS] = (uint8_t)status;
    half[KEY_STATUS + 1] = (uint8_t)(status >> 8);
    if ((status ^ before) & keys_in(half, KEY_INTERRUPTS)) {
        interrupt(chip);
        const uint64_t wait_ns = repeat_time_ns(half[REPEAT] & 15u);
        chip->touch.repeat_ns = status && wait_ns ? glim_model_now_ns(chip) + wait_ns : 0;
    }
}

static void absorb_long_presses(glim_emulated_chip *chip, uint64_t now_ns) {
    const uint8_t *half = chip->registers[MODEL_TOUCH_HALF];
    const unsigned code = half[GAIN] & 15u;
    const uint64_t longest_ns = (code ? 1000 * code : 500) * (uint64_t)NS_PER_MS;
    for (unsigned key = 0; key < MODEL_TOUCH_KEYS && half[INTERRUPT_CONFIGURATION] & MDEN; key++) {
        if (keys_in(half, KEY_STATUS) >> key & 1 &&
            now_ns - chip->touch.pressed_ns[key] > longest_ns) {
            chip->touch.absorbed |= (uint16_t)(1u << key);
            sense(chip);
        }
    }
}

void glim_touch_half_catch_up(glim_emulated_chip *chip) {
    static const uint8_t clear_ms[8] = {10, 20, 30, 40, 50, 100, 150, 200};
    const uint8_t *half = chip->registers[MODEL_TOUCH_HALF];
    model_touch *touch = &chip->touch;
    const uint64_t now_ns = glim_model_now_ns(chip);
    if (chip->interrupting && half[AUTO_CLEAR] & ACEN &&
        now_ns - chip->interrupted_ns > clear_ms[half[AUTO_CLEAR] & 7] * (uint64_t)NS_PER_MS) {
        chip->interrupting = false;
    }
    if (touch->fingers) {
        absorb_long_presses(chip, now_ns);
    }
    if (half[INTERRUPT_CONFIGURATION] & INM && touch->repeat_ns && now_ns >= touch->repeat_ns) {
        const uint64_t wait_ns = repeat_time_ns(half[REPEAT] >> 4);
        touch->repeat_ns = wait_ns ? now_ns + wait_ns : 0;
        interrupt(chip);
    }
    const unsigned code = half[AUTO_SLEEP] & 15u;
    const uint64_t idle_ns =
        (code < 8 ? 500 * code + 500 : 1000 * code - 3000) * (uint64_t)NS_PER_MS;
    if (half[AUTO_SLEEP] & TOP_BIT && !touch->fingers && !touch->sliding &&
        now_ns - touch->active_ns > idle_ns) {
        touch->asleep = true;
    }
}

/* Traffic on the bus ends an automatic sleep, but not one that was asked for. */
void glim_touch_half_wake(glim_emulated_chip *chip) {
    chip->touch.active_ns = glim_model_now_ns(chip);
    if (chip->touch.asleep && !(chip->registers[MODEL_TOUCH_HALF][MAIN_CONTROL] & SP)) {
        chip->touch.asleep = false;
        sense(chip);
    }
}

void glim_emulated_touch(glim_emulated_chip *chip, unsigned key, bool down) {
    if (chip->spec.model != GLIM_MODEL_3801 || key >= MODEL_TOUCH_KEYS) {
        return;
    }
    uint8_t *half = chip->registers[MODEL_TOUCH_HALF];
    model_touch *touch = &chip->touch;
    const uint16_t bit = (uint16_t)(1u << key);
    glim_model_catch_up(chip);
    touch->fingers = (uint16_t)(down ? touch->fingers | bit : touch->fingers & ~bit);
    touch->absorbed &= touch->fingers;
    touch->pressed_ns[key] = glim_model_now_ns(chip);
    if (!touch->asleep || (down && keys_in(half, WAKE_KEYS) & bit)) {
        half[MAIN_CONTROL] &= (uint8_t)~SP;
        glim_touch_half_wake(chip);
    }
    sense(chip);
}

/* The datasheet gives no unit for a slide's duration: tenths of a second are taken. */
void glim_emulated_slide(glim_emulated_chip *chip, int position) {
    uint8_t *half = chip->registers[MODEL_TOUCH_HALF];
    model_touch *touch = &chip->touch;
    glim_model_catch_up(chip);
    if (chip->spec.model != GLIM_MODEL_3801 || !is_scanning(chip) ||
        __builtin_popcount(keys_in(half, SLIDER_ENABLE)) < 6) {
        return;
    }
    touch->active_ns = glim_model_now_ns(chip);
    if (touch->sliding != (position >= 0) &&
        keys_in(half, SLIDER_ENABLE) & keys_in(half, KEY_INTERRUPTS)) {
        interrupt(chip);
    }
    if (position < 0) {
        touch->sliding = false;
        half[SLIDER_START] &= (uint8_t)~TOP_BIT;
        return;
    }
    const uint8_t at = (uint8_t)(position < 127 ? position : 127);
    if (!touch->sliding) {
        touch->sliding = true;
        touch->slid_ns = touch->active_ns;
        half[SLIDER_START] = TOP_BIT | at;
    }
    const uint64_t tenths = (touch->active_ns - touch->slid_ns) / (100 * NS_PER_MS);
    half[SLIDER_END] = at > (half[SLIDER_START] & 127) ? TOP_BIT | at : at;
    half[SLIDER_DURATION] =
        (uint8_t)((half[SLIDER_DURATION] & TOP_BIT) | (tenths < 127 ? tenths : 127));
}

/* ---- Registers ---- */

void glim_touch_half_reset(glim_emulated_chip *chip) {
    uint8_t *half = chip->registers[MODEL_TOUCH_HALF];
    for (size_t i = 0; i < SPAN_COUNT; i++) {
        for (unsigned reg = spans[i].first; reg <= spans[i].last; reg++) {
            const bool kept = chip->touch.has_saved && spans[i].writable;
            half[reg] = kept ? chip->touch.saved[MODEL_TOUCH_HALF][reg] : spans[i].initial;
        }
    }
    chip->interrupting = false;
    chip->touch.asleep = false;
    chip->touch.sliding = false;
    chip->touch.repeat_ns = 0;
    chip->touch.absorbed = chip->touch.fingers; /* It calibrates as it starts. */
    chip->touch.active_ns = glim_model_now_ns(chip);
}

void glim_touch_half_store(glim_emulated_chip *chip, unsigned reg, uint8_t value) {
    if (reg == MAIN_CONTROL && value & SR) {
        glim_touch_half_reset(chip);
        return;
    }
    if (reg == FORCE_CALIBRATION || reg == FORCE_CALIBRATION + 1) {
        chip->touch.absorbed |=
            chip->touch.fingers & (uint16_t)(value << 8 * (reg - FORCE_CALIBRATION));
    } else {
        chip->registers[MODEL_TOUCH_HALF][reg] = value;
    }
    if (reg == MAIN_CONTROL) {
        chip->touch.asleep = value & SP;
    }
    sense(chip);
}

uint8_t glim_touch_half_load(glim_emulated_chip *chip, unsigned reg) {
    if (reg == KEY_STATUS + 1) {
        chip->interrupting = false;
    }
    return reg == MAIN_CONTROL ? PRODUCT_ID : chip->registers[MODEL_TOUCH_HALF][reg];
}
