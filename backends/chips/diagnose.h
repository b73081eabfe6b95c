/* What the chips' open and short detections share. */
#ifndef GLIM_CHIPS_DIAGNOSE_H
#define GLIM_CHIPS_DIAGNOSE_H

#include "backends/wire/driver.h"

typedef struct glim_diagnosis {
    glim_session session;
    uint8_t *dots;
    void (*sleep_ms)(void *user, unsigned ms);
    void *user;
} glim_diagnosis;

/* Sets the global current to 1, and then all PWM and scaling to FFh, so that every dot is driven.
 */
void glim_diagnosis_light_all(glim_diagnosis *run, uint8_t gain_page, uint8_t gain_reg);

void glim_diagnosis_wait(const glim_diagnosis *run, unsigned ms);

/* A chip with one bank of flags, which OSDE fills with either opens or shorts, row by row. */
typedef struct glim_detector {
    uint8_t page, configuration_reg, flags_reg;
    uint8_t configuration, rows, columns;
    uint16_t (*slot)(glim_pin pin);
} glim_detector;

void glim_diagnosis_detect(glim_diagnosis *run, const glim_detector *detector);

void glim_is31fl3733_diagnose(glim_diagnosis *run);
void glim_is31fl3741_diagnose(glim_diagnosis *run);
void glim_is31fl3801_diagnose(glim_diagnosis *run);

#endif
