/* The ioctls of i2c-dev. Each function gives a result, or a negated errno. */
#include <errno.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "tests/standin/state.h"

enum { MAX_MESSAGE_SIZE = 8192 };

static uint8_t selected[STANDIN_FDS];

static int carry(standin_state *state, glim_transfer transfer) {
    const glim_bus bus = glim_emulator_bus(&state->emulator);
    const unsigned written = transfer.head_size + (transfer.in ? 0u : transfer.size);
    state->longest_write = written > state->longest_write ? written : state->longest_write;
    if (state->transfer_error) {
        return -state->transfer_error;
    }
    return bus.transfer(bus.user, &transfer) == GLIM_OK ? 0 : -state->quirks.nack_error;
}

static int check_messages(const standin_quirks *quirks, const struct i2c_msg *messages,
                          unsigned count) {
    if (count == 0 || count > I2C_RDWR_IOCTL_MAX_MSGS) {
        return -EINVAL;
    }
    const bool write_then_read =
        count == 2 && !(messages[0].flags & I2C_M_RD) && messages[1].flags & I2C_M_RD;
    if (!(quirks->functions & I2C_FUNC_I2C) || (count > 1 && quirks->no_repeated_start) ||
        (count > 1 && quirks->single_messages && !write_then_read) ||
        (write_then_read && quirks->max_head && messages[0].len > quirks->max_head)) {
        return -EOPNOTSUPP;
    }
    for (unsigned i = 0; i < count; i++) {
        const unsigned limit = messages[i].flags & I2C_M_RD ? quirks->max_read
                               : quirks->cuts_writes        ? 0
                                                            : quirks->max_write;
        if (messages[i].len > (limit ? limit : MAX_MESSAGE_SIZE)) {
            return -EINVAL;
        }
    }
    return 0;
}

static int carry_message(standin_state *state, const struct i2c_msg *message) {
    glim_transfer transfer = {.address = (uint8_t)message->addr, .size = message->len};
    if (message->flags & I2C_M_RD) {
        transfer.in = message->buf;
        return carry(state, transfer);
    }
    const unsigned piece = state->quirks.cuts_writes ? state->quirks.max_write : MAX_MESSAGE_SIZE;
    unsigned done = 0;
    int result = 0;
    do {
        transfer.out = message->buf + done;
        transfer.size = (uint16_t)(message->len - done < piece ? message->len - done : piece);
        result = carry(state, transfer);
        done += transfer.size;
    } while (result == 0 && done < message->len);
    return result;
}

static int carry_messages(standin_state *state, const struct i2c_rdwr_ioctl_data *call) {
    int result = check_messages(&state->quirks, call->msgs, call->nmsgs);
    state->i2c_calls++;
    for (unsigned i = 0; result == 0 && i < call->nmsgs; i++) {
        result = carry_message(state, &call->msgs[i]);
    }
    return result < 0 ? result : (int)call->nmsgs;
}

static int carry_smbus(standin_state *state, uint8_t address,
                       const struct i2c_smbus_ioctl_data *call) {
    const bool reads = call->read_write == I2C_SMBUS_READ;
    glim_transfer transfer = {.address = address, .head_size = 1, .head = {call->command}};
    uint8_t *bytes = (uint8_t *)call->data;
    unsigned long function = 0;
    state->smbus_calls++;
    switch (call->size) {
    case I2C_SMBUS_QUICK:
        function = I2C_FUNC_SMBUS_QUICK;
        transfer.head_size = 0;
        break;
    case I2C_SMBUS_BYTE:
        function = I2C_FUNC_SMBUS_BYTE;
        transfer.head_size = !reads;
        transfer.size = reads;
        break;
    case I2C_SMBUS_BYTE_DATA:
        function = I2C_FUNC_SMBUS_BYTE_DATA;
        transfer.size = 1;
        break;
    case I2C_SMBUS_WORD_DATA: /* Low byte first, as this host is taken to be. */
        function = I2C_FUNC_SMBUS_WORD_DATA;
        transfer.size = 2;
        break;
    case I2C_SMBUS_I2C_BLOCK_BROKEN:
    case I2C_SMBUS_I2C_BLOCK_DATA:
        function = I2C_FUNC_SMBUS_I2C_BLOCK;
        transfer.size = *bytes++;
        break;
    default:
        break;
    }
    if (!(state->quirks.functions & function)) {
        return -EOPNOTSUPP;
    }
    transfer.in = reads ? bytes : NULL;
    transfer.out = reads ? NULL : bytes;
    return transfer.size > I2C_SMBUS_BLOCK_MAX ? -EINVAL : carry(state, transfer);
}

int standin_i2c_ioctl(standin_state *state, int fd, unsigned long request, void *argument) {
    const uintptr_t address = (uintptr_t)argument;
    while (state->hangs && (request == I2C_RDWR || request == I2C_SMBUS)) {
        standin_leave(fd);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        standin_enter(state, fd);
    }
    switch (request) {
    case I2C_FUNCS:
        *(unsigned long *)argument = state->quirks.functions;
        return 0;
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (address > 0x7F || (request == I2C_SLAVE && state->busy[address])) {
            return address > 0x7F ? -EINVAL : -EBUSY;
        }
        selected[fd] = (uint8_t)address;
        return 0;
    case I2C_RDWR:
        return carry_messages(state, argument);
    case I2C_SMBUS:
        return carry_smbus(state, selected[fd], argument);
    default:
        return -ENOTTY;
    }
}
