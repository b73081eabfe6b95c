/* The forms that only microcontrollers use. */
#include <math.h>

#include "engine/core/maths.h"
#include "tests/support/test.h"

SUITE(maths_by_bits);

static double any_double(uint64_t *seed) {
    return ldexp((double)random_unit(seed) - 0.5, (int)random_below(seed, 70) - 10);
}

Test(maths_by_bits, floor_and_order_are_those_of_c) {
    const double edges[] = {0,       0.5,          -0.5,         1,     -1,       -2, 1e-310,
                            -1e-310, 0x1p52 - 0.5, 0.5 - 0x1p52, 1e300, -INFINITY};
    uint64_t seed = 1;
    double before = 0;
    for (size_t i = 0; i < 20000; i++) {
        const double x = i < sizeof edges / sizeof *edges ? edges[i] : any_double(&seed);
        cr_assert(glim_floor_by_bits(x) == floor(x), "%a", x);
        cr_assert(glim_less_by_bits(before, x) == (before < x), "%a, %a", before, x);
        cr_assert(!glim_less_by_bits(x, x));
        before = x;
    }
}

Test(maths_by_bits, a_value_is_kept_within_0_and_1_and_nan_gives_0) {
    const float cases[][2] = {{0.25f, 0.25f}, {1, 1},         {1.5f, 1}, {INFINITY, 1},
                              {-0.1f, 0},     {-INFINITY, 0}, {NAN, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_assert(glim_unit_by_bits(cases[i][0]) == cases[i][1], "case %zu", i);
    }
}

/* The textbook form: v - v s max(0, min(k, 4 - k, 1)), with k = (n + 6 h) mod 6 for n = 5, 3, 1. */
static float channel_of(float n, float hue, float saturation, float value) {
    const float k = fmodf(n + 6 * (hue - floorf(hue)), 6);
    return value - value * saturation * fmaxf(0, fminf(fminf(k, 4 - k), 1));
}

Test(maths_by_bits, hsv_by_sector_is_hsv) {
    uint64_t seed = 2;
    for (int i = -240; i <= 240; i++) {
        const float hue = (float)i / 120;
        const float saturation = random_unit(&seed);
        const float value = random_unit(&seed);
        const glim_color color = glim_hsv_by_sector(hue, saturation, value);
        cr_assert(fabsf(color.r - channel_of(5, hue, saturation, value)) < 1e-5f, "%d", i);
        cr_assert(fabsf(color.g - channel_of(3, hue, saturation, value)) < 1e-5f, "%d", i);
        cr_assert(fabsf(color.b - channel_of(1, hue, saturation, value)) < 1e-5f, "%d", i);
    }
}
