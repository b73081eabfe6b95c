/* Each operation of glim/shader.h, as a formula in doubles and as one in floats. */
#include "engine/shader/op.h"

#include "effects/palette.h"
#include "engine/core/effect.h"
#include "engine/core/maths.h"
#include "engine/core/names.h"
#include "engine/shader/precise.h"

#define INFINITE __builtin_inff()
#define LN2 0.693147181f

/* Runs a statement for each LED `at`, with its arguments in a, b and c. The inner loop becomes
 * straight vector code, provided that it is not unrolled first. */
#ifdef __clang__
#define LANES_ARE_INDEPENDENT _Pragma("nounroll")
#else
#define LANES_ARE_INDEPENDENT _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#endif

#define FOR_EACH_LED(statement)                                                                    \
    glim_floats at = *many;                                                                        \
    const float *const end = at.to[0] + at.count;                                                  \
    do {                                                                                           \
        LANES_ARE_INDEPENDENT                                                                      \
        for (size_t lane = 0; lane < GLIM_CHUNK; lane++) {                                         \
            __attribute__((unused)) const float a = at.from[0][lane];                              \
            __attribute__((unused)) const float b = at.from[1][lane];                              \
            __attribute__((unused)) const float c = at.from[2][lane];                              \
            statement;                                                                             \
        }                                                                                          \
        next_chunk(&at);                                                                           \
    } while (at.to[0] != end)

static inline __attribute__((always_inline)) void next_chunk(glim_floats *at) {
    at->from[0] += at->stride[0];
    at->from[1] += at->stride[1];
    at->from[2] += at->stride[2];
    at->to[0] += GLIM_CHUNK;
    at->to[1] += GLIM_CHUNK;
    at->to[2] += GLIM_CHUNK;
}

/* The same where b and c are nearly always numbers, which then stay in an FPU's registers. */
#if GLIM_SMALL_FPU
#define FOR_EACH_LED_MOSTLY_BY_A(statement)                                                        \
    if (many->stride[0] && !(many->stride[1] | many->stride[2])) {                                 \
        const float *from = many->from[0], b = *many->from[1], c = *many->from[2];                 \
        glim_floats at = {{many->to[0]}};                                                          \
        const float *const end = from + many->count;                                               \
        enum { lane };                                                                             \
        do {                                                                                       \
            const float a = *from++;                                                               \
            statement;                                                                             \
            at.to[0]++;                                                                            \
        } while (from != end);                                                                     \
        return;                                                                                    \
    }                                                                                              \
    FOR_EACH_LED(statement)
#else
#define FOR_EACH_LED_MOSTLY_BY_A FOR_EACH_LED
#endif

#define ANY_OP(name, in_doubles, in_floats, heavy, each_led)                                       \
    static void name##_doubles(glim_doubles *one) {                                                \
        __attribute__((unused)) const double a = one->from[0];                                     \
        __attribute__((unused)) const double b = one->from[1];                                     \
        __attribute__((unused)) const double c = one->from[2];                                     \
        one->to[0] = (in_doubles);                                                                 \
    }                                                                                              \
    GLIM_VECTOR static void name##_floats(const glim_floats *many) {                               \
        each_led(at.to[0][lane] = (in_floats));                                                    \
    }                                                                                              \
    const glim_op glim_op_##name = {name##_doubles, name##_floats, heavy}

#define OP(name, in_doubles, in_floats) ANY_OP(name, in_doubles, in_floats, false, FOR_EACH_LED)
#define PLAIN_OP(name, formula) OP(name, formula, formula)

/* Its formula in doubles is long, and few programs need that one. */
#define HEAVY_OP(name, in_doubles, in_floats)                                                      \
    ANY_OP(name, is_precise() ? (in_doubles) : 0, in_floats, true, FOR_EACH_LED)

GLIM_FOLDED bool is_precise(void) { return glim_has(GLIM_FEATURE_PRECISE_MATHS); }

/* The shared functions leave out infinities, zeros and NaN. A shader must meet them as Lua does. */

GLIM_INLINE float any_log2(float x) {
    const float unusual = x == 0 ? -INFINITE : x < 0 ? __builtin_nanf("") : x;
    return x > 0 && x < INFINITE ? glim_log2(x) : unusual;
}

GLIM_INLINE float any_exp2(float x) {
    const float unusual = x < 0 ? 0 : x * INFINITE;
    return glim_abs(x) < 126 ? glim_exp2(x) : unusual;
}

GLIM_INLINE float any_pow(float x, float exponent) {
    const float oddness = glim_abs(glim_off_whole(exponent * 0.5f));
    const float negative = oddness == 0 ? 1 : oddness == 0.5f ? -1 : __builtin_nanf("");
    const float power = any_exp2(exponent * any_log2(glim_abs(x))) * (x < 0 ? negative : 1);
    return exponent == 0 ? 1 : power;
}

GLIM_INLINE float any_sqrt(float x) { return x >= 0 ? glim_sqrt(x) : __builtin_nanf(""); }

GLIM_INLINE float any_atan(float y, float x) {
    const float angle = __builtin_copysignf(glim_atan2_turns(y, x) * GLIM_TAU, y);
    return __builtin_isunordered(x, y) ? x + y : angle;
}

PLAIN_OP(copy, a);
PLAIN_OP(add, a + b);
PLAIN_OP(subtract, a - b);
PLAIN_OP(multiply, (a * b));
ANY_OP(multiply_add, (a * b) + c, (a * b) + c, false, FOR_EACH_LED_MOSTLY_BY_A);
PLAIN_OP(divide, a / b);
PLAIN_OP(min, b < a ? b : a);
PLAIN_OP(max, b > a ? b : a);
PLAIN_OP(mix, a + (b - a) * c);
PLAIN_OP(less, a < b ? 1 : 0);
PLAIN_OP(at_most, a <= b ? 1 : 0);
PLAIN_OP(equal, a == b ? 1 : 0);
PLAIN_OP(choose, a != 0 ? b : c);

HEAVY_OP(modulo, glim_precise_modulo(a, b), a - glim_floor(a / b) * b);
OP(floor, glim_precise_floor(a), glim_floor(a));
OP(fract, a - glim_precise_floor(a), glim_fract(a));
OP(abs, __builtin_fabs(a), glim_abs(a));
OP(clamp, glim_precise_clamp(a, b, c), glim_clamp(a, b, c));
OP(smoothstep, glim_precise_smoothstep(a, b, c), glim_smoothstep(a, b, c));
HEAVY_OP(sqrt, glim_precise_sqrt(a), any_sqrt(a));
HEAVY_OP(pow, glim_precise_pow(a, b), any_pow(a, b));
HEAVY_OP(exp, glim_precise_exp(a), any_exp2(a *(1 / LN2)));
HEAVY_OP(log, glim_precise_log(a), any_log2(a) * LN2);
HEAVY_OP(sin, glim_precise_sin(a, 0), glim_sin_turns(a *(1 / GLIM_TAU)));
HEAVY_OP(cos, glim_precise_sin(a, 0.25), glim_cos_turns(a *(1 / GLIM_TAU)));
ANY_OP(wave, is_precise() ? glim_precise_sin(0, (a * b) + c + 0.25) : 0,
       glim_cos_turns((a * b) + c), true, FOR_EACH_LED_MOSTLY_BY_A);
HEAVY_OP(atan, glim_precise_atan(a, b), any_atan(a, b));
HEAVY_OP(noise, glim_precise_noise(one->from), glim_noise(a, b, c));

static inline __attribute__((always_inline)) void put_color(const glim_floats *at, size_t lane,
                                                            glim_color color) {
    at->to[0][lane] = color.r;
    at->to[1][lane] = color.g;
    at->to[2][lane] = color.b;
}

static void hsv_doubles(glim_doubles *one) {
    if (is_precise()) {
        glim_precise_hsv(one->from, one->to);
    }
}

GLIM_INLINE bool is_one(const glim_floats *many, int argument) {
    return many->stride[argument] == 0 && *many->from[argument] == 1;
}

GLIM_VECTOR static void hsv_floats(const glim_floats *many) {
    if (GLIM_CHUNK > 1 && is_one(many, 1) && is_one(many, 2)) {
        FOR_EACH_LED(put_color(&at, lane, glim_hue(a)));
    } else {
        FOR_EACH_LED(put_color(&at, lane, glim_hsv(a, b, c)));
    }
}

const glim_op glim_op_hsv = {hsv_doubles, hsv_floats, true};

static void palette_doubles(glim_doubles *one) {
    if (is_precise()) {
        glim_precise_palette(one->step->palette, one->from[0], one->to);
    }
}

GLIM_VECTOR static void palette_floats(const glim_floats *many) {
    const glim_palette palette = *many->palette;
    FOR_EACH_LED(put_color(&at, lane, glim_palette_at(&palette, a)));
}

const glim_op glim_op_palette = {palette_doubles, palette_floats, true};

static void read_time(glim_doubles *one) {
    one->to[0] = one->now->time;
    one->now->until = one->now->time;
}

static glim_value signal_of(const glim_doubles *one) {
    return glim_signal_read(one->step->signal, one->now);
}

static void read_number(glim_doubles *one) { one->to[0] = (double)signal_of(one).number; }

static void read_word(glim_doubles *one) {
    one->to[0] = glim_name_find(one->step->words, signal_of(one).text);
}

static void read_color(glim_doubles *one) {
    const glim_color color = signal_of(one).color;
    one->to[0] = (double)color.r;
    one->to[1] = (double)color.g;
    one->to[2] = (double)color.b;
}

const glim_op glim_op_time = {read_time};
const glim_op glim_op_number = {read_number};
const glim_op glim_op_word = {read_word};
const glim_op glim_op_color = {read_color};
