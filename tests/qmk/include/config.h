/* The three test keyboards, which use every register of their chips. As in QMK, this comes in front
 * of every file. */
#ifndef STANDIN_CONFIG_H
#define STANDIN_CONFIG_H

#define MATRIX_ROWS 4
#define MATRIX_COLS 12
#define RGB_MATRIX_MAXIMUM_BRIGHTNESS 200
#define RGB_MATRIX_SLEEP
#define RGB_MATRIX_TIMEOUT 60000
#define STANDIN_SDB_PIN 7
#ifndef STANDIN_CHIPS
#define STANDIN_CHIPS 2 /* Of the 3733 or 3736 */
#endif

#if GLIM_QMK_CHIP == 3733
#define RGB_MATRIX_LED_COUNT 128
#define IS31FL3733_I2C_ADDRESS_1 0x50
#define IS31FL3733_I2C_ADDRESS_2 0x5F
#define IS31FL3733_SYNC_1 1        /* master */
#define IS31FL3733_SYNC_2 2        /* slave */
#define IS31FL3733_SW_PULLUP 3     /* 2 kOhm */
#define IS31FL3733_CS_PULLDOWN 6   /* 16 kOhm */
#define IS31FL3733_PWM_FREQUENCY 2 /* 26.7 kHz */
#elif GLIM_QMK_CHIP == 3736
#define RGB_MATRIX_LED_COUNT 64
#define IS31FL3736_I2C_ADDRESS_1 0x50
#define IS31FL3736_I2C_ADDRESS_2 0x5F
#define IS31FL3736_GLOBAL_CURRENT 204
#else
#define RGB_MATRIX_LED_COUNT 117
#define IS31FL3741_I2C_ADDRESS_1 0x33
#define IS31FL3741_SW_PULLUP 0        /* none */
#define IS31FL3741_PWM_FREQUENCY 7    /* 1.8 kHz */
#define IS31FL3741_CONFIGURATION 0x09 /* high logic levels */
#define IS31FL3741_SDB_PIN STANDIN_SDB_PIN
#endif

#include "backends/qmk/glim/post_config.h"

#endif
