/* Division, which a Cortex-M0 lacks. Dividing by 0 gives 0. */
#include "engine/runtime/runtime.h"

uint64_t glim_unsigned_divide_fully(uint32_t a, uint32_t b) {
    uint32_t quotient = 0;
    uint32_t bit = b != 0;
    for (; bit && b <= a >> 1; b <<= 1) {
        bit <<= 1;
    }
    for (; bit; bit >>= 1, b >>= 1) {
        if (a >= b) {
            a -= b;
            quotient |= bit;
        }
    }
    return (uint64_t)a << 32 | quotient;
}

uint32_t glim_unsigned_divide(uint32_t a, uint32_t b) {
    return (uint32_t)glim_unsigned_divide_fully(a, b);
}
