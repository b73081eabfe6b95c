/* The I2C bus that the caller lends to glim. */
#ifndef GLIM_BUS_H
#define GLIM_BUS_H

#include <stdint.h>

#include "glim/status.h"

/* One transaction: START, the address, `head`, and then either `size` bytes written from `out`,
 * or a repeated START and `size` bytes read into `in`; then STOP. */
typedef struct glim_transfer {
    uint8_t address;   /* 7-bit */
    uint8_t head_size; /* 0 to 2 */
    uint8_t head[2];   /* the register, after a header byte on chips that have one */
    uint16_t size;
    const uint8_t *out; /* NULL in a read */
    uint8_t *in;        /* NULL in a write */
} glim_transfer;

typedef struct glim_bus {
    /* Returns GLIM_OK, GLIM_ERROR_BUS, or GLIM_ERROR_UNSUPPORTED for a read that the adapter
     * cannot frame. A DMA-style bus returns GLIM_PENDING instead of waiting; the transfer and its
     * bytes then stay as they are until `poll` reports the end. */
    glim_status (*transfer)(void *user, const glim_transfer *transfer);
    /* Returns GLIM_PENDING, or the outcome of the transfer under way. NULL on a blocking bus. */
    glim_status (*poll)(void *user);
    void *user;
    uint16_t max_write; /* The longest write in bytes, `head` included; 0 for any length. */
} glim_bus;

#endif
