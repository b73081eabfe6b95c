/* The TCA9548A multiplexer: one byte, with a bit for each channel that is open. Chips behind
 * different multiplexers may share an address, so only one of those is ever left open. */
#include "backends/wire/driver.h"

static const glim_mux *mux_of(const glim_driver *driver) {
    const glim_chip_options *options = driver->chip->options;
    return options && options->mux.type ? &options->mux : NULL;
}

/* Records what a multiplexer holds: some channels, none, or with `known` false, anything. */
static void record(glim_wire *wire, uint8_t address, uint8_t channels, bool known) {
    for (unsigned i = 0; i < wire->driver_count; i++) {
        glim_driver *driver = &wire->drivers[i];
        const glim_mux *mux = mux_of(driver);
        if (!mux || mux->address != address) {
            continue;
        }
        driver->flags &= (uint8_t) ~(DRIVER_ROUTED | DRIVER_MUX_CLOSED);
        if (known && !channels) {
            driver->flags |= DRIVER_MUX_CLOSED;
        } else if (known && channels == 1U << mux->channel) {
            driver->flags |= DRIVER_ROUTED;
        }
    }
}

/* With no data, the transfer's failure is left to this file. head[1] counts the tries. */
static void send(glim_wire *wire, uint8_t address, uint8_t channels, uint8_t tries) {
    wire->transfer = (glim_transfer){
        .address = address, .head_size = 1, .head = {channels, tries}, .out = wire->scratch};
    wire->flags &= (uint8_t)~WIRE_MUX_FAILED;
    record(wire, address, channels, false);
    if (!glim_wire_queue(wire)) {
        wire->transfer.head_size = 0;
    }
}

/* Deals with the last transfer, if it went to a multiplexer. One that twice fails to close is taken
 * to be gone, so that the chips behind the others play on. */
static bool settle(glim_wire *wire) {
    glim_transfer *last = &wire->transfer;
    if (last->size || !last->head_size) {
        return true;
    }
    last->head_size = 0;
    const bool failed = wire->flags & WIRE_MUX_FAILED;
    if (failed && last->head[0]) {
        glim_driver_fail(wire->current, GLIM_ERROR_BUS);
        return false;
    }
    if (failed && !last->head[1]) {
        send(wire, last->address, 0, 1);
        return false;
    }
    record(wire, last->address, last->head[0], true);
    return true;
}

static bool route(glim_wire *wire) {
    if (!settle(wire)) {
        return false;
    }
    if (wire->current->flags & DRIVER_ROUTED) {
        return true;
    }
    const glim_mux *own = mux_of(wire->current);
    for (unsigned i = 0; i < wire->driver_count; i++) {
        const glim_mux *other = mux_of(&wire->drivers[i]);
        if (other && other->address != own->address &&
            !(wire->drivers[i].flags & DRIVER_MUX_CLOSED)) {
            send(wire, other->address, 0, 0);
            return false;
        }
    }
    send(wire, own->address, (uint8_t)(1U << own->channel), 0);
    return false;
}

const glim_mux_type glim_tca9548a = {route};
