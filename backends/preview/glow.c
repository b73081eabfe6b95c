#include "backends/preview/glow.h"

#include <stdlib.h>

#define USUAL_SIDE_PX 640 /* The longer side of a picture, unless that makes its LEDs... */
#define MAX_PITCH_PX 26   /* ...larger than this... */
#define MIN_PITCH_PX 4    /* ...or smaller than this. */
#define MIN_SIDE_PX 128
#define MAX_SIDE_PX 4096

/* In pitches. A halo ends at the neighbour's centre, so every LED shows its own colour there. */
#define MARGIN 0.9
#define BODY_RADIUS 0.33f
#define HALO_RADIUS 1.0f

/* In linear light. */
#define HALO_LIGHT 0.20f
#define CORE_LIGHT 0.07f
#define UNLIT_LIGHT 0.007f
static const float panel_light[3] = {0.0024f, 0.0024f, 0.0033f};

static double choose_pitch(const glim_placement *placement, unsigned width_px) {
    const double longer = fmax(placement->width, placement->height) + 2 * MARGIN;
    double pitch = width_px / (placement->width + 2 * MARGIN);
    if (width_px == 0) {
        pitch = fmin(fmax(USUAL_SIDE_PX / longer, MIN_PITCH_PX), MAX_PITCH_PX);
        pitch = fmax(pitch, MIN_SIDE_PX / longer);
    }
    pitch = fmin(pitch, MAX_SIDE_PX / longer);
    return pitch >= 1 ? floor(pitch) : pitch; /* Whole pixels keep a grid even. */
}

/* LEDs too small to have a shape fill their squares, and share a pixel if they must. */
static void shape_square(glim_glow *glow, float pitch_px) {
    for (int i = 0; i < glow->sprite_px * glow->sprite_px; i++) {
        glow->halo[i] = glim_min(pitch_px * pitch_px, 1);
    }
}

static void shape_disc(glim_glow *glow, float pitch_px, bool flat) {
    const float centre = (float)(glow->sprite_px - 1) / 2;
    const float body_px = BODY_RADIUS * pitch_px;
    for (int y = 0, i = 0; y < glow->sprite_px; y++) {
        for (int x = 0; x < glow->sprite_px; x++, i++) {
            const float distance = hypotf((float)x - centre, (float)y - centre);
            const float body = glim_unit(body_px + 0.5f - distance);
            const float near =
                glim_unit((HALO_RADIUS - distance / pitch_px) / (HALO_RADIUS - BODY_RADIUS));
            const float inner = flat ? 1 : 1 - glim_smoothstep(0.25f, 1, distance / body_px);
            glow->body[i] = UNLIT_LIGHT * body;
            glow->halo[i] =
                glim_mix(HALO_LIGHT * near * near * near * near, 0.8f + 0.2f * inner, body * body);
            glow->core[i] = flat ? 0 : CORE_LIGHT * inner * inner;
        }
    }
}

static size_t plane_width(const glim_glow *glow) {
    return (size_t)glow->width + 2 * (size_t)glow->sprite_px;
}

static size_t plane_size(const glim_glow *glow) {
    return plane_width(glow) * ((size_t)glow->height + 2 * (size_t)glow->sprite_px);
}

glim_glow *glim_glow_create(const glim_board *board, unsigned width_px, bool flat) {
    glim_glow *glow = calloc(1, sizeof *glow);
    if (!glow) {
        return NULL;
    }
    const glim_placement placement = glim_placement_of(board);
    const double pitch_px = choose_pitch(&placement, width_px);
    const bool round = pitch_px >= MIN_PITCH_PX;
    const int span_x = (int)lround(placement.width * pitch_px);
    const int span_y = (int)lround(placement.height * pitch_px);
    const int margins = (int)fmax(2 * MARGIN * pitch_px, 1);
    glow->led_count = board->led_count;
    glow->width = width_px ? (int)width_px : span_x + margins;
    glow->height = span_y + margins;
    glow->sprite_px = round ? 2 * (int)pitch_px - 1 : (int)fmax(pitch_px, 1);

    const size_t sprite_size = (size_t)glow->sprite_px * (size_t)glow->sprite_px;
    glow->rgb = calloc((size_t)glow->width * (size_t)glow->height, 3);
    glow->corners = calloc(board->led_count + 1, sizeof *glow->corners);
    glow->body = calloc(3 * sprite_size, sizeof(float));
    glow->plane = calloc(plane_size(glow), sizeof(float));
    if (!glow->rgb || !glow->corners || !glow->body || !glow->plane) {
        glim_glow_destroy(glow);
        return NULL;
    }
    glow->halo = glow->body + sprite_size;
    glow->core = glow->halo + sprite_size;
    if (round) {
        shape_disc(glow, (float)pitch_px, flat);
    } else {
        shape_square(glow, (float)pitch_px);
    }

    const int inset = glow->sprite_px - glow->sprite_px / 2;
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_pixel at = glim_placement_pixel(&placement, &board->leds[i], pitch_px);
        glow->corners[i] = (glim_pixel){at.x + (glow->width - span_x) / 2 + inset,
                                        at.y + (glow->height - span_y) / 2 + inset};
    }
    glim_srgb_init(&glow->srgb);
    return glow;
}

void glim_glow_destroy(glim_glow *glow) {
    if (glow) {
        free(glow->rgb);
        free(glow->corners);
        free(glow->body);
        free(glow->plane);
        free(glow);
    }
}

/* `unlit`, `light` and `heat` weigh the sprite's three parts. */
GLIM_VECTOR static void stamp(const glim_glow *glow, float *restrict row, float unlit, float light,
                              float heat) {
    const size_t size = (size_t)glow->sprite_px;
    const size_t stride = plane_width(glow);
    const float *restrict body = glow->body;
    const float *restrict halo = glow->halo;
    const float *restrict core = glow->core;
    for (size_t start = 0; start < size * size; start += size, row += stride) {
        for (size_t x = 0; x < size; x++) {
            row[x] += unlit * body[start + x] + light * halo[start + x] + heat * core[start + x];
        }
    }
}

static void paint_channel(glim_glow *glow, const float *light, size_t channel) {
    float *plane = glow->plane;
    const size_t size = plane_size(glow);
    for (size_t i = 0; i < size; i++) {
        plane[i] = panel_light[channel];
    }
    for (size_t i = 0; i < glow->led_count; i++, light += 3) {
        const float peak = glim_unit(glim_max(light[0], glim_max(light[1], light[2])));
        const glim_pixel at = glow->corners[i];
        stamp(glow, plane + (size_t)at.y * plane_width(glow) + (size_t)at.x,
              glim_unit(1 - peak / (4 * UNLIT_LIGHT)), glim_unit(light[channel]), peak * peak);
    }
    uint8_t *out = glow->rgb + channel;
    const size_t margin = (size_t)glow->sprite_px;
    const int width = glow->width;
    for (size_t y = 0; y < (size_t)glow->height; y++) {
        const float *row = plane + (y + margin) * plane_width(glow) + margin;
        for (int x = 0; x < width; x++, out += 3) {
            *out = glim_srgb_byte(&glow->srgb, row[x]);
        }
    }
}

void glim_glow_paint(glim_glow *glow, const float *light) {
    for (size_t channel = 0; channel < 3; channel++) {
        paint_channel(glow, light, channel);
    }
}
