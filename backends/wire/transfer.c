/* Single transactions: their framing, their cost and their outcome. */
#include "backends/wire/driver.h"

void glim_wire_allow(glim_wire *wire, unsigned budget_clocks) {
    unsigned longest = (budget_clocks - glim_write_clocks(0)) / GLIM_BYTE_CLOCKS;
    const uint16_t max_write = wire->bus->max_write;
    if (max_write && max_write < longest) {
        longest = max_write;
    }
    wire->longest = longest < UINT8_MAX ? (uint8_t)longest : UINT8_MAX;
    wire->left_clocks = budget_clocks;
    wire->flags &= (uint8_t) ~(WIRE_STALLED | WIRE_SPENT);
}

bool glim_wire_queue(glim_wire *wire) {
    const glim_transfer *transfer = &wire->transfer;
    unsigned clocks = glim_write_clocks(transfer->head_size + (unsigned)transfer->size);
    if (transfer->in) {
        clocks += GLIM_BYTE_CLOCKS + 1; /* A repeated START and the address */
    }
    return glim_wire_spend(wire, clocks);
}

static void conclude(glim_wire *wire, glim_status status) {
    glim_driver *driver = wire->current;
    const uint8_t *in = wire->transfer.in;
    const bool expected = in == wire->scratch;
    if (status == GLIM_OK) {
        if (!expected || in[0] == in[1]) {
            return;
        }
        if (driver->flags & DRIVER_RUNNING) {
            glim_driver_restart(driver);
        } else {
            glim_driver_fail(driver, GLIM_ERROR_IDENTITY);
        }
    } else if (glim_options_of(driver->chip) && !wire->transfer.size) {
        wire->flags |= WIRE_MUX_FAILED;
    } else if (status != GLIM_ERROR_UNSUPPORTED || !in) {
        glim_stretch_end(wire);
        glim_driver_fail(driver, status);
    } else if (!expected) {
        /* A reset by reading did not happen, so the sweep must leave nothing out. */
        driver->flags |= DRIVER_KNOWN;
    }
}

glim_status glim_wire_run(glim_wire *wire) {
    const glim_bus *bus = wire->bus;
    glim_status status;
    if (wire->flags & WIRE_BUSY) {
        status = bus->poll(bus->user);
    } else if (wire->flags & WIRE_QUEUED) {
        status = bus->transfer(bus->user, &wire->transfer);
    } else {
        return GLIM_OK;
    }
    if (status == GLIM_PENDING) {
        wire->flags |= WIRE_BUSY;
    } else {
        wire->flags &= (uint8_t) ~(WIRE_QUEUED | WIRE_BUSY);
        conclude(wire, status);
    }
    return status;
}

bool glim_wire_write(glim_wire *wire, uint8_t reg, const uint8_t *bytes, uint8_t count) {
    glim_wire_frame(wire, reg, bytes, count);
    if (!glim_wire_queue(wire)) {
        return false;
    }
    glim_driver *driver = wire->current;
    if ((driver->flags & DRIVER_REFRESHING) && reg < REG_COMMAND) {
        driver->owed = (uint8_t)(driver->owed - glim_lesser(count, driver->owed));
    }
    return true;
}

static bool write_one(glim_wire *wire, uint8_t reg, uint8_t value) {
    wire->scratch[0] = value;
    return glim_wire_write(wire, reg, wire->scratch, 1);
}

uint8_t glim_wire_reach(glim_wire *wire, uint8_t page) {
    glim_driver *driver = wire->current;
    const glim_chip_options *options = glim_options_of(driver->chip);
    if (options && options->mux.type && !options->mux.type->route(wire)) {
        return 0;
    }
    const uint8_t head_size = page < PAGE_HEADERS ? 1 : 2;
    wire->transfer.address = driver->chip->address;
    wire->transfer.head_size = head_size;
    wire->transfer.head[0] = page;
    if (glim_controls_of(driver) && !driver->controls->hooks->prepare(wire, page)) {
        return 0;
    }
    if (page < PAGE_NONE && page != driver->page) {
        const bool unlocked = driver->page == PAGE_UNLOCKED;
        if (write_one(wire, unlocked ? REG_COMMAND : REG_LOCK, unlocked ? page : UNLOCK)) {
            driver->page = unlocked ? page : PAGE_UNLOCKED;
        }
        return 0;
    }
    if (wire->longest <= head_size || (driver->flags & DRIVER_SINGLE_WRITES)) {
        return 1;
    }
    return (uint8_t)(wire->longest - head_size);
}

bool glim_wire_put(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t value) {
    return glim_wire_reach(wire, page) && write_one(wire, reg, value);
}

bool glim_wire_get(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t *value) {
    if (!glim_wire_reach(wire, page)) {
        return false;
    }
    glim_wire_frame(wire, reg, NULL, 1);
    wire->transfer.in = value;
    return glim_wire_queue(wire);
}

bool glim_wire_expect(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t value) {
    wire->scratch[1] = value;
    return glim_wire_get(wire, page, reg, wire->scratch);
}

bool glim_wire_time_is_fresh(glim_wire *wire) {
    if (wire->flags & WIRE_SPENT) {
        wire->flags |= WIRE_STALLED;
        return false;
    }
    return true;
}

bool glim_wire_put_reset(glim_wire *wire, uint8_t page, uint8_t reg, uint8_t value,
                         uint8_t wait_ms) {
    if (!glim_wire_time_is_fresh(wire) || !glim_wire_put(wire, page, reg, value)) {
        return false;
    }
    wire->current->wait_ms = wait_ms;
    wire->current->page = PAGE_UNKNOWN;
    return true;
}
