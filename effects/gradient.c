/* Turns a gradient's stops into evenly spaced colours. */
#include "effects/palette.h"

const char *const glim_mixing_names[] = {"srgb", "oklab", NULL};

/* The sRGB transfer function of IEC 61966-2-1, and its inverse. */
static float light_of(float value) {
    return value <= 0.04045f ? value / 12.92f : glim_pow((value + 0.055f) / 1.055f, 2.4f);
}

static float value_of(float light) {
    return glim_unit(light <= 0.0031308f ? light * 12.92f
                                         : 1.055f * glim_pow(light, 1 / 2.4f) - 0.055f);
}

/* Oklab is a linear map of the cube roots of these cone responses, so mixing the roots is mixing in
 * Oklab, and its second matrix is not needed. */
static glim_color cone_roots_of(glim_color color) {
    const float r = light_of(color.r);
    const float g = light_of(color.g);
    const float b = light_of(color.b);
    return (glim_color){
        glim_pow(0.4122214708f * r + 0.5363325363f * g + 0.0514459929f * b, 1 / 3.0f),
        glim_pow(0.2119034982f * r + 0.6806995451f * g + 0.1073969566f * b, 1 / 3.0f),
        glim_pow(0.0883024619f * r + 0.2817188376f * g + 0.6299787005f * b, 1 / 3.0f)};
}

static glim_color color_of(glim_color roots) {
    const float l = roots.r * roots.r * roots.r;
    const float m = roots.g * roots.g * roots.g;
    const float s = roots.b * roots.b * roots.b;
    return (glim_color){value_of(4.0767416621f * l - 3.3077115913f * m + 0.2309699292f * s),
                        value_of(-1.2684380046f * l + 2.6097574011f * m - 0.3413193965f * s),
                        value_of(-0.0041960863f * l - 0.7034186147f * m + 1.7076147010f * s)};
}

static glim_color between(const glim_stop *from, const glim_stop *to, float position,
                          glim_mixing mixing) {
    if (position <= from->position) {
        return from->color;
    }
    const float share = (position - from->position) / (to->position - from->position);
    if (mixing == GLIM_MIXING_SRGB) {
        return glim_mix_colors(from->color, to->color, share);
    }
    return color_of(glim_mix_colors(cone_roots_of(from->color), cone_roots_of(to->color), share));
}

/* Whether each stop has one of `steps` + 1 evenly spaced places to itself. */
static bool fits(const glim_gradient *gradient, size_t steps) {
    float previous = -1;
    for (size_t i = 0; i < gradient->stop_count; i++) {
        const float place = gradient->stops[i].position * (float)steps;
        const float nearest = glim_floor(place + 0.5f);
        if (glim_abs(place - nearest) > 1e-4f || nearest == previous) {
            return false;
        }
        previous = nearest;
    }
    return true;
}

uint16_t glim_gradient_size(const glim_gradient *gradient) {
    /* A straight line in Oklab is a curve in sRGB, which takes short steps to follow. */
    const size_t least = gradient->mixing == GLIM_MIXING_OKLAB ? 64 : 1;
    for (size_t steps = least; steps < GLIM_GRADIENT_MAX_COLORS - 1; steps++) {
        if (fits(gradient, steps)) {
            return (uint16_t)(steps + 1);
        }
    }
    return GLIM_GRADIENT_MAX_COLORS;
}

glim_palette glim_gradient_bake(const glim_gradient *gradient, glim_color *colors) {
    const uint16_t count = glim_gradient_size(gradient);
    const glim_stop *stop = gradient->stops;
    const glim_stop *last = stop + gradient->stop_count - 1;
    for (uint16_t i = 0; i < count; i++) {
        const float position = (float)i / (float)(count - 1);
        while (stop < last && stop[1].position <= position) {
            stop++;
        }
        colors[i] = stop < last ? between(stop, stop + 1, position, gradient->mixing) : stop->color;
    }
    return (glim_palette){colors, count};
}
