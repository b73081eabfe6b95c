/* Pages, their lock, and interrupts: tables 2 to 5 of the 3733, and 3 to 6 of the 3741. */
#include "backends/emulator/model.h"

enum { UNLOCKED = 0xC5, AUTO_CLEAR_NS = 8000000 };

const char *glim_paging_refuse_write(const glim_emulated_chip *chip, unsigned reg, uint8_t value,
                                     unsigned page_count, uint8_t mask_bits) {
    switch (reg) {
    case MODEL_MASK:
        return value & ~mask_bits ? MODEL_RESERVED : NULL;
    case MODEL_STATUS:
        return MODEL_READ_ONLY;
    case MODEL_COMMAND:
        if (chip->registers[0][MODEL_LOCK] != UNLOCKED) {
            return "is locked";
        }
        return value < page_count ? NULL : MODEL_RESERVED;
    case MODEL_LOCK:
        return value == UNLOCKED || value == 0 ? NULL : MODEL_RESERVED;
    default:
        return MODEL_NO_REGISTER;
    }
}

void glim_paging_store(glim_emulated_chip *chip, unsigned reg, uint8_t value) {
    chip->registers[0][reg] = value;
    if (reg == MODEL_COMMAND) {
        chip->page = value;
        chip->registers[0][MODEL_LOCK] = 0;
    }
}

static void release(glim_emulated_chip *chip) {
    chip->interrupting = false;
    chip->registers[0][MODEL_STATUS] = 0;
}

uint8_t glim_paging_load(glim_emulated_chip *chip, unsigned reg) {
    const uint8_t value = chip->registers[0][reg];
    if (reg == MODEL_STATUS) {
        release(chip);
    }
    return value;
}

void glim_paging_raise(glim_emulated_chip *chip, uint8_t mask_bit, uint8_t status_bit,
                       double ago_s) {
    if (chip->registers[0][MODEL_MASK] & mask_bit) {
        chip->registers[0][MODEL_STATUS] |= status_bit;
        glim_model_interrupt(chip, ago_s);
    }
}

void glim_paging_auto_clear(glim_emulated_chip *chip, uint8_t enable_bit) {
    if (chip->interrupting && chip->registers[0][MODEL_MASK] & enable_bit &&
        glim_model_now_ns(chip) - chip->interrupted_ns > AUTO_CLEAR_NS) {
        release(chip);
    }
}
