/* Floats. Without an FPU a frame takes thousands of sums and products, so those two are quick. */
#include <stdbool.h>

#include "engine/runtime/runtime.h"

GLIM_FOLDED bool is_normal(int exponent) {
    return (unsigned)exponent - 1 < GLIM_FLOAT_TOP_EXPONENT - 1;
}

/* With the leading 1 at bit 30. It, and a carry beyond it, add to the exponent. */
GLIM_FOLDED uint32_t joined(uint32_t digits, int exponent, uint32_t sign) {
    return sign + ((uint32_t)(exponent - 1) << 23) + ((digits + 63 + (digits >> 7 & 1)) >> 7);
}

uint32_t glim_float_rounded(uint32_t digits, int exponent, uint32_t sign) {
    if (!digits) {
        return sign;
    }
    for (; !(digits >> 30); digits <<= 1) {
        exponent--;
    }
    if (!is_normal(exponent)) {
        if (exponent > 0) {
            return sign | GLIM_FLOAT_INFINITY;
        }
        for (; exponent < 1; exponent++) {
            digits = digits >> 1 | (digits & 1);
        }
    }
    return joined(digits, exponent, sign);
}

/* The same for digits above 0. Where zeros can be counted, the usual case is worth no call. */
GLIM_FOLDED uint32_t rounded(uint32_t digits, int exponent, uint32_t sign) {
    const int places = GLIM_IS_THUMB_1 ? 0 : __builtin_clz(digits) - 1;
    if (GLIM_IS_THUMB_1 || !is_normal(exponent - places)) {
        return glim_float_rounded(digits, exponent, sign);
    }
    return joined(digits << places, exponent - places, sign);
}

/* For the rare cases. Doubles have so many digits that rounding twice does no harm. */
static uint32_t through_doubles(uint32_t a, uint32_t b, uint64_t (*operation)(uint64_t, uint64_t)) {
    return glim_double_to_float(operation(glim_double_of_float(a), glim_double_of_float(b)));
}

uint32_t glim_float_add(uint32_t a, uint32_t b) {
    if (a << 1 < b << 1) {
        const uint32_t larger = b;
        b = a;
        a = larger;
    }
    const int exponent = glim_float_exponent(a);
    const int gap = exponent - glim_float_exponent(b);
    if (gap == exponent || exponent == GLIM_FLOAT_TOP_EXPONENT) {
        return b << 1 ? through_doubles(a, b, glim_double_add) : a << 1 ? a : a & b;
    }
    if (gap > 25) {
        return a;
    }
    const uint32_t small = glim_float_digits(b) >> 2;
    const uint32_t addend = small >> gap | (small >> gap << gap != small);
    const uint32_t digits = (glim_float_digits(a) >> 2) + ((a ^ b) >> 31 ? 0 - addend : addend);
    return digits ? rounded(digits, exponent + 1, a & GLIM_FLOAT_SIGN) : 0;
}

uint32_t glim_float_subtract(uint32_t a, uint32_t b) {
    return glim_float_add(a, b ^ GLIM_FLOAT_SIGN);
}

/* The upper word of a product of digits, halved, with a last bit for the rest. */
GLIM_FOLDED uint32_t product_of(uint32_t a, uint32_t b) {
    if (GLIM_IS_THUMB_1) { /* It has only the lower word of a product. */
        a >>= 8;
        b >>= 8;
        const uint32_t lower = (a >> 8) * (b & 255) + ((a & 255) * b >> 8);
        return ((a >> 8) * (b >> 8) + (lower >> 8)) >> 1 | (a * b << 15 != 0);
    }
    const uint64_t product = (uint64_t)a * (b >> 1);
    return (uint32_t)(product >> 32) | ((uint32_t)product != 0);
}

uint32_t glim_float_multiply(uint32_t a, uint32_t b) {
    const uint32_t sign = (a ^ b) & GLIM_FLOAT_SIGN;
    if (!is_normal(glim_float_exponent(a)) || !is_normal(glim_float_exponent(b))) {
        const bool is_zero =
            (!(a << 1) || !(b << 1)) && glim_float_exponent(a | b) < GLIM_FLOAT_TOP_EXPONENT;
        return is_zero ? sign : through_doubles(a, b, glim_double_multiply);
    }
    return rounded(product_of(glim_float_digits(a), glim_float_digits(b)),
                   glim_float_exponent(a) + glim_float_exponent(b) - 126, sign);
}

uint32_t glim_float_divide(uint32_t a, uint32_t b) {
    return through_doubles(a, b, glim_double_divide);
}

int glim_float_at_most(uint32_t a, uint32_t b) {
    if (a << 1 > GLIM_FLOAT_INFINITY << 1 || b << 1 > GLIM_FLOAT_INFINITY << 1) {
        return false;
    }
    return !((a | b) << 1) || ((a | b) >> 31 ? b <= a : a <= b);
}

int glim_float_at_least(uint32_t a, uint32_t b) { return glim_float_at_most(b, a); }

int glim_float_equal(uint32_t a, uint32_t b) {
    return a == b ? a << 1 <= GLIM_FLOAT_INFINITY << 1 : !((a | b) << 1);
}

int glim_float_less(uint32_t a, uint32_t b) {
    return a != b && (a | b) << 1 ? glim_float_at_most(a, b) : false;
}

int glim_float_greater(uint32_t a, uint32_t b) { return glim_float_less(b, a); }

uint32_t glim_float_of_unsigned(uint32_t whole) {
    const uint32_t halves = whole >> 31;
    return whole ? rounded(whole >> halves | (whole & 1), 127 + 30 + (int)halves, 0) : 0;
}

uint32_t glim_float_of_int(int32_t whole) {
    const uint32_t sign = (uint32_t)whole & GLIM_FLOAT_SIGN;
    return sign | glim_float_of_unsigned(sign ? 0 - (uint32_t)whole : (uint32_t)whole);
}

/* C leaves the result open for what is out of range. */
uint32_t glim_float_to_unsigned(uint32_t a) {
    const unsigned places = (unsigned)(127 + 31 - glim_float_exponent(a));
    return places < 32 ? glim_float_digits(a) >> places : 0;
}

int32_t glim_float_to_int(uint32_t a) {
    const uint32_t size = glim_float_to_unsigned(a);
    return (int32_t)(a >> 31 ? 0 - size : size);
}
