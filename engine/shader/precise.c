#include "engine/shader/precise.h"

#include "engine/core/maths.h"

#include <float.h>
#include <stdbool.h>

#define INFINITE __builtin_inf()
#define NOT_A_NUMBER __builtin_nan("")

/* ln 2 in two parts, the first short enough to be multiplied by any exponent exactly. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

typedef union double_bits {
    double number;
    uint64_t bits;
} double_bits;

static double magnitude(double x) { return __builtin_fabs(x); }
static double power_of_two(int n) {
    return (double_bits){.bits = (uint64_t)(n + 1023) << 52}.number;
}
static int exponent_of(double x) { return (int)((double_bits){x}.bits >> 52 & 0x7ff) - 1023; }

double glim_precise_floor(double x) { return __builtin_copysign(glim_floor_double(x), x); }

static double nearest_whole(double x) {
    const double below = glim_precise_floor(x);
    return x - below > 0.5 ? below + 1 : below;
}

static double upper_half(double x) {
    return (double_bits){.bits = ((double_bits){x}.bits + (1u << 26)) >> 27 << 27}.number;
}

/* What rounding takes from a * b (Dekker's product). */
static double lost_in_product(double a, double b) {
    const double a_high = upper_half(a);
    const double b_high = upper_half(b);
    const double a_low = a - a_high;
    const double b_low = b - b_high;
    return (a_high * b_high - a * b) + a_high * b_low + a_low * b_high + a_low * b_low;
}

double glim_precise_modulo(double a, double b) {
    if (!(magnitude(a) <= DBL_MAX && magnitude(b) > 0)) {
        return NOT_A_NUMBER;
    }
    double rest = a;
    while (magnitude(rest) >= magnitude(b)) { /* Each round takes 52 bits off the quotient. */
        const double times = nearest_whole(rest / b);
        rest = (rest - times * b) - lost_in_product(times, b);
    }
    if (rest != 0 && (rest < 0) != (a < 0)) {
        rest += __builtin_copysign(b, a); /* Now it is C's fmod. */
    }
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b
                                              : __builtin_copysign(rest, rest != 0 ? b : a);
}

double glim_precise_sin(double radians, double turns) {
    static const double taylor[] = {1 / 51090942171709440000.0,
                                    1 / 121645100408832000.0,
                                    1 / 355687428096000.0,
                                    1 / 1307674368000.0,
                                    1 / 6227020800.0,
                                    1 / 39916800.0,
                                    1 / 362880.0,
                                    1 / 5040.0,
                                    1 / 120.0,
                                    1 / 6.0,
                                    1};
    const double per_pi = 0x1.45f306dc9c883p-2;
    const double per_pi_low = -0x1.6b01ec5417056p-56;
    const double halves = radians * per_pi;
    const double rest = lost_in_product(radians, per_pi) + radians * per_pi_low;

    /* Whole half turns only change the sign. Dropping them early keeps the digits of the rest. */
    const double few = (halves - 2 * nearest_whole(halves / 2)) + 2 * turns;
    const double whole = nearest_whole(few + rest);
    const double x = ((few - whole) + rest) * GLIM_PI;
    double sum = 0;
    for (unsigned i = 0; i < sizeof taylor / sizeof *taylor; i++) {
        sum = taylor[i] - sum * (x * x);
    }
    const double sine = glim_precise_floor(whole / 2) * 2 == whole ? x * sum : -x * sum;
    return sine > 1 ? 1 : sine < -1 ? -1 : sine;
}

double glim_precise_sqrt(double x) {
#if defined(__SSE2__) || defined(__aarch64__)
    return __builtin_sqrt(x);
#else
    if (!(x > 0 && x <= DBL_MAX)) {
        return x < 0 ? NOT_A_NUMBER : x;
    }
    double root = power_of_two(exponent_of(x) / 2);
    for (int i = 0; i < 5; i++) {
        root = (root + x / root) / 2;
    }
    return root + ((x - root * root) - lost_in_product(root, root)) / (2 * root);
#endif
}

double glim_precise_exp(double x) {
    if (!(magnitude(x) < 750)) {
        return x < 0 ? 0 : x * INFINITE;
    }
    const double doublings = nearest_whole(x / (LN2_HIGH + LN2_LOW));
    const double rest = (x - doublings * LN2_HIGH) - doublings * LN2_LOW;
    double sum = 1;
    for (int n = 13; n > 0; n--) {
        sum = 1 + sum * (rest / n);
    }
    const int half = (int)doublings / 2; /* Two factors reach the ends of the range. */
    return sum * power_of_two(half) * power_of_two((int)doublings - half);
}

/* x (1 + q / 3 + q^2 / 5 ...) for |q| < 0.04, which is atanh(x) at q = x^2 and atan(x) at -x^2. */
static double odd_series(double x, double q) {
    double sum = 0;
    for (int n = 23; n > 0; n -= 2) {
        sum = 1.0 / n + sum * q;
    }
    return x * sum;
}

double glim_precise_log(double x) {
    if (!(x > 0 && x <= DBL_MAX)) {
        return x == 0 ? -INFINITE : x < 0 ? NOT_A_NUMBER : x;
    }
    const int lift = x < 1 ? 64 : -64; /* Away from both ends of the range. */
    const double lifted = x * power_of_two(lift);
    const int exponent = exponent_of(lifted * 1.4142135623730951);
    const double m = lifted * power_of_two(-exponent); /* 0.707..1.414 */
    const double s = (m - 1) / (m + 1);
    return (exponent - lift) * LN2_HIGH + ((exponent - lift) * LN2_LOW + 2 * odd_series(s, s * s));
}

double glim_precise_pow(double x, double exponent) {
    const bool whole = glim_precise_floor(exponent) == exponent;
    if (whole && magnitude(exponent) <= 64) { /* Exact wherever the result can be. */
        double power = 1;
        for (unsigned n = (unsigned)magnitude(exponent); n; n /= 2) {
            power *= n & 1 ? x : 1;
            x *= x;
        }
        return exponent < 0 ? 1 / power : power;
    }
    if (x == 1 || (x == -1 && magnitude(exponent) == INFINITE)) {
        return 1;
    }
    const double base = whole || x == -INFINITE ? magnitude(x) : x;
    const double power = glim_precise_exp(exponent * glim_precise_log(base));
    const bool odd = whole && glim_precise_floor(exponent / 2) * 2 != exponent;
    return odd ? __builtin_copysign(power, x) : power;
}

double glim_precise_atan(double y, double x) {
    const double across = magnitude(x);
    const double up = magnitude(y);
    double angle = up == 0 ? 0 : GLIM_PI / 4;
    if (up != across) {
        double slope = up > across ? across / up : up / across;
        for (int i = 0; i < 2; i++) { /* Each round halves the angle. */
            slope /= 1 + glim_precise_sqrt(1 + slope * slope);
        }
        angle = 4 * odd_series(slope, -slope * slope);
        angle = up > across ? GLIM_PI / 2 - angle : angle;
    }
    return __builtin_copysign(__builtin_signbit(x) ? GLIM_PI - angle : angle, y);
}

static double mixed(double a, double b, double share) { return a + (b - a) * share; }

double glim_precise_noise(const double point[3]) {
    glim_noise_axis axes[3];
    double shares[3];
    for (int i = 0; i < 3; i++) {
        const double cell = glim_precise_floor(point[i]);
        const double inside = point[i] - cell;
        const double wrapped =
            cell - glim_precise_floor(cell / GLIM_NOISE_PERIOD) * GLIM_NOISE_PERIOD;
        axes[i] =
            glim_noise_axis_in(i, (uint32_t)glim_precise_clamp(wrapped, 0, GLIM_NOISE_PERIOD), 0);
        shares[i] = inside * inside * (3 - 2 * inside);
    }
    double corners[8];
    for (int n = 0; n < 8; n++) {
        uint32_t key = 0;
        for (int i = 0; i < 3; i++) {
            key += n >> i & 1 ? axes[i].high : axes[i].low;
        }
        corners[n] = (double)glim_noise_corner(key);
    }
    for (int i = 0, left = 4; i < 3; i++, left /= 2) {
        for (int n = 0; n < left; n++) {
            corners[n] = mixed(corners[2 * n], corners[2 * n + 1], shares[i]);
        }
    }
    return corners[0] / 16777216;
}

void glim_precise_hsv(const double hsv[3], double rgb[3]) {
    const double sixths = (hsv[0] - glim_precise_floor(hsv[0])) * 6;
    const double chroma = hsv[2] * hsv[1];
    for (int i = 0; i < 3; i++) {
        const double level = i == 0 ? magnitude(sixths - 3) - 1 : 2 - magnitude(sixths - 2 * i);
        rgb[i] = (hsv[2] - chroma) + chroma * glim_precise_clamp(level, 0, 1);
    }
}

void glim_precise_palette(const glim_palette *palette, double position, double rgb[3]) {
    const int last = palette->color_count - 1;
    const double place = glim_precise_clamp(position, 0, 1) * last;
    const int index = (int)place < last ? (int)place : last - 1;
    const glim_color *pair = palette->colors + index;
    rgb[0] = mixed((double)pair[0].r, (double)pair[1].r, place - index);
    rgb[1] = mixed((double)pair[0].g, (double)pair[1].g, place - index);
    rgb[2] = mixed((double)pair[0].b, (double)pair[1].b, place - index);
}
