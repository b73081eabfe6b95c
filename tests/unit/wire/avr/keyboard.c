/* What a keyboard's firmware uses of the wire, built for an AVR only to be measured. Without TYPE
 * it is the empty program that the others are compared with. */
#include "glim/wire.h"

#ifdef TYPE
/* Stands for the hardware, so that nothing is optimised away. */
#define PORT (*(volatile uint8_t *)0xBB)

static glim_status transfer(void *user, const glim_transfer *sent) {
    (void)user;
    PORT = sent->address;
    return (glim_status)PORT;
}

static const glim_bus bus = {transfer};
static const glim_chip chips[CHIPS] = {{&TYPE, 0x30}};
static uint8_t registers[CHIPS][2 * SLOTS];
static glim_driver drivers[CHIPS];
static glim_wire wire;

int main(void) {
    for (uint8_t i = 0; i < CHIPS; i++) {
        glim_driver_init(&drivers[i], &chips[i], registers[i], 255);
    }
    glim_wire_init(&wire, &bus, drivers, CHIPS, GLIM_DEFAULT_REFRESH_MS);
    for (;;) {
        glim_wire_commit(&wire, GLIM_ORDER_CHEAPEST);
        glim_wire_flush(&wire, PORT, GLIM_DEFAULT_BUDGET_CLOCKS);
        glim_wire_suspend(&wire);
        glim_wire_resume(&wire);
    }
}
#else
int main(void) { return 0; }
#endif
