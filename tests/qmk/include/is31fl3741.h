#ifndef STANDIN_IS31FL3741_H
#define STANDIN_IS31FL3741_H

#define IS31FL3741_DRIVER_COUNT 1
#define IS31FL3741_LED_COUNT RGB_MATRIX_LED_COUNT

typedef struct {
    unsigned driver : 2, r : 9, g : 9, b : 9;
} is31fl3741_led_t;

#include "chip_driver.h"

void is31fl3741_set_scaling_registers(const is31fl3741_led_t *pled, uint8_t red, uint8_t green,
                                      uint8_t blue);
void is31fl3741_set_pwm_buffer(const is31fl3741_led_t *pled, uint8_t red, uint8_t green,
                               uint8_t blue);

#endif
