/* The test keyboards' tables of LEDs: three registers each, in order. */
#include "backends/qmk/glim/glim_keyboard.h"

#if GLIM_QMK_CHIP == 3741
#define PIN(n) ((n) < 180 ? (n) : 0x100 + (n)-180)
#elif GLIM_QMK_CHIP == 3736
#define PIN(n) (2 * (n))
#else
#define PIN(n) (n)
#endif

#define LED(chip, n)                                                                               \
    { chip, PIN(3 * (n)), PIN(3 * (n) + 1), PIN(3 * (n) + 2) }
#define LEDS_4(chip, n) LED(chip, n), LED(chip, (n) + 1), LED(chip, (n) + 2), LED(chip, (n) + 3)
#define LEDS_16(chip, n)                                                                           \
    LEDS_4(chip, n), LEDS_4(chip, (n) + 4), LEDS_4(chip, (n) + 8), LEDS_4(chip, (n) + 12)
#define LEDS_32(chip, n) LEDS_16(chip, n), LEDS_16(chip, (n) + 16)

const glim_qmk_led PROGMEM GLIM_QMK_TABLE[] = {
#if GLIM_QMK_CHIP == 3741
    LEDS_32(0, 0),  LEDS_32(0, 32), LEDS_32(0, 64), LEDS_16(0, 96),
    LEDS_4(0, 112), LED(0, 116)
#elif GLIM_QMK_CHIP == 3736
    LEDS_32(0, 0), LEDS_32(1, 0)
#else
    LEDS_32(0, 0), LEDS_32(0, 32), LEDS_32(1, 0), LEDS_32(1, 32)
#endif
};
