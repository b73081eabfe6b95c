/* The ioctls of a GPIO character device, version 2, for one line in each request. */
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>

#include "tests/standin/state.h"

static struct {
    uint8_t line;
    bool is_output;
} requested[STANDIN_FDS];

static void drive(standin_state *state, unsigned line, bool high) {
    if (state->lines[line].role == STANDIN_SDB) {
        glim_emulated_set_sdb(&state->emulator.chips[state->lines[line].chip], high);
    }
}

static int request_line(standin_state *state, int fd, struct gpio_v2_line_request *request) {
    const struct gpio_v2_line_config *config = &request->config;
    if (request->num_lines != 1 || request->offsets[0] >= STANDIN_LINES) {
        return -EINVAL;
    }
    request->fd = fcntl(fd, F_DUPFD_CLOEXEC, 0);
    if (request->fd < 0 || request->fd >= STANDIN_FDS) {
        return -EMFILE;
    }
    requested[request->fd].line = (uint8_t)request->offsets[0];
    requested[request->fd].is_output = config->flags & GPIO_V2_LINE_FLAG_OUTPUT;
    if (requested[request->fd].is_output) {
        const struct gpio_v2_line_config_attribute *first = &config->attrs[0];
        drive(state, request->offsets[0],
              config->num_attrs && first->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES &&
                  first->attr.values & first->mask & 1);
    }
    return 0;
}

int standin_gpio_ioctl(standin_state *state, int fd, unsigned long request, void *argument) {
    struct gpio_v2_line_values *values = argument;
    const standin_line *line = &state->lines[requested[fd].line];
    switch (request) {
    case GPIO_V2_GET_LINE_IOCTL:
        return request_line(state, fd, argument);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
        if (!requested[fd].is_output || !(values->mask & 1)) {
            return requested[fd].is_output ? -EINVAL : -EPERM;
        }
        drive(state, requested[fd].line, values->bits & 1);
        return 0;
    case GPIO_V2_LINE_GET_VALUES_IOCTL:
        values->bits = line->role != STANDIN_INTB ||
                       !glim_emulated_is_interrupting(&state->emulator.chips[line->chip]);
        return 0;
    default:
        return -EINVAL;
    }
}
