/* An LED driver chip, as it is wired on a board. */
#ifndef GLIM_CHIP_H
#define GLIM_CHIP_H

#include <stdint.h>

typedef struct glim_chip_type glim_chip_type;

extern const glim_chip_type glim_is31fl3733;
extern const glim_chip_type glim_is31fl3736;
extern const glim_chip_type glim_is31fl3741;
extern const glim_chip_type glim_is31fl3195;
extern const glim_chip_type glim_is31fl3801;

/* A dot of a chip's matrix, counted from 1 as in the datasheets. OUTn of the 3195 is {1, n}, and
 * {0, 0} is not wired. */
typedef struct glim_pin {
    uint8_t sw, cs;
} glim_pin;

/* A field left at zero takes its default. */
typedef struct glim_chip {
    const glim_chip_type *type;
    uint8_t address;        /* 7-bit */
    uint8_t bus;            /* Index into the caller's buses. */
    float current;          /* The share of full drive that white gets; 1/8 by default. */
    uint32_t resistor_ohms; /* R_EXT or R_ISET; the datasheet's typical one by default. */
} glim_chip;

#endif
