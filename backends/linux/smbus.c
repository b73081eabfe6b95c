/* Transfers on adapters that offer only SMBus commands, such as a PC's. */
#include <errno.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <string.h>
#include <sys/ioctl.h>

#include "backends/linux/adapter.h"

uint16_t glim_smbus_max_write(unsigned long functions) {
    if (functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK) {
        return 1 + I2C_SMBUS_BLOCK_MAX;
    }
    return functions & I2C_FUNC_SMBUS_WRITE_WORD_DATA ? 3 : 2;
}

/* libi2c gives a value, or a negated errno. */
static int error_in(int result) { return result < 0 ? -result : 0; }

/* The I2C block write is the one without a count byte. libi2c would clip a long one silently. */
static int write_bytes(const glim_i2c *i2c, const glim_transfer *transfer) {
    uint8_t bytes[1 + I2C_SMBUS_BLOCK_MAX];
    const size_t size = (size_t)transfer->head_size + transfer->size;
    if (size == 0 || size > glim_smbus_max_write(i2c->functions)) {
        return EMSGSIZE;
    }
    memcpy(bytes, transfer->head, transfer->head_size);
    if (transfer->size) {
        memcpy(bytes + transfer->head_size, transfer->out, transfer->size);
    }
    if (size == 1) {
        return error_in(i2c_smbus_write_byte(i2c->fd, bytes[0]));
    }
    if (size == 2) {
        return error_in(i2c_smbus_write_byte_data(i2c->fd, bytes[0], bytes[1]));
    }
    if (!(i2c->functions & I2C_FUNC_SMBUS_WRITE_I2C_BLOCK)) {
        const uint16_t word = (uint16_t)(bytes[1] | bytes[2] << 8);
        return error_in(i2c_smbus_write_word_data(i2c->fd, bytes[0], word));
    }
    return error_in(
        i2c_smbus_write_i2c_block_data(i2c->fd, bytes[0], (uint8_t)(size - 1), bytes + 1));
}

/* Returns how many bytes it read, or a negated errno. */
static int read_some(const glim_i2c *i2c, const glim_transfer *transfer, unsigned done) {
    const unsigned left = transfer->size - done;
    const uint8_t reg = (uint8_t)(transfer->head[0] + done);
    if (transfer->head_size && left > 1 && i2c->functions & I2C_FUNC_SMBUS_READ_I2C_BLOCK) {
        const uint8_t size = left < I2C_SMBUS_BLOCK_MAX ? (uint8_t)left : I2C_SMBUS_BLOCK_MAX;
        const int got = i2c_smbus_read_i2c_block_data(i2c->fd, reg, size, transfer->in + done);
        return got ? got : -EIO;
    }
    const int byte =
        transfer->head_size ? i2c_smbus_read_byte_data(i2c->fd, reg) : i2c_smbus_read_byte(i2c->fd);
    transfer->in[done] = (uint8_t)byte;
    return byte < 0 ? byte : 1;
}

int glim_smbus_transfer(glim_i2c *i2c, const glim_transfer *transfer) {
    if (transfer->in && transfer->head_size > 1) { /* A read carries one command byte. */
        return ENOTSUP;
    }
    if (i2c->selected != transfer->address) {
        if (ioctl(i2c->fd, I2C_SLAVE, (unsigned long)transfer->address) < 0) {
            return errno;
        }
        i2c->selected = transfer->address;
    }
    if (!transfer->in) {
        return write_bytes(i2c, transfer);
    }
    for (unsigned done = 0; done < transfer->size;) {
        const int got = read_some(i2c, transfer, done);
        if (got < 0) {
            return -got;
        }
        done += (unsigned)got;
    }
    return 0;
}
