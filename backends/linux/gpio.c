/* SDB and INTB as lines of the GPIO character device, through version 2 of its interface. */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "glim/linux.h"

/* Returns the descriptor of a line that has been requested, or -1. */
static int fd_of(const glim_gpio_lines *lines, glim_gpio gpio) {
    for (size_t i = 0; gpio.device && i < lines->count; i++) {
        const glim_gpio *held = &lines->lines[i].gpio;
        if (held->line == gpio.line && strcmp(held->device, gpio.device) == 0) {
            return lines->lines[i].fd;
        }
    }
    return -1;
}

static void set_sdb(void *user, const glim_chip *chip, bool high) {
    const int fd = chip->options ? fd_of(user, chip->options->sdb) : -1;
    struct gpio_v2_line_values values = {.bits = high, .mask = 1};
    if (fd >= 0) {
        ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
    }
}

/* A line that is missing or cannot be read counts as low, so that the chip itself is asked. */
static bool intb_is_low(void *user, const glim_chip *chip) {
    const int fd = chip->options ? fd_of(user, chip->options->intb) : -1;
    struct gpio_v2_line_values values = {.mask = 1};
    return fd < 0 || ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0 || !(values.bits & 1);
}

static const char *remedy_for(int error) {
    switch (error) {
    case ENOENT:
    case ENOTTY:
        return "no such GPIO device. \"gpiodetect\" lists them";
    case EACCES:
    case EPERM:
        return "permission denied. Join the group that owns it, usually with \"sudo usermod -aG "
               "gpio $USER\", and log in again";
    case EBUSY:
        return "it is in use. \"gpioinfo\" shows by what";
    case EINVAL:
        return "no such line, or the kernel is older than 5.10. \"gpioinfo\" lists the lines";
    case ENOSPC:
        return "a board can have at most 64 GPIO lines. Let chips share them";
    default:
        return strerror(error);
    }
}

/* INTB is open-drain, so it is pulled up. Returns a descriptor, or a negated errno. */
static int request(glim_gpio gpio, bool is_sdb) {
    struct gpio_v2_line_request line = {.offsets = {gpio.line}, .consumer = "glim", .num_lines = 1};
    if (is_sdb) {
        line.config.flags = GPIO_V2_LINE_FLAG_OUTPUT;
        line.config.num_attrs = 1;
        line.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
        line.config.attrs[0].attr.values = 1;
        line.config.attrs[0].mask = 1;
    } else {
        line.config.flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_BIAS_PULL_UP;
    }
    const int device = open(gpio.device, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (device < 0) {
        return -errno;
    }
    const int result = ioctl(device, GPIO_V2_GET_LINE_IOCTL, &line) < 0 ? -errno : line.fd;
    close(device);
    return result;
}

static bool provide(glim_gpio_lines *lines, glim_gpio gpio, bool is_sdb) {
    if (!gpio.device || fd_of(lines, gpio) >= 0) {
        return true;
    }
    const int fd = lines->count < GLIM_MAX_GPIO_LINES ? request(gpio, is_sdb) : -ENOSPC;
    if (fd < 0) {
        snprintf(lines->message, sizeof lines->message, "%.200s: line %u for %s: %s", gpio.device,
                 gpio.line, is_sdb ? "SDB" : "INTB", remedy_for(-fd));
        return false;
    }
    lines->lines[lines->count].gpio = gpio;
    lines->lines[lines->count++].fd = fd;
    return true;
}

glim_status glim_gpio_open(glim_gpio_lines *lines, const glim_chip *chips, size_t chip_count) {
    *lines = (glim_gpio_lines){.pins = {set_sdb, intb_is_low, lines}};
    for (size_t i = 0; i < chip_count; i++) {
        const glim_chip_options *options = chips[i].options;
        if (options &&
            !(provide(lines, options->sdb, true) && provide(lines, options->intb, false))) {
            glim_gpio_close(lines);
            return GLIM_ERROR_BUS;
        }
    }
    return GLIM_OK;
}

void glim_gpio_close(glim_gpio_lines *lines) {
    while (lines->count) {
        close(lines->lines[--lines->count].fd);
    }
}
