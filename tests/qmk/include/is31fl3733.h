#ifndef STANDIN_IS31FL3733_H
#define STANDIN_IS31FL3733_H

#define IS31FL3733_DRIVER_COUNT STANDIN_CHIPS
#define IS31FL3733_LED_COUNT RGB_MATRIX_LED_COUNT

typedef struct {
    unsigned driver : 2;
    unsigned char r, g, b;
} is31fl3733_led_t;

#include "chip_driver.h"

#endif
