/* The TCA9548A multiplexer: one register, with a bit for each of its eight channels. */
#include "backends/emulator/model.h"

static const char *refuse_write(glim_emulated_chip *chip, unsigned page, unsigned reg,
                                uint8_t value) {
    (void)chip, (void)page, (void)reg, (void)value;
    return NULL;
}

static const char *refuse_read(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    return refuse_write(chip, page, reg, 0);
}

static void store(glim_emulated_chip *chip, unsigned page, unsigned reg, uint8_t value) {
    (void)page, (void)reg;
    chip->registers[0][0] = value;
}

static uint8_t load(glim_emulated_chip *chip, unsigned page, unsigned reg) {
    (void)page, (void)reg;
    return chip->registers[0][0];
}

/* It is rated for 400 kHz. */
const model glim_model_tca9548a = {
    .name = "tca9548a",
    .first_address = 0x70,
    .address_count = 8,
    .max_speed_hz = 400000,
    .refuse_write = refuse_write,
    .refuse_read = refuse_read,
    .store = store,
    .load = load,
};
