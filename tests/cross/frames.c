/* Prints a checksum of the frames of each effect, blend mode and shader operation, and of their
 * calibrated bytes. Every build, on every processor, must print the same. */
#include "effects/catalog.h"
#include "engine/core/names.h"
#include "glim/effects.h"
#include "glim/output.h"
#include "glim/shader.h"

#include <stdio.h>
#include <stdlib.h>

enum { COLUMNS = 37, ROWS = 19, LEDS = COLUMNS * ROWS }; /* No multiple of a vector's length. */

static glim_led leds[LEDS];
static const glim_board board = {.leds = leds, .led_count = LEDS};

/* FNV-1a */
static uint32_t add_bytes(uint32_t sum, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        sum = (sum ^ ((const uint8_t *)bytes)[i]) * 16777619u;
    }
    return sum;
}

static void print_sums(const char *kind, const char *name, const glim_layer *layers, size_t count) {
    static const double times[] = {0, 0.5, 1.234, 7.7, 34560000.123};
    static uint8_t bytes[3 * LEDS];
    const glim_compositor_config config = {&board, &(glim_show){layers, count}};
    const size_t size = glim_compositor_size(&config);
    void *memory = malloc(size);
    glim_compositor *compositor;
    if (glim_compositor_init(&compositor, &config, memory, size) != GLIM_OK) {
        fprintf(stderr, "%s %s cannot be drawn\n", kind, name);
        exit(1);
    }
    uint32_t floats = 0;
    uint32_t calibrated = 0;
    for (size_t i = 0; i < GLIM_COUNT(times); i++) {
        glim_compositor_key(compositor, 300 + i, true);
        const glim_frame *frame = glim_compositor_draw(compositor, times[i]);
        floats = add_bytes(floats, frame->r, LEDS * sizeof(float));
        floats = add_bytes(floats, frame->g, LEDS * sizeof(float));
        floats = add_bytes(floats, frame->b, LEDS * sizeof(float));
        glim_calibrate_bytes(&board, frame, 0.8f, bytes);
        calibrated = add_bytes(calibrated, bytes, sizeof bytes);
    }
    printf("%s %s: %08lx %08lx\n", kind, name, (unsigned long)floats, (unsigned long)calibrated);
    free(memory);
}

/* Red is fract(op(7 x - 3.3, 5 y - 2, x + fract(t))). Green is the same in doubles. */
static void print_op(const char *name, const glim_op *op) {
    static const double constants[] = {7, -3.3, 5, -2};
    static const glim_step frame[] = {{&glim_op_time, {GLIM_NUMBER(4)}},
                                      {&glim_op_fract, {GLIM_NUMBER(5)}, {GLIM_NUMBER(4)}}};
    static const glim_step place[] = {
        {&glim_op_multiply_add, {GLIM_KEPT(0)}, {GLIM_X, GLIM_NUMBER(0), GLIM_NUMBER(1)}},
        {&glim_op_multiply_add, {GLIM_KEPT(1)}, {GLIM_Y, GLIM_NUMBER(2), GLIM_NUMBER(3)}}};
    const glim_step pixel[] = {{&glim_op_add, {GLIM_PLANE(0)}, {GLIM_X, GLIM_NUMBER(5)}},
                               {op,
                                {GLIM_WIDE_PLANE(2)},
                                {GLIM_KEPT(0), GLIM_KEPT(1), GLIM_PLANE(0)},
                                .palette = &glim_palette_fire},
                               {op,
                                {GLIM_PLANE(1), GLIM_GREEN, GLIM_BLUE},
                                {GLIM_KEPT(0), GLIM_KEPT(1), GLIM_PLANE(0)},
                                .palette = &glim_palette_fire},
                               {&glim_op_fract, {GLIM_RED}, {GLIM_PLANE(1)}},
                               {&glim_op_fract, {GLIM_GREEN}, {GLIM_WIDE_PLANE(2)}},
                               {&glim_op_copy, {GLIM_BLUE}, {GLIM_PLANE(1)}}};
    const glim_shader shader = {{frame, GLIM_COUNT(frame)},
                                {place, GLIM_COUNT(place)},
                                {pixel, GLIM_COUNT(pixel)},
                                constants,
                                .constant_count = GLIM_COUNT(constants),
                                .number_count = 6,
                                .plane_count = 4,
                                .kept_count = 2};
    print_sums("operation", name, &(glim_layer){&glim_effect_shader, .data = &shader}, 1);
}

#define OP(name)                                                                                   \
    { #name, &glim_op_##name }

int main(void) {
    static const struct {
        const char *name;
        const glim_op *op;
    } ops[] = {OP(add),   OP(subtract), OP(multiply), OP(divide), OP(modulo), OP(floor),
               OP(abs),   OP(min),      OP(max),      OP(clamp),  OP(mix),    OP(smoothstep),
               OP(less),  OP(at_most),  OP(equal),    OP(choose), OP(sqrt),   OP(pow),
               OP(exp),   OP(log),      OP(sin),      OP(cos),    OP(wave),   OP(atan),
               OP(noise), OP(hsv),      OP(palette)};
    for (int i = 0; i < LEDS; i++) {
        const div_t cell = div(i, COLUMNS);
        leds[i] = (glim_led){(float)cell.rem, (float)cell.quot};
    }
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        print_sums("effect", (*effect)->name, &(glim_layer){*effect}, 1);
    }
    for (int mode = 0; glim_blend_names[mode]; mode++) {
        const glim_layer layers[] = {{&glim_effect_plasma},
                                     {&glim_effect_noise, .blend = (glim_blend)mode,
                                      GLIM_OPTIONS({"opacity", .value.number = 0.7f})}};
        print_sums("blend", glim_blend_names[mode], layers, 2);
    }
    for (size_t i = 0; i < GLIM_COUNT(ops); i++) {
        print_op(ops[i].name, ops[i].op);
    }
    return 0;
}
