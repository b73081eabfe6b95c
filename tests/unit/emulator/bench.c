#include "tests/unit/emulator/bench.h"

#include <stdlib.h>

glim_emulator *emulator;
glim_emulated_chip *chip;
static uint8_t chip_address;

void mount_on(glim_emulated_bus settings, glim_emulated_spec spec) {
    static const uint8_t usual[] = {
        [GLIM_MODEL_3733] = 0x50, [GLIM_MODEL_3736] = 0x50, [GLIM_MODEL_3741] = 0x30,
        [GLIM_MODEL_3195] = 0x54, [GLIM_MODEL_3801] = 0x34, [GLIM_MODEL_TCA9548A] = 0x70};
    glim_emulator_free(emulator);
    emulator = glim_emulator_new(&settings);
    chip = glim_emulator_add(emulator, &spec);
    chip_address = spec.address ? spec.address : usual[spec.model];
    cr_assert(chip);
}

void mount(glim_emulated_spec spec) { mount_on((glim_emulated_bus){0}, spec); }

/* Reads up to a semicolon or the end, and steps over that semicolon. */
static uint16_t parse(const char **text, uint8_t *bytes) {
    uint16_t count = 0;
    while (**text && **text != ';') {
        char *end = NULL;
        bytes[count++] = (uint8_t)strtoul(*text, &end, 16);
        cr_assert(end != *text, "not hexadecimal: %s", *text);
        *text = end;
    }
    *text += **text == ';';
    return count;
}

glim_status try_send(uint8_t address, const char *bytes) {
    const glim_bus bus = glim_emulator_bus(emulator);
    glim_status status = GLIM_OK;
    while (*bytes && status == GLIM_OK) {
        uint8_t out[64];
        const uint16_t size = parse(&bytes, out);
        status = bus.transfer(bus.user, &(glim_transfer){address, .size = size, .out = out});
    }
    return status;
}

void send(const char *bytes) { cr_assert(try_send(chip_address, bytes) == GLIM_OK, "%s", bytes); }

void select_page(unsigned page) { send(text_of("fe c5; fd %x", page)); }

uint8_t fetch(const char *head) {
    const glim_bus bus = glim_emulator_bus(emulator);
    uint8_t byte = 0;
    glim_transfer transfer = {chip_address, .size = 1, .in = &byte};
    transfer.head_size = (uint8_t)parse(&head, transfer.head);
    cr_assert(bus.transfer(bus.user, &transfer) == GLIM_OK);
    return byte;
}

void wait_s(double seconds) { glim_emulator_advance(emulator, (uint64_t)(seconds * 1e9)); }

uint64_t violations(void) { return glim_emulator_count(emulator)->violations; }
