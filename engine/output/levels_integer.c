/* Curves without floating point: a float is read by its bits, and a power is 2 ^ (e * log2 x). */
#include "engine/core/maths.h"
#include "engine/output/levels.h"

#define ONE (1U << 24) /* Values and light */
#define LOG_BITS 19    /* Logarithms */
#define LOG_ONE (1U << LOG_BITS)

/* How far log2(1 + f) lies above f, and 2 ^ f below 1 + f, in LOG_BITS, for f = 0, 1/64 ... 1. */
static const uint16_t log_bulge[65] = {
    0,     3535,  6891,  10074, 13088, 15938, 18630, 21167, 23554, 25795, 27894, 29855, 31681,
    33377, 34945, 36389, 37711, 38915, 40004, 40981, 41847, 42607, 43261, 43814, 44266, 44621,
    44881, 45047, 45121, 45106, 45004, 44816, 44545, 44191, 43757, 43244, 42654, 41988, 41249,
    40436, 39552, 38598, 37576, 36486, 35330, 34110, 32826, 31479, 30070, 28602, 27074, 25488,
    23845, 22146, 20391, 18582, 16720, 14805, 12838, 10821, 8754,  6637,  4472,  2260,  0};
static const uint16_t exp_sag[65] = {
    0,     2483,  4904,  7261,  9556,  11786, 13951, 16051, 18084, 20050, 21948, 23778, 25539,
    27229, 28849, 30397, 31873, 33276, 34604, 35858, 37037, 38139, 39164, 40111, 40979, 41767,
    42474, 43100, 43644, 44104, 44481, 44772, 44977, 45095, 45125, 45066, 44918, 44678, 44347,
    43923, 43405, 42793, 42084, 41279, 40375, 39373, 38270, 37066, 35760, 34351, 32837, 31217,
    29490, 27655, 25712, 23657, 21492, 19213, 16820, 14313, 11688, 8946,  6085,  3103,  0};

/* A call would cost as much as the work. */
__attribute__((always_inline)) static inline uint32_t look_up(const uint16_t table[65],
                                                              uint32_t fraction) {
    const unsigned bits = LOG_BITS - 6;
    const uint16_t *below = &table[fraction >> bits];
    const uint32_t share = fraction & ((1U << bits) - 1);
    return (((uint32_t)below[0] << bits) + (uint32_t)(below[1] - below[0]) * share) >> bits;
}

/* Returns 0..ONE. A negative number and NaN give 0. */
static uint32_t fixed_of(float value) {
    const uint32_t bits = glim_bits_of(value);
    if (bits >= 0x3f800000U) {
        return bits <= 0x7f800000U ? ONE : 0;
    }
    const uint32_t shift = 126 - (bits >> 23);
    return shift < 24 ? ((bits & 0x7fffffU) | 0x800000U) >> shift : 0;
}

static uint32_t power_of(float value, uint32_t exponent_q16) {
    const uint32_t bits = glim_bits_of(value);
    if (bits - 0x30000000U >= 0x0f800000U) { /* Not within 2 ^ -31 and 1 */
        return bits - 0x3f800000U <= 0x40000000U ? ONE : 0;
    }
    const uint32_t fraction = (bits & 0x7fffffU) >> (23 - LOG_BITS);
    const uint32_t halvings =
        (127 - (bits >> 23)) * LOG_ONE - fraction - look_up(log_bulge, fraction);
    const uint32_t scaled = (uint32_t)((uint64_t)halvings * exponent_q16 >> 16);
    const uint32_t whole = (scaled + LOG_ONE - 1) >> LOG_BITS;
    const uint32_t rest = whole * LOG_ONE - scaled;
    return whole > 24 ? 0 : (LOG_ONE + rest - look_up(exp_sag, rest)) << (24 - LOG_BITS) >> whole;
}

static uint32_t through_points(float value, const glim_curve *curve) {
    const uint64_t place = (uint64_t)fixed_of(value) * (curve->point_count - 1U);
    const float *below = &curve->points[place >> 24];
    const uint64_t share = place & (ONE - 1);
    if (share == 0) {
        return fixed_of(below[0]);
    }
    return (uint32_t)((fixed_of(below[0]) * (ONE - share) + fixed_of(below[1]) * share) >> 24);
}

void glim_levels_by_integers(const glim_curve *curve, const float *values, size_t count,
                             uint32_t factor, uint32_t *levels) {
    const uint32_t exponent_q16 = (uint32_t)(glim_curve_exponent(curve) * 65536 + 0.5f);
    const uint32_t top = 255 * factor;
    if (curve->point_count == 0 && exponent_q16 != 65536U) {
        for (size_t i = 0; i < count; i++) {
            levels[i] = (uint32_t)((uint64_t)power_of(values[i], exponent_q16) * top >> 24);
        }
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t light =
            curve->point_count ? through_points(values[i], curve) : fixed_of(values[i]);
        levels[i] = (uint32_t)((uint64_t)light * top >> 24);
    }
}
