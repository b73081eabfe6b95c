/* /dev/i2c-N as a glim_bus. Each call carries one transaction, which every adapter allows. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "backends/linux/adapter.h"

enum { ADDRESS_COUNT = 128, MAX_NUMBER = 1 << 20 };

__attribute__((format(printf, 2, 3))) static glim_status fail(glim_i2c *i2c, const char *format,
                                                              ...) {
    const int used = snprintf(i2c->message, sizeof i2c->message, "%s: ", i2c->device);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(i2c->message + used, sizeof i2c->message - (size_t)used, format, arguments);
    va_end(arguments);
    return GLIM_ERROR_BUS;
}

/* ---- Opening ---- */

/* Returns the number that the whole text is, or -1. */
static int parse_number(const char *text) {
    char *end = NULL;
    const long number = *text >= '0' && *text <= '9' ? strtol(text, &end, 10) : -1;
    return end && !*end && number < MAX_NUMBER ? (int)number : -1;
}

/* The N of i2c-N, also behind a link that udev made; or -1. */
static int number_of(const char *device) {
    char resolved[PATH_MAX];
    const char *path = realpath(device, resolved) ? resolved : device;
    const char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    return strncmp(name, "i2c-", 4) == 0 ? parse_number(name + 4) : -1;
}

static glim_status explain_open(glim_i2c *i2c, int error) {
    switch (error) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return fail(i2c, "no such I2C bus. \"i2cdetect -l\" lists the buses; if there are none, "
                         "run \"sudo modprobe i2c-dev\", or on a Raspberry Pi enable I2C with "
                         "\"sudo raspi-config\"");
    case EACCES:
    case EPERM:
        return fail(i2c, "permission denied. Join the group that owns it, usually with \"sudo "
                         "usermod -aG i2c $USER\", and log in again");
    default:
        return fail(i2c, "cannot be opened: %s", strerror(error));
    }
}

static glim_status open_device(glim_i2c *i2c) {
    i2c->selected = -1;
    i2c->fd = open(i2c->device, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (i2c->fd < 0) {
        return explain_open(i2c, errno);
    }
    if (ioctl(i2c->fd, I2C_FUNCS, &i2c->functions) < 0) {
        glim_i2c_close(i2c);
        return fail(i2c, "this is not an I2C bus. \"i2cdetect -l\" lists them");
    }
    i2c->smbus_only = !(i2c->functions & I2C_FUNC_I2C);
    if (i2c->smbus_only && !(i2c->functions & I2C_FUNC_SMBUS_WRITE_BYTE_DATA)) {
        glim_i2c_close(i2c);
        return fail(i2c, "this adapter cannot write to a register; use another");
    }
    glim_adapter_describe(i2c);
    return GLIM_OK;
}

void glim_i2c_close(glim_i2c *i2c) {
    if (i2c->fd >= 0) {
        close(i2c->fd);
    }
    i2c->fd = -1;
}

/* The lock is on the device itself, with a byte for each adapter and address. So it needs no file
 * and no further permission, and ends with the process however that ends. */
glim_status glim_i2c_claim(glim_i2c *i2c, uint8_t address) {
    if (address >= ADDRESS_COUNT) {
        fail(i2c, "0x%02x is not a 7-bit address; try 0x%02x", address, address >> 1);
        return GLIM_ERROR_INVALID;
    }
    if (ioctl(i2c->fd, I2C_SLAVE, (unsigned long)address) < 0) {
        if (errno != EBUSY) {
            return fail(i2c, "cannot select address 0x%02x: %s", address, strerror(errno));
        }
        return fail(i2c,
                    "address 0x%02x is busy: a kernel driver owns it. Check that this is the right "
                    "bus; if so, unbind that driver (see /sys/bus/i2c/devices/%d-%04x/driver) or "
                    "remove its overlay",
                    address, i2c->number, address);
    }
    i2c->selected = address;

    struct flock lock = {.l_type = F_WRLCK,
                         .l_whence = SEEK_SET,
                         .l_start = (off_t)(i2c->number + 1) * ADDRESS_COUNT + address,
                         .l_len = 1};
    if (fcntl(i2c->fd, F_SETLK, &lock) < 0 && (errno == EAGAIN || errno == EACCES)) {
        fcntl(i2c->fd, F_GETLK, &lock);
        return fail(i2c,
                    "address 0x%02x is in use by another glim, process %d. Stop that one first",
                    address, (int)lock.l_pid);
    }
    i2c->claimed[address] = true;
    return GLIM_OK;
}

/* No errno tells: drivers give ENODEV for a missing ACK, and others for a missing adapter. Closing
 * any descriptor of the device but one of O_PATH would drop the locks. */
static bool is_unplugged(const glim_i2c *i2c) {
    struct stat held;
    struct stat named;
    const int fd = open(i2c->device, O_PATH | O_CLOEXEC);
    if (fd < 0) {
        return errno == ENOENT;
    }
    const bool replaced = fstat(i2c->fd, &held) == 0 && S_ISCHR(held.st_mode) &&
                          fstat(fd, &named) == 0 && held.st_ino != named.st_ino;
    close(fd);
    return replaced;
}

/* A USB adapter that was unplugged comes back as a new device. One of another name is not ours. */
static bool reopen(glim_i2c *i2c) {
    glim_i2c fresh = *i2c;
    bool same = open_device(&fresh) == GLIM_OK &&
                strncmp(fresh.adapter, i2c->adapter, strcspn(i2c->adapter, " ")) == 0;
    for (unsigned address = 0; same && address < ADDRESS_COUNT; address++) {
        same = !i2c->claimed[address] || glim_i2c_claim(&fresh, (uint8_t)address) == GLIM_OK;
    }
    if (same) {
        *i2c = fresh;
    } else {
        glim_i2c_close(&fresh);
    }
    return same;
}

/* ---- Transfers. Each function gives 0 or an errno value. ---- */

static int send_messages(const glim_i2c *i2c, struct i2c_msg *messages, unsigned count) {
    struct i2c_rdwr_ioctl_data call = {messages, count};
    const int sent = ioctl(i2c->fd, I2C_RDWR, &call);
    return sent < 0 ? errno : (unsigned)sent < count ? EIO : 0;
}

static int write_bytes(const glim_i2c *i2c, const glim_transfer *transfer) {
    uint8_t bytes[GLIM_I2C_MAX_WRITE];
    const size_t size = (size_t)transfer->head_size + transfer->size;
    if (size > i2c->bus.max_write) {
        return EMSGSIZE;
    }
    memcpy(bytes, transfer->head, transfer->head_size);
    if (transfer->size) {
        memcpy(bytes + transfer->head_size, transfer->out, transfer->size);
    }
    struct i2c_msg message = {.addr = transfer->address, .len = (uint16_t)size, .buf = bytes};
    const int error = send_messages(i2c, &message, 1);
    return error == ENOTSUP || error == EINVAL ? EMSGSIZE : error;
}

/* Some adapters refuse a repeated START, before they send anything. They get a STOP instead. */
static int read_bytes(glim_i2c *i2c, const glim_transfer *transfer) {
    uint8_t head[2] = {transfer->head[0], transfer->head[1]};
    struct i2c_msg messages[2] = {
        {.addr = transfer->address, .len = transfer->head_size, .buf = head},
        {.addr = transfer->address, .flags = I2C_M_RD, .len = transfer->size, .buf = transfer->in}};
    if (transfer->head_size && !i2c->reads_apart) {
        const int error = send_messages(i2c, messages, 2);
        if (error != ENOTSUP) {
            return error;
        }
        i2c->reads_apart = true;
    }
    const int error = transfer->head_size ? send_messages(i2c, &messages[0], 1) : 0;
    return error ? error : send_messages(i2c, &messages[1], 1);
}

static int attempt(glim_i2c *i2c, const glim_transfer *transfer) {
    if (i2c->fd < 0 && !reopen(i2c)) {
        return ENODEV;
    }
    if (i2c->smbus_only) {
        return glim_smbus_transfer(i2c, transfer);
    }
    return transfer->in ? read_bytes(i2c, transfer) : write_bytes(i2c, transfer);
}

static glim_status carry(void *user, const glim_transfer *transfer) {
    glim_i2c *i2c = user;
    const int error = attempt(i2c, transfer);
    if (!error) {
        return GLIM_OK;
    }
    if (error == ENOTSUP && transfer->in) {
        return GLIM_ERROR_UNSUPPORTED;
    }
    if (error != ENXIO && error != EREMOTEIO && i2c->fd >= 0 && is_unplugged(i2c)) {
        glim_i2c_close(i2c);
    }
    i2c->errors[transfer->address % ADDRESS_COUNT] = (uint8_t)error;
    return GLIM_ERROR_BUS;
}

glim_status glim_i2c_open(glim_i2c *i2c, const char *device, unsigned max_write) {
    *i2c = (glim_i2c){.fd = -1, .bus = {.transfer = carry, .user = i2c}};
    const int number = parse_number(device);
    const int length = number >= 0
                           ? snprintf(i2c->device, sizeof i2c->device, "/dev/i2c-%d", number)
                           : snprintf(i2c->device, sizeof i2c->device, "%s", device);
    if (length >= (int)sizeof i2c->device) {
        return explain_open(i2c, ENAMETOOLONG);
    }
    i2c->number = number_of(i2c->device);
    const glim_status status = open_device(i2c);
    i2c->bus.max_write = glim_adapter_max_write(i2c, max_write);
    return status;
}

/* Drivers report a missing ACK as ENXIO, EREMOTEIO, EIO, ETIMEDOUT or ENODEV: all read alike. */
const char *glim_i2c_explain(glim_i2c *i2c, uint8_t address) {
    const int error = i2c->errors[address % ADDRESS_COUNT];
    if (i2c->fd < 0) {
        fail(i2c, "the adapter is gone. Plug it in again");
        return i2c->message;
    }
    switch (error) {
    case EMSGSIZE:
        fail(i2c,
             "the adapter refused a write to 0x%02x. Allow shorter writes only, as with "
             "--max-write %d",
             address, i2c->bus.max_write > GLIM_I2C_SAFE_WRITE ? GLIM_I2C_SAFE_WRITE : 3);
        break;
    case EAGAIN:
    case EBUSY:
        fail(i2c, "the bus is held low, or another master is using it. Check the pull-up resistors "
                  "and look for a short on SDA or SCL");
        break;
    default:
        fail(i2c,
             "nothing answers at 0x%02x (%s). Check its power, SDA, SCL and address pins; \"glim "
             "scan --bus %.80s\" shows what is there",
             address, strerror(error ? error : ENXIO), i2c->device);
    }
    return i2c->message;
}
