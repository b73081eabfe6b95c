/* Doubles. A frame takes about twenty operations, for its time, so these are short before quick. */
#include <stdbool.h>

#include "engine/runtime/runtime.h"

#define SIGN (UINT64_C(1) << 63)
#define BIAS 1023
#define TOP_EXPONENT 2047

/* Exponents of 0 and of infinity that are so far out that no product brings them back in range. */
#define FAR 4096

/* A size: digits * 2 ^ (exponent - BIAS - 62). Their lowest bit stands for all that is cut off. */
typedef struct parts {
    uint64_t digits;
    int exponent;
} parts;

static uint32_t sign_of(uint64_t a) { return (uint32_t)(a >> 32) & GLIM_FLOAT_SIGN; }

/* By at least one place. */
static uint64_t shifted_down(uint64_t digits, int places) {
    if (!GLIM_IS_THUMB_1 && places < 64) {
        return digits >> places | (digits << (64 - places) != 0);
    }
    for (; places > 0 && digits > 1; places--) {
        digits = digits >> 1 | (digits & 1);
    }
    return digits;
}

/* Brings the leading 1 to bit 62. */
static void normalise(parts *own) {
    if (!GLIM_IS_THUMB_1 && own->digits) {
        const int places = __builtin_clzll(own->digits) - 1;
        *own = (parts){own->digits << places, own->exponent - places};
    }
    for (; GLIM_IS_THUMB_1 && own->digits && !(own->digits >> 62); own->digits <<= 1) {
        own->exponent--;
    }
}

/* Returns false for NaN. */
static bool split(uint64_t a, parts *own) {
    const uint64_t fraction = a << 12 >> 2;
    const int exponent = (int)(a >> 52) & TOP_EXPONENT;
    *own = (parts){fraction | SIGN >> 1, exponent};
    if (exponent == TOP_EXPONENT) {
        own->exponent = FAR;
        return !fraction;
    }
    if (!exponent) {
        *own = (parts){fraction, fraction ? 1 : -FAR};
        normalise(own);
    }
    return true;
}

static uint64_t joined(uint64_t digits, int exponent, uint32_t sign) {
    parts own = {digits, exponent};
    normalise(&own);
    if (!digits || own.exponent >= TOP_EXPONENT) {
        return (uint64_t)(sign | (digits ? (uint32_t)TOP_EXPONENT << 20 : 0)) << 32;
    }
    if (own.exponent < 1) {
        own = (parts){shifted_down(own.digits, 1 - own.exponent), 1};
    }
    /* The leading 1, and a carry beyond it, add to the exponent. */
    return ((uint64_t)(sign | (uint32_t)(own.exponent - 1) << 20) << 32) +
           ((own.digits + 511 + (own.digits >> 10 & 1)) >> 10);
}

#define NOT_A_NUMBER UINT64_MAX

uint64_t glim_double_add(uint64_t a, uint64_t b) {
    if ((a & ~SIGN) < (b & ~SIGN)) {
        return glim_double_add(b, a);
    }
    parts large, small;
    if (!split(a, &large)) {
        return NOT_A_NUMBER;
    }
    if ((a ^ b) == SIGN) {
        return large.exponent == FAR ? NOT_A_NUMBER : 0;
    }
    split(b, &small);
    const uint64_t addend = shifted_down(small.digits, large.exponent - small.exponent + 1);
    return joined((large.digits >> 1) + (sign_of(a ^ b) ? 0 - addend : addend), large.exponent + 1,
                  sign_of(a));
}

uint64_t glim_double_subtract(uint64_t a, uint64_t b) { return glim_double_add(a, b ^ SIGN); }

uint64_t glim_double_multiply(uint64_t a, uint64_t b) {
    parts x, y;
    if (!split(a, &x) || !split(b, &y) || (x.exponent == -y.exponent && !(x.digits && y.digits))) {
        return NOT_A_NUMBER;
    }
    const uint64_t lows = (x.digits & UINT32_MAX) * (y.digits & UINT32_MAX);
    const uint64_t middle = (x.digits >> 32) * (y.digits & UINT32_MAX) +
                            (x.digits & UINT32_MAX) * (y.digits >> 32) + (lows >> 32);
    const uint64_t upper = (x.digits >> 32) * (y.digits >> 32) + (middle >> 32);
    return joined(upper | ((uint32_t)(lows | middle) != 0), x.exponent + y.exponent - BIAS + 2,
                  sign_of(a ^ b));
}

uint64_t glim_double_divide(uint64_t a, uint64_t b) {
    parts x, y;
    if (!split(a, &x) || !split(b, &y) ||
        (x.exponent == y.exponent && (x.exponent == FAR || !x.digits))) {
        return NOT_A_NUMBER;
    }
    /* Long division by twelve bits. Each guess is a little low, and the next makes up for it. */
    const uint64_t divisor = (y.digits | SIGN >> 1) >> 10;
    const uint32_t rough = (uint32_t)(divisor >> 35) + 1;
    uint64_t rest = x.digits >> 10;
    uint64_t quotient = 0;
    for (int round = 0; round < 5; round++) {
        const uint32_t guess = (uint32_t)(rest >> 23) / rough;
        rest = (rest << 12) - guess * divisor;
        quotient = (quotient << 12) + guess;
    }
    if (rest >= divisor) {
        rest -= divisor;
        quotient++;
    }
    return joined(quotient | (rest != 0), x.exponent - y.exponent + BIAS + 2, sign_of(a ^ b));
}

uint64_t glim_double_of_unsigned(uint32_t whole) {
    return joined((uint64_t)whole << 31, BIAS + 31, 0);
}

uint64_t glim_double_of_int(int32_t whole) {
    return whole < 0 ? SIGN | glim_double_of_unsigned(0 - (uint32_t)whole)
                     : glim_double_of_unsigned((uint32_t)whole);
}

uint64_t glim_double_of_float(uint32_t a) {
    const int exponent = glim_float_exponent(a);
    if (a << 1 > GLIM_FLOAT_INFINITY << 1) {
        return NOT_A_NUMBER;
    }
    const uint32_t digits = exponent ? glim_float_digits(a) : a << 9;
    return joined((uint64_t)(digits >> 1) << 32,
                  exponent == GLIM_FLOAT_TOP_EXPONENT ? FAR : exponent - 127 + BIAS,
                  a & GLIM_FLOAT_SIGN);
}

/* C leaves the result open for what is out of range. */
uint32_t glim_double_to_unsigned(uint64_t a) {
    const unsigned places = BIAS + 31 - (unsigned)(a >> 52);
    return places < 32 ? ((uint32_t)(a >> 21) | GLIM_FLOAT_SIGN) >> places : 0;
}

uint32_t glim_double_to_float(uint64_t a) {
    parts own;
    if (!split(a, &own)) {
        return GLIM_FLOAT_NAN;
    }
    return glim_float_rounded((uint32_t)(own.digits >> 32) | ((uint32_t)own.digits != 0),
                              own.exponent - BIAS + 127, sign_of(a));
}
