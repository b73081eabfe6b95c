#include "engine/output/levels.h"

#include "engine/core/maths.h"
#include "glim/tables.h"

#define HALF_STEP (GLIM_PWM_STEP / 2)

#if defined(__SOFTFP__) || GLIM_MICROCONTROLLER

void glim_levels_of(const glim_curve *curve, const float *values, size_t count, uint32_t factor,
                    uint32_t *levels) {
    glim_levels_by_integers(curve, values, count, factor, levels);
}

#else

GLIM_VECTOR void glim_levels_of(const glim_curve *curve, const float *restrict values, size_t count,
                                uint32_t factor, uint32_t *restrict levels) {
    const float exponent = glim_curve_exponent(curve);
    const float top = (float)(255 * factor);
    if (curve->point_count > 0) {
        glim_levels_by_integers(curve, values, count, factor, levels);
    } else if (exponent == 1) {
        for (size_t i = 0; i < count; i++) {
            levels[i] = (uint32_t)(int32_t)(glim_unit(values[i]) * top);
        }
    } else {
        for (size_t i = 0; i < count; i++) {
            levels[i] = (uint32_t)(int32_t)(glim_unit(glim_pow(values[i], exponent)) * top);
        }
    }
}

#endif

/* Returns light * top / 2^24, where `top` has 16 bits. */
GLIM_FOLDED uint32_t scaled(uint32_t light, uint32_t top) {
    return GLIM_IS_THUMB_1 ? ((light >> 16) * top + ((light & 0xffff) * top >> 16)) >> 8
                           : (uint32_t)((uint64_t)light * (top << 8) >> 32);
}

GLIM_VECTOR void glim_levels_by_table(const uint16_t *table, const float *values, size_t count,
                                      uint32_t factor, uint32_t *levels) {
    _Static_assert(GLIM_GAMMA_STEPS == 1 << 6, "A place has 6 bits of step and 16 of share");
    const uint32_t top = 255 * factor >> 8;
    const float *const end = values + count;
    do {
        const uint32_t place = (uint32_t)glim_fixed(*values++, 22);
        const uint16_t *below = &table[place >> 16];
        const uint32_t back = place | 0xffff0000U; /* From the entry above, so below 0. */
        /* One load. As a number it is the entry above, with 16 bits more of about the same. */
        const uint32_t pair = below[0] | (uint32_t)below[1] << 16;
        *levels++ = scaled(pair + ((pair >> 16) - (uint16_t)pair) * back, top);
    } while (values != end);
}

/* The gain is rounded up, and the PWM makes up the difference. Plain rounding would let a dot dim,
 * or go out, where the gain steps up. So the dot has one PWM byte, `whole`, that it reaches at the
 * top of every gain step, and it starts the next step with no less light than that. This floor can
 * be too bright by (whole % gain) + (whole - level) * (gain - 1); rounding `whole` down unless it
 * is small keeps that below top_gain, which is one PWM step of white. */
GLIM_VECTOR static void make_up(const uint32_t *restrict levels, size_t count, uint32_t top_gain,
                                uint32_t gain, uint32_t ratio, uint8_t *restrict pwm,
                                const uint8_t *slots) {
    const uint32_t small = (top_gain - 1) / 2 * GLIM_PWM_STEP;
    const uint32_t inverse = (65536 + gain - 1) / gain;
    const uint32_t headroom = gain == top_gain; /* No step follows the last. */
    for (size_t i = 0; i < count; i++) {
        const uint32_t whole = (levels[i] + (levels[i] < small ? HALF_STEP : 16)) >> 16;
        const uint32_t least = whole - (whole * inverse >> 16);
        const uint32_t nearest = ((levels[i] >> 8) * ratio + (1U << 23)) >> 24;
        const uint32_t capped = nearest < whole + headroom ? nearest : whole + headroom;
        pwm[glim_pwm_index(slots, i)] = (uint8_t)(capped > least ? capped : least);
    }
}

/* Returns the sum of the bytes. */
GLIM_VECTOR static uint32_t round_levels(const uint32_t *restrict levels, size_t count,
                                         uint8_t *restrict pwm, const uint8_t *slots) {
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t byte = glim_nearest_step(levels[i]);
        pwm[glim_pwm_index(slots, i)] = (uint8_t)byte;
        sum += byte;
    }
    return sum;
}

uint8_t glim_quantise(const uint32_t *levels, size_t count, uint8_t top_gain, uint32_t brightness,
                      glim_pwm_bytes pwm) {
    const uint32_t wanted = top_gain * brightness;
    if (top_gain >= GLIM_FINE_GAIN || brightness == GLIM_FULL) {
        round_levels(levels, count, pwm.bytes, pwm.slots);
        return (uint8_t)((wanted + GLIM_FULL / 2) / GLIM_FULL);
    }
    const uint32_t gain = wanted ? (wanted + GLIM_FULL - 1) / GLIM_FULL : 1;
    _Static_assert(GLIM_FULL == 32 * 255, "65536 / GLIM_FULL is written as 2048 / 255");
    make_up(levels, count, top_gain, gain, wanted * 2048 / (gain * 255), pwm.bytes, pwm.slots);
    return (uint8_t)gain;
}

GLIM_VECTOR uint32_t glim_quantise_to(const uint32_t *restrict levels, size_t count, uint32_t peak,
                                      uint32_t top, glim_pwm_bytes pwm) {
    if (peak == 255 * GLIM_PWM_STEP && top == peak) {
        return round_levels(levels, count, pwm.bytes, pwm.slots);
    }
    uint8_t *restrict bytes = pwm.bytes;
    unsigned shift = 0;
    while (peak >> shift > 0xffff) {
        shift++;
    }
    const uint32_t factor = peak ? (top << 8) / (peak >> shift) : 0;
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t level = levels[i] < peak ? levels[i] : peak;
        const uint32_t byte = ((level >> shift) * factor + (1U << 23)) >> 24;
        bytes[glim_pwm_index(pwm.slots, i)] = (uint8_t)byte;
        sum += byte;
    }
    return sum;
}
