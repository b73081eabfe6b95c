/* The least that QMK does with a driver, built for an AVR only to be measured. The same program
 * without the module, with WITHOUT_MODULE, is what it is compared with. */
#include "backends/qmk/glim/glim_keyboard.h"
#include "i2c_master.h"

/* Stands for the hardware, so that nothing is optimised away. */
#define PORT (*(volatile uint8_t *)0xBB)

void i2c_init(void) { PORT = 1; }
uint32_t timer_read32(void) { return PORT; }
bool rgb_matrix_get_suspend_state(void) { return PORT; }
void gpio_set_pin_output(uint8_t pin) { PORT = pin; }
void gpio_write_pin(uint8_t pin, bool high) { PORT = pin + high; }
void housekeeping_task_glim_kb(void) {}
void suspend_power_down_glim_kb(void) {}
bool shutdown_glim_kb(bool to_bootloader) { return to_bootloader; }

i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *bytes, uint16_t size,
                                uint16_t timeout_ms) {
    return PORT;
}

i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *bytes, uint16_t size,
                               uint16_t timeout_ms) {
    return PORT;
}

int main(void) { return 0; }
