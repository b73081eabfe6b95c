/* What calibration, board files and tools need to know about a chip. None of it exists on an AVR,
 * where constants would take RAM. */
#ifndef GLIM_CHIPS_FACTS_H
#define GLIM_CHIPS_FACTS_H

#include <stddef.h>

#include "glim/chip.h"

typedef enum glim_scaling_layout {
    GLIM_SCALING_NONE,
    GLIM_SCALING_BY_SLOT,
    GLIM_SCALING_BY_CS /* Index CS - 1, which is slot % 16. */
} glim_scaling_layout;

/* The peak current of a CS line, and the mean current of a dot, in mA:
 *     peak = 1000 * reference_volts / ohms * gain / gain_divisor * scaling / scaling_divisor
 *     mean = peak * pwm / 256 * duty
 * Where a chip lacks a register, its lowest value, highest value and divisor are all 1. */
typedef struct glim_chip_facts {
    const char *name; /* "is31fl3733", which after "glim_" is also the type's name in C */
    uint8_t sw_count; /* The most that the chip can have: see glim_chip_rows and _columns. */
    uint8_t cs_count;
    uint8_t first_address, address_count;
    uint16_t slot_count, scaling_count;
    glim_scaling_layout scaling_layout;
    uint16_t reference_volts;
    uint32_t default_resistor_ohms;
    uint16_t rated_peak_ma;
    bool has_gain;
    uint8_t gain_max, scaling_min, scaling_max;
    uint16_t gain_divisor, scaling_divisor;
    uint32_t lit_ppm; /* The share of a row's turn that is not blanked, in millionths. */
    uint8_t default_rows;
    bool has_rows_setting, has_breath, has_patterns, has_touch, has_diagnosis;
    uint16_t (*slot)(glim_pin pin);
} glim_chip_facts;

/* Every type, ending in NULL. Using it links every driver. */
extern const glim_chip_type *const glim_chip_types[];

const glim_chip_facts *glim_chip_facts_of(const glim_chip_type *type);

/* The SW and CS lines that the chip drives with its settings. */
uint8_t glim_chip_rows(const glim_chip *chip);
uint8_t glim_chip_columns(const glim_chip *chip);

/* Returns a pin's slot, or -1 if the chip with its settings has no such pin. */
int glim_chip_slot(const glim_chip *chip, glim_pin pin);

/* Returns the index of the scaling register that a slot obeys, or -1. */
int glim_chip_scaling_index(const glim_chip *chip, unsigned slot);

uint32_t glim_chip_resistor_ohms(const glim_chip *chip);

/* The share of the time for which a row is lit, in millionths. */
uint32_t glim_chip_duty_ppm(const glim_chip *chip);

/* The time of a breath's rise with code 0, at the chip's PWM frequency: 210 ms by default. */
uint16_t glim_breath_unit_ms(const glim_chip *chip);

/* The lowest code allowed for a breath's off time: 1 at 26.7 kHz, and otherwise 0. */
uint8_t glim_breath_min_off(const glim_chip *chip);

/* The time of each code of a 3195's pattern (table 16). */
extern const uint16_t glim_pattern_times_ms[16];

#endif
