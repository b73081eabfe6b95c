/* Open and short detection, and the interrupt status. */
#include "backends/chips/diagnose.h"

#define REG_INTERRUPT_STATUS 0xF1
#define DETECT_WAIT_MS 25 /* Two scans take 21 ms at the lowest frequency. */

static void fill(glim_session *session, const glim_bank *bank) {
    for (uint8_t half = 0; half < 2 && bank->counts[half]; half++) {
        session->driver->part = 0;
        for (bool more = session->status == GLIM_OK; more;) {
            more = glim_session_repeat(session, glim_wire_sweep(session->wire, bank, half, NULL));
        }
    }
}

void glim_diagnosis_light_all(glim_diagnosis *run, uint8_t gain_page, uint8_t gain_reg) {
    const glim_chip_type *type = run->session.driver->chip->type;
    glim_session_put(&run->session, gain_page, gain_reg, 1);
    fill(&run->session, &type->pwm);
    fill(&run->session, &type->scaling);
}

void glim_diagnosis_wait(const glim_diagnosis *run, unsigned ms) {
    if (run->session.status == GLIM_OK) {
        run->sleep_ms(run->user, ms);
    }
}

void glim_diagnosis_detect(glim_diagnosis *run, const glim_detector *detector) {
    glim_session *session = &run->session;
    const uint8_t page = detector->page;
    const uint8_t on = detector->configuration | 1;
    /* The bits of GLIM_FOUND_OPEN and GLIM_FOUND_SHORT are also their codes in OSDE. */
    for (unsigned test = GLIM_FOUND_OPEN; test <= GLIM_FOUND_SHORT; test++) {
        glim_session_put(session, page, detector->configuration_reg, on);
        glim_session_put(session, page, detector->configuration_reg, (uint8_t)(on | test << 1));
        glim_diagnosis_wait(run, DETECT_WAIT_MS);
        uint8_t reg = detector->flags_reg;
        for (uint8_t sw = 1; sw <= detector->rows; sw++) {
            unsigned flags = 0;
            for (uint8_t cs = 1; cs <= detector->columns; cs++, flags >>= 1) {
                if (cs % 8 == 1) {
                    flags = glim_session_get(session, page, reg++);
                }
                run->dots[detector->slot((glim_pin){sw, cs})] |= flags & 1 ? (uint8_t)test : 0;
            }
        }
    }
}

static bool is_3733_family(const glim_chip_type *type) {
    return type == &glim_is31fl3733 || type == &glim_is31fl3736;
}

glim_status glim_wire_diagnose(glim_wire *wire, glim_driver *driver, uint8_t *dots,
                               void (*sleep_ms)(void *user, unsigned ms), void *user) {
    const glim_chip_type *type = driver->chip->type;
    void (*diagnose)(glim_diagnosis *) = is_3733_family(type)       ? glim_is31fl3733_diagnose
                                         : type == &glim_is31fl3741 ? glim_is31fl3741_diagnose
                                         : type == &glim_is31fl3801 ? glim_is31fl3801_diagnose
                                                                    : NULL;
    __builtin_memset(dots, 0, glim_bank_size(&type->pwm));
    glim_diagnosis run = {glim_session_open(wire, driver, diagnose), dots, sleep_ms, user};
    if (diagnose && run.session.status == GLIM_OK) {
        diagnose(&run);
        glim_driver_restart(driver);
        wire->flags &= (uint8_t)~WIRE_IDLE;
    }
    return run.session.status;
}

glim_status glim_wire_read_interrupts(glim_wire *wire, glim_driver *driver, uint8_t *bits) {
    const glim_chip_type *type = driver->chip->type;
    glim_session session =
        glim_session_open(wire, driver, is_3733_family(type) || type == &glim_is31fl3741);
    *bits = glim_driver_is_quiet(driver)
                ? 0
                : glim_session_get(&session, PAGE_NONE, REG_INTERRUPT_STATUS);
    return session.status;
}
