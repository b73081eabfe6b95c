/* The bus: who hears a transfer, how long it takes, and how it can go wrong. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backends/emulator/model.h"

enum { BYTE_CLOCKS = 9, DEFAULT_SPEED_HZ = 400000 };

void glim_emulator_init(glim_emulator *emulator, const glim_emulated_bus *settings) {
    memset(emulator, 0, offsetof(glim_emulator, chips));
    if (settings) {
        emulator->settings = *settings;
    }
    if (!emulator->settings.speed_hz) {
        emulator->settings.speed_hz = DEFAULT_SPEED_HZ;
    }
}

glim_emulator *glim_emulator_new(const glim_emulated_bus *settings) {
    glim_emulator *emulator = malloc(sizeof *emulator);
    if (emulator) {
        glim_emulator_init(emulator, settings);
    }
    return emulator;
}

void glim_emulator_free(glim_emulator *emulator) { free(emulator); }

glim_emulated_chip *glim_emulator_chip(glim_emulator *emulator, size_t index) {
    return index < emulator->chip_count ? &emulator->chips[index] : NULL;
}

glim_emulator_counts *glim_emulator_count(glim_emulator *emulator) { return &emulator->counts; }

double glim_emulator_ma(glim_emulator *emulator) {
    double ma = 0;
    for (size_t i = 0; i < emulator->chip_count; i++) {
        ma += glim_emulated_ma(&emulator->chips[i]);
    }
    return ma;
}

void glim_emulator_hook(glim_emulator *emulator, const glim_emulator_hooks *hooks) {
    emulator->hooks = hooks ? *hooks : (glim_emulator_hooks){0};
}

void glim_emulator_fail(glim_emulator *emulator, uint64_t skip, glim_fault fault) {
    emulator->planted = fault;
    emulator->planted_skip = skip;
}

static void violate_bus(glim_emulator *emulator, const char *text) {
    if (emulator->counts.violations++ == 0) {
        snprintf(emulator->counts.first_violation, sizeof emulator->counts.first_violation, "%s",
                 text);
    }
}

void glim_model_violate(const glim_emulated_chip *chip, const char *format, ...) {
    char text[sizeof((glim_emulator_counts *)0)->first_violation];
    const int used = snprintf(text, sizeof text, "%s at 0x%02x: ", glim_model_of(chip)->name,
                              chip->spec.address);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, sizeof text - (size_t)used, format, arguments);
    va_end(arguments);
    violate_bus(glim_model_emulator(chip), text);
}

/* ---- One transaction ---- */

typedef struct transaction {
    glim_emulator *emulator;
    uint64_t started_ns;
    uint32_t clocks;
    /* Chips that share an address all hear it. */
    glim_emulated_chip *listeners[GLIM_EMULATOR_MAX_CHIPS];
    size_t listener_count;
} transaction;

static uint64_t duration_ns(const glim_emulator *emulator, uint32_t clocks) {
    return clocks * UINT64_C(1000000000) / emulator->settings.speed_hz;
}

static void move_time(glim_emulator *emulator, uint64_t time_ns) {
    if (time_ns > emulator->now_ns) {
        emulator->now_ns = time_ns;
    }
}

static void spend(transaction *on, uint32_t clocks) {
    on->clocks += clocks;
    on->emulator->counts.clocks += clocks;
    move_time(on->emulator, on->started_ns + duration_ns(on->emulator, on->clocks));
}

static bool is_connected(const glim_emulated_chip *chip) {
    if (chip->unplugged || !chip->spec.mux_address) {
        return !chip->unplugged;
    }
    for (const glim_emulated_chip *mux = chip - chip->index; mux < chip; mux++) {
        if (mux->spec.model == GLIM_MODEL_TCA9548A && mux->spec.address == chip->spec.mux_address) {
            return !mux->unplugged && mux->registers[0][0] >> chip->spec.mux_channel & 1;
        }
    }
    return false;
}

static void find_listeners(transaction *on, uint8_t address) {
    glim_emulator *emulator = on->emulator;
    for (size_t i = 0; i < emulator->chip_count; i++) {
        glim_emulated_chip *chip = &emulator->chips[i];
        if (chip->spec.address != address || !is_connected(chip)) {
            continue;
        }
        if (on->listener_count) {
            glim_model_violate(chip, "another chip answers at the same address");
        }
        if (emulator->settings.speed_hz > glim_model_of(chip)->max_speed_hz) {
            glim_model_violate(chip, "the bus is faster than %u kHz",
                               glim_model_of(chip)->max_speed_hz / 1000);
        }
        on->listeners[on->listener_count++] = chip;
    }
}

static unsigned written_size(const glim_transfer *transfer) {
    return transfer->head_size + (transfer->in ? 0u : transfer->size);
}

static uint8_t written_byte(const glim_transfer *transfer, unsigned position) {
    return position < transfer->head_size ? transfer->head[position]
                                          : transfer->out[position - transfer->head_size];
}

static void write_message(transaction *on, const glim_transfer *transfer, unsigned size) {
    const glim_emulator_hooks *hooks = &on->emulator->hooks;
    bool heeded = true;
    for (unsigned position = 0; position < size; position++) {
        spend(on, BYTE_CLOCKS);
        for (size_t i = 0; heeded && i < on->listener_count; i++) {
            heeded = glim_model_write(on->listeners[i], position, written_byte(transfer, position));
        }
        if (hooks->after_byte && position >= glim_model_of(on->listeners[0])->head_size) {
            hooks->after_byte(hooks->user);
        }
    }
}

static void read_message(transaction *on, uint8_t *in, unsigned size) {
    for (unsigned position = 0; position < size; position++) {
        in[position] = 0xFF; /* SDA is open-drain, so any chip's 0 wins. */
        for (size_t i = 0; i < on->listener_count; i++) {
            in[position] &= glim_model_read(on->listeners[i], position);
        }
        spend(on, BYTE_CLOCKS);
    }
}

static glim_fault next_fault(glim_emulator *emulator, const glim_transfer *transfer) {
    glim_fault fault = {GLIM_FAULT_NONE};
    if (emulator->hooks.before) {
        fault = emulator->hooks.before(emulator->hooks.user, transfer);
    }
    if (emulator->planted.kind != GLIM_FAULT_NONE && emulator->planted_skip-- == 0) {
        fault = emulator->planted;
        emulator->planted.kind = GLIM_FAULT_NONE;
    }
    return fault;
}

static unsigned least(unsigned a, unsigned b) { return a < b ? a : b; }

static glim_status exchange(glim_emulator *emulator, const glim_transfer *transfer,
                            uint64_t started_ns) {
    const glim_fault fault = next_fault(emulator, transfer);
    transaction on;
    on.emulator = emulator;
    on.started_ns = started_ns;
    on.clocks = 0;
    on.listener_count = 0;
    if (fault.kind != GLIM_FAULT_NACK) {
        find_listeners(&on, transfer->address);
    }

    spend(&on, 1 + BYTE_CLOCKS);
    if (on.listener_count) {
        const unsigned allowed = fault.kind == GLIM_FAULT_NONE ? UINT32_MAX : fault.bytes;
        const unsigned written = least(written_size(transfer), allowed);
        write_message(&on, transfer, written);
        if (transfer->in && allowed > written) {
            spend(&on, written ? 1 + BYTE_CLOCKS : 0);
            read_message(&on, transfer->in, least(transfer->size, allowed - written));
        }
    }
    spend(&on, 1);
    if (fault.kind == GLIM_FAULT_TIMEOUT) {
        emulator->now_ns += fault.stall_ns;
    }
    return on.listener_count && fault.kind == GLIM_FAULT_NONE ? GLIM_OK : GLIM_ERROR_BUS;
}

static glim_status carry_out(glim_emulator *emulator, const glim_transfer *transfer,
                             uint64_t started_ns) {
    const unsigned max_write = emulator->settings.max_write;
    glim_status outcome = GLIM_ERROR_BUS;
    if (max_write && written_size(transfer) > max_write) {
        violate_bus(emulator, "a write is longer than the bus allows");
    } else {
        outcome = exchange(emulator, transfer, started_ns);
    }
    emulator->counts.transactions++;
    emulator->counts.failures += outcome != GLIM_OK;
    if (emulator->hooks.after) {
        emulator->hooks.after(emulator->hooks.user, transfer, outcome);
    }
    return outcome;
}

uint32_t glim_transfer_clocks(const glim_transfer *transfer) {
    const uint32_t messages = transfer->in && transfer->head_size ? 2 : 1;
    return BYTE_CLOCKS * (messages + transfer->head_size + transfer->size) + messages + 1;
}

static glim_status transfer_now(void *user, const glim_transfer *transfer) {
    glim_emulator *emulator = user;
    return carry_out(emulator, transfer, emulator->now_ns);
}

/* ---- DMA: the bytes land together, when their time is up ---- */

static uint64_t checksum(const glim_transfer *transfer) {
    uint64_t sum = (uint64_t)transfer->address << 16 | transfer->size;
    for (unsigned position = 0; position < written_size(transfer); position++) {
        sum = sum * 1099511628211u + written_byte(transfer, position);
    }
    return sum;
}

static glim_status transfer_later(void *user, const glim_transfer *transfer) {
    glim_emulator *emulator = user;
    if (emulator->under_way) {
        violate_bus(emulator, "a transfer was started while another was under way");
        return GLIM_ERROR_BUS;
    }
    emulator->under_way = transfer;
    emulator->under_way_sum = checksum(transfer);
    emulator->under_way_started_ns = emulator->now_ns;
    return GLIM_PENDING;
}

static uint64_t under_way_ends_ns(const glim_emulator *emulator) {
    return emulator->under_way_started_ns +
           duration_ns(emulator, glim_transfer_clocks(emulator->under_way));
}

void glim_emulator_advance_to(glim_emulator *emulator, uint64_t time_ns) {
    const glim_transfer *transfer = emulator->under_way;
    if (transfer && time_ns >= under_way_ends_ns(emulator)) {
        emulator->under_way = NULL;
        if (checksum(transfer) != emulator->under_way_sum) {
            violate_bus(emulator, "a transfer's bytes changed while it was under way");
        }
        emulator->outcome = carry_out(emulator, transfer, emulator->under_way_started_ns);
    }
    move_time(emulator, time_ns);
}

static glim_status poll_transfer(void *user) {
    glim_emulator *emulator = user;
    if (emulator->under_way) {
        const uint64_t next_ns = emulator->now_ns + duration_ns(emulator, BYTE_CLOCKS);
        const uint64_t end_ns = under_way_ends_ns(emulator);
        glim_emulator_advance_to(emulator, next_ns < end_ns ? next_ns : end_ns);
    }
    return emulator->under_way ? GLIM_PENDING : emulator->outcome;
}

void glim_emulator_advance(glim_emulator *emulator, uint64_t ns) {
    glim_emulator_advance_to(emulator, emulator->now_ns + ns);
}

uint64_t glim_emulator_now_ns(const glim_emulator *emulator) { return emulator->now_ns; }

glim_bus glim_emulator_bus(glim_emulator *emulator) {
    const bool dma = emulator->settings.dma;
    return (glim_bus){.transfer = dma ? transfer_later : transfer_now,
                      .poll = dma ? poll_transfer : NULL,
                      .user = emulator,
                      .max_write = emulator->settings.max_write};
}
