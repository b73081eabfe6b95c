/* What the headers of QMK's three chip drivers have in common. */
#ifndef STANDIN_CHIP_DRIVER_H
#define STANDIN_CHIP_DRIVER_H

#include "quantum.h"

extern const GLIM_QMK_NAME(led_t) PROGMEM
    GLIM_QMK_JOIN(g_is31fl, GLIM_QMK_CHIP, _leds)[RGB_MATRIX_LED_COUNT];

void GLIM_QMK_NAME(init_drivers)(void);
void GLIM_QMK_NAME(init)(uint8_t index);
void GLIM_QMK_NAME(set_color)(int index, uint8_t red, uint8_t green, uint8_t blue);
void GLIM_QMK_NAME(set_color_all)(uint8_t red, uint8_t green, uint8_t blue);
void GLIM_QMK_NAME(flush)(void);
void GLIM_QMK_NAME(update_pwm_buffers)(uint8_t index);
void GLIM_QMK_NAME(set_led_control_register)(uint8_t index, bool red, bool green, bool blue);
void GLIM_QMK_NAME(update_led_control_registers)(uint8_t index);

#endif
