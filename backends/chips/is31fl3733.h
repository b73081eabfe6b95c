/* The registers of the IS31FL3733 and IS31FL3736 (3733 datasheet, tables 2 to 20). */
#ifndef GLIM_CHIPS_IS31FL3733_H
#define GLIM_CHIPS_IS31FL3733_H

#include "backends/wire/driver.h"

enum { PAGE_LEDS, PAGE_PWM, PAGE_BREATH, PAGE_FUNCTION };

enum {
    REG_ON_OFF = 0x00,
    REG_OPEN = 0x18,
    REG_SHORT = 0x30,

    REG_CONFIGURATION = 0x00,
    REG_GLOBAL_CURRENT = 0x01,
    REG_TIMERS = 0x02,
    REG_TIME_UPDATE = 0x0E,
    REG_SW_PULL_UP = 0x0F,
    REG_CS_PULL_DOWN = 0x10,
    REG_RESET = 0x11,
    REG_TEST_MODE = 0xE0,

    REG_INTERRUPT_MASK = 0xF0
};

/* Whether the configuration register has B_EN set. */
#define DRIVER_BREATH_ENABLED DRIVER_OWN

#endif
