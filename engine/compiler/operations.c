#include "engine/compiler/operations.h"

#include "engine/shader/op.h"

#include <math.h>
#include <string.h>

#define OP(name) &glim_op_##name, "glim_op_" #name

const glim_operation glim_operations[GLIM_CODE_COUNT] = {
    [GLIM_CODE_PART] = {.arity = 1},
    [GLIM_CODE_TIME] = {OP(time), 0, 1},
    [GLIM_CODE_NUMBER] = {OP(number), 0, 1},
    [GLIM_CODE_COLOR] = {OP(color), 0, 3},
    [GLIM_CODE_WORD] = {OP(word), 0, 1},
    [GLIM_CODE_COPY] = {OP(copy), 1, 1},
    [GLIM_CODE_ADD] = {OP(add), 2, 1},
    [GLIM_CODE_SUBTRACT] = {OP(subtract), 2, 1},
    [GLIM_CODE_MULTIPLY] = {OP(multiply), 2, 1},
    [GLIM_CODE_MULTIPLY_ADD] = {OP(multiply_add), 3, 1},
    [GLIM_CODE_DIVIDE] = {OP(divide), 2, 1},
    [GLIM_CODE_MODULO] = {OP(modulo), 2, 1},
    [GLIM_CODE_FLOOR] = {OP(floor), 1, 1},
    [GLIM_CODE_FRACT] = {OP(fract), 1, 1},
    [GLIM_CODE_ABS] = {OP(abs), 1, 1},
    [GLIM_CODE_MIN] = {OP(min), 2, 1},
    [GLIM_CODE_MAX] = {OP(max), 2, 1},
    [GLIM_CODE_CLAMP] = {OP(clamp), 3, 1},
    [GLIM_CODE_MIX] = {OP(mix), 3, 1},
    [GLIM_CODE_SMOOTHSTEP] = {OP(smoothstep), 3, 1},
    [GLIM_CODE_LESS] = {OP(less), 2, 1},
    [GLIM_CODE_AT_MOST] = {OP(at_most), 2, 1},
    [GLIM_CODE_EQUAL] = {OP(equal), 2, 1},
    [GLIM_CODE_CHOOSE] = {OP(choose), 3, 1},
    [GLIM_CODE_SQRT] = {OP(sqrt), 1, 1},
    [GLIM_CODE_POW] = {OP(pow), 2, 1},
    [GLIM_CODE_EXP] = {OP(exp), 1, 1},
    [GLIM_CODE_LOG] = {OP(log), 1, 1},
    [GLIM_CODE_SIN] = {OP(sin), 1, 1},
    [GLIM_CODE_COS] = {OP(cos), 1, 1},
    [GLIM_CODE_WAVE] = {OP(wave), 3, 1},
    [GLIM_CODE_ATAN] = {OP(atan), 2, 1},
    [GLIM_CODE_NOISE] = {OP(noise), 3, 1},
    [GLIM_CODE_HSV] = {OP(hsv), 3, 3},
    [GLIM_CODE_PALETTE] = {OP(palette), 1, 3},
};

static double through_libm(glim_code code, double a, double b) {
    switch (code) {
    case GLIM_CODE_MODULO: {
        const double rest = fmod(a, b);
        return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
    }
    case GLIM_CODE_POW:
        return pow(a, b);
    case GLIM_CODE_EXP:
        return exp(a);
    case GLIM_CODE_LOG:
        return log(a);
    case GLIM_CODE_SIN:
        return sin(a);
    case GLIM_CODE_COS:
        return cos(a);
    default:
        return atan2(a, b);
    }
}

void glim_compute(glim_code code, const double from[3], const glim_palette *palette, double to[3]) {
    if (code == GLIM_CODE_MODULO || code == GLIM_CODE_ATAN ||
        (code >= GLIM_CODE_POW && code <= GLIM_CODE_COS)) {
        to[0] = through_libm(code, from[0], from[1]);
        return;
    }
    glim_doubles one = {{from[0], from[1], from[2]}, .step = &(glim_step){.palette = palette}};
    glim_operations[code].op->doubles(&one);
    memcpy(to, one.to, sizeof one.to);
}
