#ifndef STANDIN_IS31FL3736_H
#define STANDIN_IS31FL3736_H

#define IS31FL3736_DRIVER_COUNT STANDIN_CHIPS
#define IS31FL3736_LED_COUNT RGB_MATRIX_LED_COUNT

typedef struct {
    unsigned driver : 2;
    unsigned char r, g, b;
} is31fl3736_led_t;

#include "chip_driver.h"

#endif
