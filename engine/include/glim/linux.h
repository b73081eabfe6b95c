/* Linux's i2c-dev as a glim_bus, and its GPIO lines as glim_pins. Link with -li2c.
 *
 * A call that fails leaves the cause and its remedy in `message`. The structs must stay where they
 * are while they are open. */
#ifndef GLIM_LINUX_H
#define GLIM_LINUX_H

#include "glim/wire.h"

#define GLIM_LINUX_MESSAGE_SIZE 512

typedef struct glim_i2c {
    glim_bus bus;
    uint32_t speed_hz; /* As the device tree asks for it, or 0 if the system does not say. */
    bool smbus_only;   /* Such an adapter cannot read a 3801. */
    char device[256];  /* "/dev/i2c-1" */
    char adapter[48];  /* The kernel's name for it, or "". */
    char message[GLIM_LINUX_MESSAGE_SIZE];

    /* Private */
    int fd, number, selected;
    unsigned long functions;
    bool reads_apart, claimed[128];
    uint8_t errors[128];
} glim_i2c;

/* `device` is a path, or the N of /dev/i2c-N. Nothing is sent. With a `max_write` of 0, writes are
 * as long as the adapter is known to take, or else 33 bytes, which every adapter takes. Any other
 * value applies, unless the adapter is known to take less. */
glim_status glim_i2c_open(glim_i2c *i2c, const char *device, unsigned max_write);
void glim_i2c_close(glim_i2c *i2c);

/* Keeps other glim processes off an address until the bus is closed. Fails if one of them or a
 * kernel driver has it. Claim each chip and multiplexer before the first flush. */
glim_status glim_i2c_claim(glim_i2c *i2c, uint8_t address);

/* Returns why the last transfer that failed at an address did so, and what to do about it. */
const char *glim_i2c_explain(glim_i2c *i2c, uint8_t address);

#define GLIM_MAX_GPIO_LINES 64

typedef struct glim_gpio_lines {
    glim_pins pins;
    char message[GLIM_LINUX_MESSAGE_SIZE];

    /* Private */
    size_t count;
    struct {
        glim_gpio gpio;
        int fd;
    } lines[GLIM_MAX_GPIO_LINES];
} glim_gpio_lines;

/* Requests the `sdb` and `intb` lines in the chips' options, which chips may share. SDB starts
 * high. Needs Linux 5.10 if there is any such line. */
glim_status glim_gpio_open(glim_gpio_lines *lines, const glim_chip *chips, size_t chip_count);
void glim_gpio_close(glim_gpio_lines *lines);

#endif
