/* Stands in for QMK's RGB Matrix. */
#ifndef STANDIN_RGB_MATRIX_H
#define STANDIN_RGB_MATRIX_H

#include <stdbool.h>
#include <stdint.h>

#define NO_LED 255
#define RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW 50

typedef struct {
    uint8_t r, g, b;
} rgb_t;

typedef struct {
    uint8_t h, s, v;
} hsv_t;

typedef struct {
    uint8_t iter, flags;
} effect_params_t;

#ifdef RGB_MATRIX_LED_COUNT
typedef struct {
    uint8_t matrix_co[MATRIX_ROWS][MATRIX_COLS], flags[RGB_MATRIX_LED_COUNT];
} led_config_t;

extern led_config_t g_led_config;
#endif

/* The first LED of a fifth of the keyboard, which is what one scan draws. */
uint8_t standin_first_led(unsigned fifth);

#define RGB_MATRIX_USE_LIMITS(from, to)                                                            \
    const uint8_t(from) = standin_first_led(params->iter);                                         \
    const uint8_t(to) = standin_first_led(params->iter + 1U)

bool rgb_matrix_check_finished_leds(uint8_t end);
void rgb_matrix_set_color(int led, uint8_t r, uint8_t g, uint8_t b);
bool rgb_matrix_get_suspend_state(void);
uint8_t rgb_matrix_is_enabled(void);
uint8_t rgb_matrix_get_mode(void);
uint8_t rgb_matrix_get_hue(void);
uint8_t rgb_matrix_get_sat(void);
uint8_t rgb_matrix_get_val(void);
uint8_t rgb_matrix_get_speed(void);
rgb_t hsv_to_rgb(hsv_t hsv);

#endif
