/* Hands a fading picture to the global current register.
 *
 * When a whole picture fades, one write of the gain does the work of every PWM byte. That is found
 * from the levels alone, and used only while each dot stays within one PWM step of white. */
#include "engine/core/maths.h"
#include "engine/output/state.h"

/* Below this brightness, the gain has too few steps left for a smooth fade. */
#define LEAST_TO_FOLLOW (GLIM_FULL / 4)

/* From this top gain on, a picture with all 255 PWM steps can take any height. */
#define GAIN_TO_STRETCH 200

/* A picture that comes out of the dark at no more than this is taken for the start of a fade. */
#define DAWN (16 * GLIM_PWM_STEP)

#define VISIBLE (GLIM_PWM_STEP / 2)

/* Also tells whether every level is a whole number of steps. */
GLIM_VECTOR static glim_outline outline_of(const uint32_t *levels, uint32_t count, bool *whole) {
    glim_outline outline = {0};
    uint32_t fractions = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t half = levels[i] >> 1; /* 351 of them fit in 32 bits. */
        outline.peak = levels[i] > outline.peak ? levels[i] : outline.peak;
        outline.sum += half;
        outline.sample += (i * 0x9e37U & 0x8000U) ? half : 0;
        fractions |= (levels[i] + 8) & 0xfff0U;
    }
    *whole = fractions == 0;
    return outline;
}

/* The factor by which the picture changed, or -1 if its parts went different ways. */
static float factor_between(glim_outline before, glim_outline now, float count) {
    const float factor = (float)now.sum / (float)(before.sum | 1);
    const float slack = glim_abs(factor - 1) / 16 + 2e-4f + count / (float)(now.sum | 1);
    const float peak = (float)before.peak;
    const float sample = (float)before.sample;
    const bool alike = glim_abs((float)now.peak - factor * peak) <= slack * peak + 2 &&
                       glim_abs((float)now.sample - factor * sample) <= slack * sample + count;
    return alike ? factor : -1;
}

typedef struct attempt {
    glim_output_chip *chip;
    uint32_t brightness;
    uint32_t peak_drive;
    uint32_t tolerance; /* Like a drive: pwm * gain, with 16 bits of fraction. */
    size_t mendable;    /* How many dots may be given new PWM bytes. */
} attempt;

static uint32_t distance(uint32_t a, uint32_t b) { return a > b ? a - b : b - a; }

/* Takes the gain that suits the chip's PWM bytes, if few enough of them then need mending. */
static bool keep_pwm(const attempt *fit) {
    glim_output_chip *chip = fit->chip;
    uint32_t highest = 1;
    for (size_t i = 0; i < chip->count; i++) {
        highest = chip->pwm[i] > highest ? chip->pwm[i] : highest;
    }
    const uint32_t gain = (fit->peak_drive / highest + 0x8000) >> 16;
    if (gain > chip->top_gain) {
        return false;
    }
    size_t mended = 0;
    for (size_t i = 0; i < chip->count; i++) {
        const uint32_t drive = glim_drive_of(chip->levels[i], chip->top_gain, fit->brightness);
        if (distance(drive, chip->pwm[i] * gain << 16) > fit->tolerance) {
            if (++mended > fit->mendable || gain == 0) {
                return false;
            }
            const uint32_t nearest = (drive / gain + 0x8000) >> 16;
            chip->pwm[i] = (uint8_t)(nearest < 255 ? nearest : 255);
        }
    }
    chip->gain = (uint8_t)gain;
    return true;
}

/* A change of gain and PWM together shows as a short dip, so a lowered gain stays while it can. */
static bool keep_gain(const attempt *fit) {
    glim_output_chip *chip = fit->chip;
    if (chip->gain == 0 || fit->peak_drive / chip->gain > 255 * GLIM_PWM_STEP) {
        return false;
    }
    glim_quantise_to(chip->levels, chip->count, chip->outline.peak, fit->peak_drive / chip->gain,
                     glim_pwm_of(chip));
    return true;
}

/* One PWM step of white as a drive, less the levels' own errors. It is smallest on the dot with the
 * highest scaling, and well below the top gain if that scaling was rounded far up. */
static uint32_t tolerance_of(const glim_output_chip *chip) {
    const glim_chip_facts *facts = glim_chip_facts_of(chip->driver->chip->type);
    float white = glim_current_of(chip->driver->chip) * (float)facts->gain_max;
    if (glim_is_scaled(chip)) {
        uint8_t highest = 1;
        for (size_t i = 0; i < chip->count; i++) {
            highest = chip->scalings[i] > highest ? chip->scalings[i] : highest;
        }
        white *= (float)facts->scaling_max / (float)highest;
    }
    return (uint32_t)glim_min(white, (float)chip->top_gain - 1) * (GLIM_PWM_STEP / 32 * 31);
}

static bool follow(glim_output_chip *chip, uint32_t brightness, glim_outline before, bool exact) {
    const glim_outline now = chip->outline;
    const float factor = factor_between(before, now, chip->count);
    const bool fades = factor >= 0 && glim_abs(factor - 1) > 4e-4f;
    const bool was_dark = before.peak < VISIBLE;
    const glim_outline brighter = now.peak > before.peak ? now : before;
    const bool worthwhile = brighter.peak >= VISIBLE && brighter.sum / 3 >= brighter.peak;
    const bool starts = !exact && worthwhile && (was_dark ? now.peak < DAWN : fades);
    if (!chip->following && !starts) {
        return false;
    }
    /* A fade meets whole levels by chance. They are made exact only if it stops on them. */
    chip->provisional = exact && fades && !was_dark;
    exact &= !chip->provisional;
    const bool stretches = chip->top_gain >= GAIN_TO_STRETCH && !exact;
    const uint32_t tolerance = exact ? 1024 : tolerance_of(chip);
    const attempt fit = {chip, brightness, glim_drive_of(now.peak, chip->top_gain, brightness),
                         tolerance, stretches ? chip->count / 8U : 0};
    if (chip->following && factor < 0 && !was_dark && now.peak >= VISIBLE) {
        return !exact && keep_gain(&fit);
    }
    if ((chip->following || !was_dark) && keep_pwm(&fit)) {
        return true;
    }
    if (!stretches || now.peak < VISIBLE || (was_dark && now.peak >= DAWN)) {
        return false;
    }
    glim_quantise_to(chip->levels, chip->count, now.peak, 255 * GLIM_PWM_STEP, glim_pwm_of(chip));
    return keep_pwm(&fit);
}

static void plan(glim_output_chip *chip, uint32_t brightness) {
    const glim_outline before = chip->outline;
    bool whole = false;
    chip->outline = outline_of(chip->levels, chip->count, &whole);
    /* At full current, 8-bit input arrives exactly. */
    const bool exact = whole && brightness == GLIM_FULL && chip->driver->chip->current >= 1;
    const bool may_follow = chip->seen && chip->top_gain > 1 && brightness >= LEAST_TO_FOLLOW;
    chip->seen = true;
    chip->provisional = false;
    if (may_follow && follow(chip, brightness, before, exact)) {
        chip->following = true;
    } else {
        glim_plan_plainly(chip, brightness);
    }
}

const glim_offload glim_offload_gain = {plan};
