/* Functions of doubles that need no libm, and come within a few units in the last place of it.
 * They serve terms of time, and the few terms of an LED for which a float is too coarse. */
#ifndef GLIM_SHADER_PRECISE_H
#define GLIM_SHADER_PRECISE_H

#include "glim/color.h"

#define GLIM_PI 3.14159265358979323846

static inline double glim_precise_clamp(double x, double low, double high) {
    const double raised = x > low ? x : low;
    return raised < high ? raised : high;
}

static inline double glim_precise_smoothstep(double low, double high, double x) {
    const double share = glim_precise_clamp((x - low) / (high - low), 0, 1);
    return share * share * (3 - 2 * share);
}

double glim_precise_floor(double x);

/* Exact, with the sign of b, as Lua's % is. */
double glim_precise_modulo(double a, double b);

/* sin(radians + 2 pi turns), within 1e-15 for up to 1e15 radians. */
double glim_precise_sin(double radians, double turns);

double glim_precise_sqrt(double x);
double glim_precise_exp(double x);
double glim_precise_log(double x);
double glim_precise_pow(double x, double exponent);
double glim_precise_atan(double y, double x);

/* These three give the pictures of glim_noise, glim_hsv and glim_palette_at. */
double glim_precise_noise(const double point[3]);
void glim_precise_hsv(const double hsv[3], double rgb[3]);
void glim_precise_palette(const glim_palette *palette, double position, double rgb[3]);

#endif
