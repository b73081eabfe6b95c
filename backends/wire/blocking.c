/* Transactions that wait for their outcome, slipped in between flushes. */
#include "backends/wire/driver.h"

static glim_status finish_transfer(glim_wire *wire) {
    glim_status status;
    do {
        status = glim_wire_run(wire);
    } while (status == GLIM_PENDING);
    return status;
}

glim_session glim_session_open(glim_wire *wire, glim_driver *driver, bool supported) {
    glim_session session = {wire, driver, GLIM_ERROR_UNSUPPORTED};
    if (supported) {
        finish_transfer(wire);
        glim_stretch_end(wire);
        wire->current = driver;
        glim_wire_allow(wire, GLIM_ANY_BUDGET);
        driver->flags &= (uint8_t)~DRIVER_REFRESHING;
        const bool ready = (driver->flags & DRIVER_RUNNING) && !(wire->flags & WIRE_SUSPENDED);
        session.status = ready ? GLIM_OK : GLIM_ERROR_BUS;
    }
    return session;
}

bool glim_session_repeat(glim_session *session, bool finished) {
    const glim_status status = finish_transfer(session->wire);
    glim_wire_allow(session->wire, GLIM_ANY_BUDGET);
    if (!(session->driver->flags & DRIVER_RUNNING)) {
        session->status = GLIM_ERROR_BUS;
        session->wire->flags &= (uint8_t)~WIRE_IDLE;
    } else if (finished) {
        session->status = status;
    }
    return !finished && session->status == GLIM_OK;
}

void glim_session_put(glim_session *session, uint8_t page, uint8_t reg, uint8_t value) {
    for (bool more = session->status == GLIM_OK; more;) {
        more = glim_session_repeat(session, glim_wire_put(session->wire, page, reg, value));
    }
}

uint8_t glim_session_get(glim_session *session, uint8_t page, uint8_t reg) {
    uint8_t *value = &session->wire->scratch[2];
    for (bool more = session->status == GLIM_OK; more;) {
        more = glim_session_repeat(session, glim_wire_get(session->wire, page, reg, value));
    }
    return session->status == GLIM_OK ? *value : 0;
}

bool glim_driver_is_quiet(const glim_driver *driver) {
    const glim_pins *pins = driver->controls ? driver->controls->pins : NULL;
    return pins && pins->intb_is_low && !pins->intb_is_low(pins->user, driver->chip);
}
