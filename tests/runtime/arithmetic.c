/* The run-time routines against the host's own arithmetic, bit for bit. */
#include <math.h>
#include <string.h>

#include "engine/core/maths.h"
#include "engine/runtime/runtime.h"
#include "tests/support/test.h"

SUITE(runtime);

enum { CASES = 1000000 };

static double double_of(uint64_t bits) {
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

static uint64_t bits_of(double number) {
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    return bits;
}

/* Mistakes hide at ties, at carries and at the ends of the range, which plain chance never meets.
 */
static uint64_t any_number(uint64_t *seed, unsigned exponent_bits, unsigned fraction_bits) {
    const uint64_t all = (UINT64_C(1) << fraction_bits) - 1;
    const uint64_t run = all >> random_below(seed, fraction_bits + 1);
    const uint64_t upper = random_bits(seed);
    const uint64_t chance = (upper << 32 | random_bits(seed)) & all;
    const uint64_t fractions[] = {0, chance, chance & ~run, chance | run, run, (run + 1) & all};
    const uint64_t top = (1U << exponent_bits) - 1;
    const uint64_t near = random_below(seed, 2 * fraction_bits);
    const uint64_t exponents[] = {0,
                                  top,
                                  near,
                                  top - near,
                                  random_below(seed, (uint32_t)top),
                                  top / 2 + near % 3,
                                  top / 2 + near - fraction_bits,
                                  top / 2 - 127 + near - fraction_bits};
    const uint64_t sign = random_below(seed, 2);
    const uint64_t exponent = exponents[random_below(seed, 8)] & top;
    return (sign << exponent_bits | exponent) << fraction_bits | fractions[random_below(seed, 6)];
}

static bool is_float(uint32_t bits, float right) {
    return isnan(right) ? isnan(glim_float_of(bits)) : bits == glim_bits_of(right);
}

static bool is_double(uint64_t bits, double right) {
    return isnan(right) ? isnan(double_of(bits)) : bits == bits_of(right);
}

/* Criterion's assertions are too slow to be passed millions of times. */
#define HOLDS(claim, a, b)                                                                         \
    if (!(claim)) {                                                                                \
        cr_assert_fail("%s for %a and %a", #claim, (double)(a), (double)(b));                      \
    }

Test(runtime, floats_add_multiply_divide_and_compare_as_ieee_754_says) {
    uint64_t seed = 1;
    for (int i = 0; i < CASES; i++) {
        const uint32_t a = (uint32_t)any_number(&seed, 8, 23);
        const uint32_t b = (uint32_t)any_number(&seed, 8, 23);
        const float x = glim_float_of(a);
        const float y = glim_float_of(b);
        HOLDS(is_float(glim_float_add(a, b), x + y), x, y)
        HOLDS(is_float(glim_float_subtract(a, b), x - y), x, y)
        HOLDS(is_float(glim_float_multiply(a, b), x * y), x, y)
        HOLDS(is_float(glim_float_divide(a, b), x / y), x, y)
        HOLDS(glim_float_equal(a, b) == (x == y), x, y)
        HOLDS(glim_float_less(a, b) == (x < y), x, y)
        HOLDS(glim_float_at_most(a, b) == (x <= y), x, y)
        HOLDS(glim_float_greater(a, b) == (x > y), x, y)
        HOLDS(glim_float_at_least(a, b) == (x >= y), x, y)
    }
}

Test(runtime, doubles_add_multiply_and_divide_as_ieee_754_says) {
    uint64_t seed = 2;
    for (int i = 0; i < CASES; i++) {
        const uint64_t a = any_number(&seed, 11, 52);
        const uint64_t b = any_number(&seed, 11, 52);
        const double x = double_of(a);
        const double y = double_of(b);
        HOLDS(is_double(glim_double_add(a, b), x + y), x, y)
        HOLDS(is_double(glim_double_subtract(a, b), x - y), x, y)
        HOLDS(is_double(glim_double_multiply(a, b), x * y), x, y)
        HOLDS(is_double(glim_double_divide(a, b), x / y), x, y)
    }
}

Test(runtime, floats_and_doubles_convert_as_in_c) {
    uint64_t seed = 3;
    for (int i = 0; i < CASES; i++) {
        const uint32_t a = (uint32_t)any_number(&seed, 8, 23);
        const uint64_t b = any_number(&seed, 11, 52);
        const float x = glim_float_of(a);
        const double y = double_of(b);
        HOLDS(is_double(glim_double_of_float(a), (double)x), x, y)
        HOLDS(is_float(glim_double_to_float(b), (float)y), x, y)
        HOLDS(!(x >= -0x1p31f && x < 0x1p31f) || glim_float_to_int(a) == (int32_t)x, x, y)
        HOLDS(!(x > -1 && x < 0x1p32f) || glim_float_to_unsigned(a) == (uint32_t)x, x, y)
        HOLDS(!(y > -1 && y < 0x1p32) || glim_double_to_unsigned(b) == (uint32_t)y, x, y)
    }
}

Test(runtime, integers_convert_and_divide_as_in_c) {
    uint64_t seed = 4;
    for (int i = 0; i < CASES; i++) {
        const uint32_t a = (uint32_t)any_number(&seed, 11, 32);
        const uint32_t b = (uint32_t)any_number(&seed, 11, 32);
        HOLDS(is_float(glim_float_of_unsigned(a), (float)a), a, b)
        HOLDS(is_float(glim_float_of_int((int32_t)a), (float)(int32_t)a), a, b)
        HOLDS(is_double(glim_double_of_unsigned(a), a), a, b)
        HOLDS(is_double(glim_double_of_int((int32_t)a), (int32_t)a), a, b)
        HOLDS(glim_unsigned_divide(a, b) == (b ? a / b : 0), a, b)
        HOLDS(!b || glim_unsigned_divide_fully(a, b) >> 32 == a % b, a, b)
    }
}
