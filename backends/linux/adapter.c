/* What is known about an adapter. The kernel does not reveal its quirks, so its name has to. */
#include "backends/linux/adapter.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* From the drivers of Linux 6.1. The FT260's does not refuse a longer write, but cuts it into
 * transactions that land in the wrong registers. */
static const struct {
    const char *name;
    uint16_t max_write;
} known_adapters[] = {
    {"bcm2835", GLIM_I2C_MAX_WRITE},
    {"DesignWare", GLIM_I2C_MAX_WRITE},
    {"CP2112", 61},
    {"MCP2221", 60},
    {"FT260", 60},
};

static size_t read_attribute(int number, const char *name, void *bytes, size_t size) {
    char path[96];
    snprintf(path, sizeof path, "/sys/class/i2c-dev/i2c-%d/%s", number, name);
    const int fd = number < 0 ? -1 : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        return 0;
    }
    const ssize_t got = read(fd, bytes, size);
    close(fd);
    return got > 0 ? (size_t)got : 0;
}

void glim_adapter_describe(glim_i2c *i2c) {
    i2c->adapter[read_attribute(i2c->number, "name", i2c->adapter, sizeof i2c->adapter - 1)] = '\0';
    i2c->adapter[strcspn(i2c->adapter, "\n")] = '\0';

    uint8_t cell[4]; /* Big-endian, as in every device tree. */
    if (read_attribute(i2c->number, "device/of_node/clock-frequency", cell, 4) == 4) {
        i2c->speed_hz =
            (uint32_t)cell[0] << 24 | (uint32_t)(cell[1] << 16 | cell[2] << 8 | cell[3]);
    }
}

uint16_t glim_adapter_max_write(const glim_i2c *i2c, unsigned wanted) {
    unsigned usual = GLIM_I2C_SAFE_WRITE;
    unsigned most = GLIM_I2C_MAX_WRITE;
    for (size_t i = 0; i < sizeof known_adapters / sizeof *known_adapters; i++) {
        if (strcasestr(i2c->adapter, known_adapters[i].name)) {
            usual = most = known_adapters[i].max_write;
        }
    }
    if (i2c->smbus_only) {
        usual = most = glim_smbus_max_write(i2c->functions);
    }
    return (uint16_t)(!wanted ? usual : wanted < most ? wanted : most);
}
