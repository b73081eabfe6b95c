/* The stated accuracy of the shared maths, against libm. */
#include "engine/core/maths.h"
#include "engine/shader/precise.h"
#include "tests/support/test.h"

#include <math.h>

SUITE(maths);

enum { SAMPLES = 100000 };

static double between(uint64_t *seed, double low, double high) {
    return low + (high - low) * (random_bits(seed) + (double)random_unit(seed)) / 0x1p32;
}

/* Of either sign, with a size anywhere from 2^-doublings to 2^doublings. */
static double any_size(uint64_t *seed, double doublings) {
    return exp2(between(seed, -doublings, doublings)) * (random_below(seed, 2) ? 1 : -1);
}

/* Criterion's assertions are too slow to make for each sample. */
static void expect_near(double got, double wanted, double tolerance, double at) {
    if (!(got == wanted || fabs(got - wanted) <= tolerance || (isnan(got) && isnan(wanted)))) {
        cr_assert_fail("%.17g instead of %.17g at %.17g", got, wanted, at);
    }
}

Test(maths, sine_and_cosine_are_within_a_millionth) {
    uint64_t seed = 1;
    for (int i = 0; i < SAMPLES; i++) {
        const float turns = (float)between(&seed, -0.75, 1);
        const float far = (float)any_size(&seed, 22);
        expect_near(glim_sin_turns(turns), sin(2 * M_PI * turns), 1e-6, turns);
        expect_near(glim_cos_turns(far), cos(2 * M_PI * far), 1e-6, far);
    }
}

Test(maths, a_cosine_never_passes_one) {
    float highest = 0;
    for (int i = 0; i < 1 << 20; i++) { /* Every value that 1/4 - turns can take near the peak. */
        highest = fmaxf(highest, glim_cos_turns(ldexpf((float)i, -26)));
    }
    cr_assert(highest <= 1 && highest > 0.999999f);
}

Test(maths, a_unit_is_within_0_and_1_and_nan_is_0) {
    static const float cases[][2] = {{-1, 0},  {-0.0f, 0},    {0.3f, 0.3f},   {1, 1},   {7, 1},
                                     {NAN, 0}, {INFINITY, 1}, {-INFINITY, 0}, {-NAN, 0}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        cr_assert_eq(glim_bits_of(glim_unit(cases[i][0])), glim_bits_of(cases[i][1]));
    }
}

Test(maths, floor_is_exact_at_every_size) {
    uint64_t seed = 2;
    for (int i = 0; i < SAMPLES; i++) {
        const double x = any_size(&seed, 60);
        expect_near(glim_floor((float)x), floorf((float)x), 0, x);
        expect_near(glim_floor_double(x), floor(x), 0, x);
    }
    cr_assert(isnan(glim_floor(NAN)) && isinf(glim_floor(INFINITY)));
}

Test(maths, powers_and_logarithms_keep_their_stated_accuracy) {
    uint64_t seed = 3;
    for (int i = 0; i < SAMPLES; i++) {
        const double x = (float)between(&seed, -126, 126);
        const double positive = (float)fabs(any_size(&seed, i % 2 ? 2 : 120));
        const double unit = random_unit(&seed);
        expect_near(glim_exp2((float)x), exp2(x), 3e-7 * exp2(x), x);
        expect_near(glim_log2((float)positive), log2(positive), 2e-7 + 6e-8 * fabs(log2(positive)),
                    positive);
        expect_near(glim_pow((float)unit, 2.2f), pow(unit, 2.2), 5e-7, unit);
    }
    cr_assert(glim_pow(0, 2.2f) == 0 && glim_pow(1, 2.2f) == 1 && glim_pow(-1, 2) == 0);
}

Test(maths, an_angle_is_within_two_millionths_of_a_turn) {
    uint64_t seed = 4;
    for (int i = 0; i < SAMPLES; i++) {
        const float x = (float)any_size(&seed, 4);
        const float y = (float)any_size(&seed, 4);
        expect_near(glim_atan2_turns(y, x), atan2((double)y, (double)x) / (2 * M_PI), 2e-6, y / x);
    }
    cr_assert(glim_atan2_turns(0, 0) == 0);
}

Test(maths, hues_run_through_the_primaries_and_wrap) {
    static const float wheel[6][3] = {{1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                      {0, 1, 1}, {0, 0, 1}, {1, 0, 1}};
    for (int i = -12; i < 12; i++) {
        const glim_color color = glim_hsv((float)i / 6, 0.5f, 0.8f);
        const float got[3] = {color.r, color.g, color.b};
        double precise[3];
        glim_precise_hsv((const double[]){i / 6.0, 0.5, 0.8}, precise);
        for (int n = 0; n < 3; n++) {
            expect_near(got[n], 0.4 + 0.4 * wheel[(i + 12) % 6][n], 1e-6, i);
            expect_near(precise[n], 0.4 + 0.4 * wheel[(i + 12) % 6][n], 1e-14, i);
        }
    }
}

Test(maths, noise_is_smooth_even_and_periodic) {
    uint64_t seed = 5;
    double sum = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const float x = (float)random_below(&seed, 1 << 16) / 64 - 512;
        const float y = (float)random_below(&seed, 1 << 16) / 64 - 512;
        const float z = (float)random_below(&seed, 1 << 16) / 64 - 512;
        const float here = glim_noise(x, y, z);
        expect_near(here, 0.5, 0.5, x);
        expect_near(glim_noise(x + 256, y - 256, z + 512), here, 0, x);
        expect_near(glim_noise(x + 1.0f / 64, y, z), here, 1.5 / 64, x); /* smoothstep's slope */
        expect_near(glim_precise_noise((const double[]){x, y, z + 0x1p40}), here, 1e-6, x);
        sum += here;
    }
    expect_near(sum / SAMPLES, 0.5, 0.005, 0);
}

Test(maths, the_precise_functions_follow_libm) {
    uint64_t seed = 6;
    for (int i = 0; i < SAMPLES; i++) {
        const double far = any_size(&seed, 49);
        const double near = any_size(&seed, 9.4);
        const double wide = fabs(any_size(&seed, 1020));
        const double small = any_size(&seed, 4);
        expect_near(glim_precise_sin(far, 0), sin(far), 1e-15, far);
        expect_near(glim_precise_sin(far, 0.25), cos(far), 1e-15, far);
        expect_near(glim_precise_exp(near), exp(near), 5e-16 * exp(near), near);
        expect_near(glim_precise_log(wide), log(wide), 5e-16 * fabs(log(wide)), wide);
        expect_near(glim_precise_atan(near, small), atan2(near, small), 1e-15, near);
        expect_near(glim_precise_pow(fabs(near), small) / pow(fabs(near), small), 1, 1e-13, near);
    }
}

Test(maths, the_precise_remainder_is_exactly_that_of_lua) {
    uint64_t seed = 7;
    for (int i = 0; i < SAMPLES; i++) {
        const double a = i % 3 ? any_size(&seed, 120) : round(any_size(&seed, 12));
        const double b = i % 2 ? any_size(&seed, 20) : round(any_size(&seed, 4));
        const double rest = fmod(a, b);
        expect_near(glim_precise_modulo(a, b), rest * b < 0 ? rest + b : rest, 0, a);
    }
}

Test(maths, the_precise_functions_meet_special_values_as_libm_does) {
    static const double special[] = {0, -0.0, 1, -1, 2, -3, 0.5, -0.5, INFINITY, -INFINITY, NAN};
    const size_t count = sizeof special / sizeof *special;
    for (size_t i = 0; i < count * count; i++) {
        const double a = special[i / count];
        const double b = special[i % count];
        expect_near(glim_precise_exp(a), exp(a), 1e-15, a);
        expect_near(glim_precise_log(a), log(a), 1e-15, a);
        expect_near(glim_precise_sin(a, 0), sin(a), 1e-15, a);
        expect_near(glim_precise_atan(a, b), atan2(a, b), 1e-15, a);
        expect_near(glim_precise_pow(a, b), pow(a, b), 1e-15, a);
    }
}
