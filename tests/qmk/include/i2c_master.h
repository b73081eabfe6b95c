/* Stands in for QMK's I2C driver. An address comes shifted left once. */
#ifndef STANDIN_I2C_MASTER_H
#define STANDIN_I2C_MASTER_H

#include <stdint.h>

typedef int16_t i2c_status_t;
enum { I2C_STATUS_SUCCESS, I2C_STATUS_ERROR = -1 };

void i2c_init(void);
i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *bytes, uint16_t size,
                                uint16_t timeout_ms);
i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *bytes, uint16_t size,
                               uint16_t timeout_ms);

#endif
