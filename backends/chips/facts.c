#include "backends/chips/facts.h"
#include "backends/wire/driver.h"

#ifndef __AVR__

const glim_chip_type *const glim_chip_types[] = {
    &glim_is31fl3733, &glim_is31fl3736, &glim_is31fl3741, &glim_is31fl3195, &glim_is31fl3801, NULL};

const uint16_t glim_pattern_times_ms[16] = {30,   130,  260,  380,  510,  770,  1040, 1600,
                                            2100, 2600, 3100, 4200, 5200, 6200, 7300, 8300};

const glim_chip_facts *glim_chip_facts_of(const glim_chip_type *type) { return type->facts; }

uint8_t glim_chip_rows(const glim_chip *chip) {
    const glim_chip_facts *facts = chip->type->facts;
    return facts->has_rows_setting && chip->rows ? glim_lesser(chip->rows, facts->sw_count)
                                                 : facts->default_rows;
}

/* A row beyond the default takes its pin from the last CS line. */
uint8_t glim_chip_columns(const glim_chip *chip) {
    const glim_chip_facts *facts = chip->type->facts;
    return (uint8_t)(facts->cs_count - (glim_chip_rows(chip) > facts->default_rows));
}

int glim_chip_slot(const glim_chip *chip, glim_pin pin) {
    if (!pin.sw || !pin.cs || pin.sw > glim_chip_rows(chip) || pin.cs > glim_chip_columns(chip)) {
        return -1;
    }
    return chip->type->facts->slot(pin);
}

int glim_chip_scaling_index(const glim_chip *chip, unsigned slot) {
    const glim_chip_facts *facts = chip->type->facts;
    return facts->scaling_layout == GLIM_SCALING_NONE ? -1 : (int)(slot % facts->scaling_count);
}

uint32_t glim_chip_resistor_ohms(const glim_chip *chip) {
    return chip->resistor_ohms ? chip->resistor_ohms : chip->type->facts->default_resistor_ohms;
}

/* A chip with one row does not scan, and so does not blank. */
uint32_t glim_chip_duty_ppm(const glim_chip *chip) {
    const uint8_t rows = glim_chip_rows(chip);
    return rows == 1 ? 1000000 : (chip->type->facts->lit_ppm + rows / 2U) / rows;
}

/* Breaths are counted in scans, so they follow the B revision's frequency. */
uint16_t glim_breath_unit_ms(const glim_chip *chip) {
    static const uint16_t units_ms[] = {210, 420, 70, 840, 1680};
    return units_ms[glim_lesser(glim_setting_code(chip->pwm_frequency, 0), 4)];
}

uint8_t glim_breath_min_off(const glim_chip *chip) {
    return chip->pwm_frequency == GLIM_PWM_3733_26700_HZ;
}

#endif
