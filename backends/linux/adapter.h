/* What the parts of the i2c-dev bus share. */
#ifndef GLIM_LINUX_ADAPTER_H
#define GLIM_LINUX_ADAPTER_H

#include "glim/linux.h"

#define GLIM_I2C_SAFE_WRITE 33  /* A register and an SMBus block. */
#define GLIM_I2C_MAX_WRITE 8192 /* i2c-dev's own limit. */

/* adapter.c. The first reads the name and the speed of adapter i2c->number from sysfs. */
void glim_adapter_describe(glim_i2c *i2c);
uint16_t glim_adapter_max_write(const glim_i2c *i2c, unsigned wanted);

/* smbus.c. A transfer gives 0 or an errno value, which is ENOTSUP if SMBus cannot frame it. */
uint16_t glim_smbus_max_write(unsigned long functions);
int glim_smbus_transfer(glim_i2c *i2c, const glim_transfer *transfer);

#endif
