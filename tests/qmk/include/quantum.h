/* Stands in for QMK: only the names that the module uses. */
#ifndef STANDIN_QUANTUM_H
#define STANDIN_QUANTUM_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifdef __AVR__
#include <avr/pgmspace.h>
#else
#define PROGMEM
#define memcpy_P memcpy
#endif

#include "rgb_matrix.h"

typedef uint16_t matrix_row_t;
typedef struct {
    bool num_lock, caps_lock, scroll_lock;
} led_t;

extern uint32_t layer_state, default_layer_state;

uint8_t get_highest_layer(uint32_t layers);
matrix_row_t matrix_get_row(uint8_t row);
led_t host_keyboard_led_state(void);
uint32_t timer_read32(void);
uint32_t last_input_activity_elapsed(void);
void gpio_set_pin_output(uint8_t pin);
void gpio_write_pin(uint8_t pin, bool high);

void housekeeping_task_glim(void);
void housekeeping_task_glim_kb(void);
void suspend_power_down_glim(void);
void suspend_power_down_glim_kb(void);
bool shutdown_glim(bool to_bootloader);
bool shutdown_glim_kb(bool to_bootloader);

#endif
