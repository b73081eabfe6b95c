/* The maths that effects, shaders and calibration share. It needs no libm and has no branches that
 * stop a loop from becoming vector code. */
#ifndef GLIM_CORE_MATHS_H
#define GLIM_CORE_MATHS_H

#include <stdint.h>

#include "glim/color.h"
#include "glim/features.h"

/* With an FPU, the work around the sums is what weighs, and there is flash for short cuts. */
#if GLIM_MICROCONTROLLER && defined(__ARM_FP)
#define GLIM_SMALL_FPU true
#else
#define GLIM_SMALL_FPU false
#endif

/* Marks a function whose loops are worth an AVX2 copy, which is chosen when the program starts. */
#if defined(__x86_64__) && defined(__linux__) && __STDC_HOSTED__ && !defined(__clang__) &&         \
    !defined(GLIM_BASELINE)
#define GLIM_VECTOR __attribute__((target_clones("avx2", "default")))
#define GLIM_AVX2_COPIES
#elif defined(__ARM_FP)
#define GLIM_VECTOR GLIM_HOT
#else
#define GLIM_VECTOR
#endif

/* Vector loops need their helpers inlined; firmware is better off deciding for itself. */
#ifdef __OPTIMIZE_SIZE__
#define GLIM_INLINE static inline
#else
#define GLIM_INLINE static inline __attribute__((always_inline))
#endif

#ifdef __FAST_MATH__
#error "glim rounds by adding and subtracting a large number, which -ffast-math would remove"
#endif

#define GLIM_TAU 6.28318530717958647692f

GLIM_FOLDED uint32_t glim_bits_of(float x) {
    const union {
        float number;
        uint32_t bits;
    } both = {.number = x};
    return both.bits;
}

GLIM_FOLDED float glim_float_of(uint32_t bits) {
    const union {
        uint32_t bits;
        float number;
    } both = {.bits = bits};
    return both.number;
}

/* Both return b if either is NaN. */
GLIM_INLINE float glim_min(float a, float b) { return a < b ? a : b; }
GLIM_INLINE float glim_max(float a, float b) { return a > b ? a : b; }

/* NaN gives `low`. */
GLIM_INLINE float glim_clamp(float x, float low, float high) {
    return glim_min(glim_max(x, low), high);
}

/* The lesser of a float's size, given as its bits, and a limit. gcc makes one instruction of this,
 * and nine of a clamp between two constants; without an FPU it saves two calls. */
GLIM_INLINE float glim_size_within(uint32_t bits, float limit) {
    const int32_t most = (int32_t)glim_bits_of(limit);
    return glim_float_of((uint32_t)((int32_t)bits < most ? (int32_t)bits : most));
}

float glim_unit_by_bits(float x);

/* Keeps x within 0..1. NaN gives 0. */
GLIM_FOLDED float glim_unit(float x) {
    if (GLIM_MICROCONTROLLER) {
        return glim_unit_by_bits(x);
    }
#if defined(__SSE2__) || defined(__ARM_NEON)
    const uint32_t positive = x > 0;
#else
    const uint32_t positive = glim_bits_of(x) <= 0x7f800000u;
#endif
    return glim_size_within(glim_bits_of(x) & (0u - positive), 1);
}

#define GLIM_BITS_OF_ONE 0x3f800000u

/* For 0..1: x * 2^bits, rounded down. Without an FPU, a shift saves two library calls. */
GLIM_FOLDED int32_t glim_fixed(float x, unsigned bits) {
#ifdef __SOFTFP__
    const uint32_t shift = 127 + 23 - bits - (glim_bits_of(x) >> 23);
    return shift < 24 ? (int32_t)(((glim_bits_of(x) & 0x7fffffu) | 0x800000u) >> shift) : 0;
#else
    return (int32_t)(x * (float)(1 << bits));
#endif
}

GLIM_FOLDED float glim_abs(float x) { return __builtin_fabsf(x); }
GLIM_INLINE float glim_mix(float a, float b, float share) { return a + (b - a) * share; }

GLIM_INLINE float glim_smoothstep(float low, float high, float x) {
    const float share = glim_unit((x - low) / (high - low));
    return share * share * (3 - 2 * share);
}

/* By way of a sum, since gcc 12 makes no AVX2 code of a conversion to an integer and back. */
GLIM_INLINE float glim_floor(float x) {
    const float whole_above = 8388608; /* 2^23: every larger float is an integer. */
    if (GLIM_MICROCONTROLLER) {
        const float whole =
            glim_bits_of(glim_abs(x)) < glim_bits_of(whole_above) ? (float)(int32_t)x : x;
        return whole > x ? whole - 1 : whole;
    }
    const float coarse = glim_abs(x) < whole_above ? __builtin_copysignf(whole_above, x) : 0;
    const float nearest = (x + coarse) - coarse;
    return nearest - (nearest > x ? 1.0f : 0.0f);
}

GLIM_INLINE float glim_fract(float x) { return x - glim_floor(x); }

/* These two do without the library calls that each sum and comparison of doubles takes on a
 * microcontroller. The second is a < b, for numbers; it takes -0 to lie below 0. */
double glim_floor_by_bits(double x);
bool glim_less_by_bits(double a, double b);

GLIM_FOLDED bool glim_before(double a, double b) {
    return GLIM_MICROCONTROLLER ? glim_less_by_bits(a, b) : a < b;
}

static inline double glim_floor_double(double x) {
    if (GLIM_MICROCONTROLLER) {
        return glim_floor_by_bits(x);
    }
    const double whole_above = 4503599627370496.0; /* 2^52 */
    if (!(x > -whole_above && x < whole_above)) {
        return x;
    }
    const double nearest =
        x < 0 ? (x - whole_above) + whole_above : (x + whole_above) - whole_above;
    return nearest > x ? nearest - 1 : nearest;
}

/* Brings a time or a phase into 0..period before it becomes a float, which keeps it smooth. */
static inline float glim_wrap(double phase, double period) {
    return (float)(phase - period * glim_floor_double(phase / period));
}

/* 1.5 * 2^23: a sum with it has no bits for a fraction, and its low bits are the whole part. */
#define GLIM_COARSE 12582912.0f

/* How far x lies from the nearest whole number, -1/2..1/2, for |x| up to 2^22. */
GLIM_INLINE float glim_off_whole(float x) { return x - ((x + GLIM_COARSE) - GLIM_COARSE); }

/* cos(2 pi turns), within 1e-6 and never beyond -1..1, for up to 2^22 turns. */
GLIM_INLINE float glim_cos_turns(float turns) {
    const float x = 0.25f - glim_abs(glim_off_whole(turns)); /* -1/4..1/4 */
    const float x2 = x * x;
    return x * (6.2831640f + x2 * (-41.337142f + x2 * (81.340769f - x2 * 70.993433f)));
}

GLIM_INLINE float glim_sin_turns(float turns) { return glim_cos_turns(turns - 0.25f); }

/* For x >= 0. */
GLIM_INLINE float glim_sqrt(float x) {
#if defined(__SOFTFP__)
    float inverse = glim_float_of(0x5f375a86u - (glim_bits_of(x) >> 1));
    const float half = 0.5f * x;
    inverse *= 1.5f - half * inverse * inverse;
    inverse *= 1.5f - half * inverse * inverse;
    return x * inverse;
#else
    return __builtin_sqrtf(x);
#endif
}

/* 2^x, within 3e-7 of its size; x is kept within -126..126. */
GLIM_INLINE float glim_exp2(float x) {
    const float kept = __builtin_copysignf(glim_size_within(glim_bits_of(glim_abs(x)), 126), x);
    const uint32_t biased = glim_bits_of(kept + GLIM_COARSE) + 127;
    const float f = glim_off_whole(kept);
    const float tail = 0.0555041087f + f * (0.00961812911f + f * (0.00134f + f * 0.000154f));
    return (1 + f * (0.693147181f + f * (0.240226507f + f * tail))) * glim_float_of(biased << 23);
}

/* For x > 0, within 2e-7 plus the rounding of the result. */
GLIM_INLINE float glim_log2(float x) {
    const uint32_t root_half = 0x3f3504f3u;
    const uint32_t shifted = glim_bits_of(x) + (0x3f800000u - root_half);
    const float m = glim_float_of((shifted & 0x7fffffu) + root_half); /* 0.707..1.414 */
    const float s = (m - 1) / (m + 1);
    const float s2 = s * s;
    return (float)((int32_t)(shifted >> 23) - 127) +
           s * (2.88539008f + s2 * (0.961796694f + s2 * (0.577078016f + s2 * 0.43425594f)));
}

/* x ^ exponent, and 0 for x <= 0. */
GLIM_INLINE float glim_pow(float x, float exponent) {
    const float power = glim_exp2(exponent * glim_log2(x));
    return x > 0 ? power : 0;
}

/* The angle of (x, y) in turns, -1/2..1/2, within 2e-6. */
GLIM_INLINE float glim_atan2_turns(float y, float x) {
    const float across = glim_abs(x);
    const float up = glim_abs(y);
    const float t = glim_min(across, up) / glim_max(glim_max(across, up), 1e-30f);
    const float t2 = t * t;
    const float tail = 0.1801410f + t2 * (-0.0851330f + t2 * 0.0208351f);
    const float eighth = t * (0.9998660f + t2 * (-0.3302995f + t2 * tail)) * (1 / GLIM_TAU);
    const float quarter = up > across ? 0.25f - eighth : eighth;
    const float half = x < 0 ? 0.5f - quarter : quarter;
    return y < 0 ? -half : half;
}

GLIM_INLINE uint32_t glim_hash(uint32_t x) {
    x = (x ^ (x >> 16)) * 0x7feb352du;
    x = (x ^ (x >> 15)) * 0x846ca68bu;
    return x ^ (x >> 16);
}

/* A repeatable number in 0..1, below 1, for a seed and an index. */
GLIM_INLINE float glim_random(uint32_t seed, uint32_t index) {
    return (float)(int32_t)(glim_hash(seed + index * 0x9e3779b9u) >> 8) * (1.0f / 16777216);
}

/* Noise repeats after this many units along each axis, so a phase can be wrapped to it. */
#define GLIM_NOISE_PERIOD 256

GLIM_INLINE float glim_noise_corner(uint32_t key) {
    key = (key ^ (key >> 15)) * 0x846ca68bu;
    return (float)(int32_t)(key >> 8);
}

typedef struct glim_noise_axis {
    uint32_t low, high; /* The lattice points on both sides, as parts of a hash key. */
    float share;
} glim_noise_axis;

/* `axis` is 0, 1 or 2, and `inside` is the place within the cell, 0..1. */
GLIM_INLINE glim_noise_axis glim_noise_axis_in(int axis, uint32_t cell, float inside) {
    const uint32_t prime = axis == 0 ? 0x9e3779b1u : axis == 1 ? 0x85ebca77u : 0xc2b2ae3du;
    const uint32_t salt = axis == 2 ? 0x27d4eb2fu : 0; /* Keeps the origin from hashing to 0. */
    const uint32_t mask = GLIM_NOISE_PERIOD - 1;
    return (glim_noise_axis){(cell & mask) * prime + salt, ((cell + 1) & mask) * prime + salt,
                             inside * inside * (3 - 2 * inside)};
}

GLIM_INLINE glim_noise_axis glim_noise_axis_of(int axis, float x) {
    const float off = glim_off_whole(x);
    const uint32_t below = glim_bits_of(off) >> 31;
    return glim_noise_axis_in(axis, glim_bits_of(x + GLIM_COARSE) - below,
                              off + (float)(int32_t)below);
}

GLIM_INLINE float glim_noise_sheet(glim_noise_axis x, glim_noise_axis y, uint32_t z) {
    const float top = glim_mix(glim_noise_corner(x.low + y.low + z),
                               glim_noise_corner(x.high + y.low + z), x.share);
    const float bottom = glim_mix(glim_noise_corner(x.low + y.high + z),
                                  glim_noise_corner(x.high + y.high + z), x.share);
    return glim_mix(top, bottom, y.share);
}

/* Smooth value noise in 0..1, with features about one unit across, up to 2^22 from the origin. */
GLIM_INLINE float glim_noise(float x, float y, float z) {
    const glim_noise_axis ax = glim_noise_axis_of(0, x);
    const glim_noise_axis ay = glim_noise_axis_of(1, y);
    const glim_noise_axis az = glim_noise_axis_of(2, z);
    return glim_mix(glim_noise_sheet(ax, ay, az.low), glim_noise_sheet(ax, ay, az.high), az.share) *
           (1.0f / 16777216);
}

/* The brightest and purest colour of a hue, which is in turns and wraps, up to 2^22. */
GLIM_INLINE glim_color glim_hue(float hue) {
    const float sixths = glim_off_whole(hue - 0.5f) * 6; /* From cyan, -3..3 */
    return (glim_color){glim_unit(glim_abs(sixths) - 1), glim_unit(2 - glim_abs(sixths + 1)),
                        glim_unit(2 - glim_abs(sixths - 1))};
}

/* glim_hsv with branches, which spare it all but one of the three ramps. */
GLIM_FOLDED glim_color glim_hsv_by_sector(float hue, float saturation, float value) {
    const float sixths = glim_off_whole(hue) * 6; /* From red, -3..3 */
    const float away = glim_abs(sixths);
    const float chroma = value * saturation;
    float red = value - chroma;
    float near = value; /* Green above 0, and blue below. */
    float far = red;
    if (glim_bits_of(away) < GLIM_BITS_OF_ONE) {
        near = red + chroma * away;
        red = value;
    } else if (glim_bits_of(away) < glim_bits_of(2)) {
        red += chroma * (2 - away);
    } else if (glim_bits_of(away) <= glim_bits_of(3)) {
        far += chroma * (away - 2);
    } else {
        near = red; /* NaN has no hue. */
    }
    return glim_bits_of(sixths) >> 31 ? (glim_color){red, far, near} : (glim_color){red, near, far};
}

GLIM_INLINE glim_color glim_hsv(float hue, float saturation, float value) {
    if (GLIM_MICROCONTROLLER) {
        return glim_hsv_by_sector(hue, saturation, value);
    }
    const glim_color pure = glim_hue(hue);
    const float chroma = value * saturation;
    const float grey = value - chroma;
    return (glim_color){grey + chroma * pure.r, grey + chroma * pure.g, grey + chroma * pure.b};
}

/* Rec. 709 */
GLIM_INLINE float glim_luma(float r, float g, float b) {
    return g + 0.2126f * (r - g) + 0.0722f * (b - g); /* This form keeps a grey exact. */
}

#endif
