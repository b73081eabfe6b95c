/* The keyboard's chips and wiring in glim's terms. Where the keyboard sets nothing, the values are
 * those that it has under QMK's own driver. */
#ifndef GLIM_QMK_KEYBOARD_H
#define GLIM_QMK_KEYBOARD_H

#include "glim/wire.h"
#include "quantum.h"

#if GLIM_QMK_CHIP == 3733
#include "is31fl3733.h"
#elif GLIM_QMK_CHIP == 3736
#include "is31fl3736.h"
#else
#include "is31fl3741.h"
#endif

/* The module's options, for config.h. */
#ifndef GLIM_BUDGET_CLOCKS
#define GLIM_BUDGET_CLOCKS GLIM_DEFAULT_BUDGET_CLOCKS
#endif
#ifndef GLIM_REFRESH_MS
#define GLIM_REFRESH_MS GLIM_DEFAULT_REFRESH_MS
#endif

_Static_assert(GLIM_BUDGET_CLOCKS >= GLIM_MIN_BUDGET_CLOCKS && GLIM_BUDGET_CLOCKS <= UINT16_MAX,
               "GLIM_BUDGET_CLOCKS must be from 48 to 65535");
_Static_assert((uint32_t)GLIM_REFRESH_MS <= GLIM_MAX_REFRESH_MS,
               "GLIM_REFRESH_MS must be from 0 to 3600000");

#define GLIM_QMK_TYPE GLIM_QMK_JOIN(glim_, is31fl, GLIM_QMK_CHIP)
#define GLIM_QMK_SLOTS GLIM_QMK_JOIN(GLIM_IS31FL, GLIM_QMK_CHIP, _SLOTS)
#define GLIM_QMK_TABLE GLIM_QMK_JOIN(g_is31fl, GLIM_QMK_CHIP, _leds)
#define GLIM_QMK_CHIPS GLIM_QMK_SETTING(DRIVER_COUNT)
#define GLIM_QMK_LEDS GLIM_QMK_SETTING(LED_COUNT)

#if defined(IS31FL3733_SDB_PIN) || defined(IS31FL3736_SDB_PIN) || defined(IS31FL3741_SDB_PIN)
#define GLIM_QMK_SDB GLIM_QMK_SETTING(SDB_PIN)
#endif

#if defined(IS31FL3733_GLOBAL_CURRENT) || defined(IS31FL3736_GLOBAL_CURRENT) ||                    \
    defined(IS31FL3741_GLOBAL_CURRENT)
#define GLIM_QMK_GAIN GLIM_QMK_SETTING(GLOBAL_CURRENT)
#else
#define GLIM_QMK_GAIN 255
#endif

/* Long enough for a whole budget at 50 kHz. A bus that hangs holds up the keys for this long. */
#if defined(IS31FL3733_I2C_TIMEOUT) || defined(IS31FL3736_I2C_TIMEOUT) ||                          \
    defined(IS31FL3741_I2C_TIMEOUT)
#define GLIM_QMK_TIMEOUT_MS GLIM_QMK_SETTING(I2C_TIMEOUT)
#else
#define GLIM_QMK_TIMEOUT_MS (2 + GLIM_BUDGET_CLOCKS / 50)
#endif

/* QMK's settings are register codes. Those of glim_chip are one higher, as 0 means the default. */
#define GLIM_QMK_DEFAULT_PULL (GLIM_QMK_CHIP == 3741 ? GLIM_PULL_32K : GLIM_PULL_NONE)

#if defined(IS31FL3733_SW_PULLUP) || defined(IS31FL3736_SW_PULLUP) || defined(IS31FL3741_SW_PULLUP)
#define GLIM_QMK_SW_PULL (GLIM_QMK_SETTING(SW_PULLUP) + 1)
#else
#define GLIM_QMK_SW_PULL GLIM_QMK_DEFAULT_PULL
#endif

#if defined(IS31FL3733_CS_PULLDOWN) || defined(IS31FL3736_CS_PULLDOWN) ||                          \
    defined(IS31FL3741_CS_PULLDOWN)
#define GLIM_QMK_CS_PULL (GLIM_QMK_SETTING(CS_PULLDOWN) + 1)
#else
#define GLIM_QMK_CS_PULL GLIM_QMK_DEFAULT_PULL
#endif

#if defined(IS31FL3733_PWM_FREQUENCY) || defined(IS31FL3736_PWM_FREQUENCY) ||                      \
    defined(IS31FL3741_PWM_FREQUENCY)
#define GLIM_QMK_FREQUENCY (GLIM_QMK_SETTING(PWM_FREQUENCY) + 1)
#else
#define GLIM_QMK_FREQUENCY 0
#endif

#ifdef IS31FL3741_CONFIGURATION
#define GLIM_QMK_ROWS (9 - ((IS31FL3741_CONFIGURATION) >> 4))
#define GLIM_QMK_HIGH_LOGIC (((IS31FL3741_CONFIGURATION)&8) != 0)
#else
#define GLIM_QMK_ROWS 0
#define GLIM_QMK_HIGH_LOGIC false
#endif

#ifndef IS31FL3733_SYNC_1
#define IS31FL3733_SYNC_1 0
#endif
#ifndef IS31FL3733_SYNC_2
#define IS31FL3733_SYNC_2 0
#endif
#ifndef IS31FL3733_SYNC_3
#define IS31FL3733_SYNC_3 0
#endif
#ifndef IS31FL3733_SYNC_4
#define IS31FL3733_SYNC_4 0
#endif

#define GLIM_QMK_DESCRIBE(n)                                                                       \
    {                                                                                              \
        .type = &GLIM_QMK_TYPE, .address = GLIM_QMK_SETTING(I2C_ADDRESS_##n),                      \
        .sw_pull = GLIM_QMK_SW_PULL, .cs_pull = GLIM_QMK_CS_PULL,                                  \
        .pwm_frequency = GLIM_QMK_FREQUENCY, .rows = GLIM_QMK_ROWS, .sync = IS31FL3733_SYNC_##n,   \
        .high_logic = GLIM_QMK_HIGH_LOGIC                                                          \
    }

static const glim_chip glim_qmk_chips[GLIM_QMK_CHIPS] = {
    GLIM_QMK_DESCRIBE(1),
#if GLIM_QMK_CHIPS > 1
    GLIM_QMK_DESCRIBE(2),
#endif
#if GLIM_QMK_CHIPS > 2
    GLIM_QMK_DESCRIBE(3),
#endif
#if GLIM_QMK_CHIPS > 3
    GLIM_QMK_DESCRIBE(4),
#endif
};

typedef GLIM_QMK_NAME(led_t) glim_qmk_led;

/* A pin in the keyboard's table is a register's number, plus 100h on a 3741's second page. */
static inline unsigned glim_qmk_slot(unsigned pin) { return pin < 0x100 ? pin : pin - 0x100 + 180; }

#endif
