#include "engine/core/maths.h"

typedef union double_bits {
    double number;
    int64_t bits;
} double_bits;

__attribute__((noinline)) float glim_unit_by_bits(float x) {
    const uint32_t bits = glim_bits_of(x);
    return glim_float_of(bits <= GLIM_BITS_OF_ONE ? bits
                         : bits <= 0x7f800000u    ? GLIM_BITS_OF_ONE
                                                  : 0);
}

double glim_floor_by_bits(double x) {
    const int64_t bits = (double_bits){x}.bits;
    const int exponent = (int)(bits >> 52 & 0x7ff) - 1023;
    if (exponent >= 52) {
        return x;
    }
    if (exponent < 0) {
        return bits < 0 && bits != INT64_MIN ? -1 : 0;
    }
    const int64_t fraction = INT64_C(0xfffffffffffff) >> exponent;
    return (double_bits){.bits = (bits < 0 ? bits + fraction : bits) & ~fraction}.number;
}

__attribute__((noinline)) bool glim_less_by_bits(double a, double b) {
    const int64_t left = (double_bits){a}.bits;
    const int64_t right = (double_bits){b}.bits;
    return (left & right) < 0 ? right < left : left < right;
}
