/* Skipped updates, copies and the backdrop must never change a frame. */
#include <string.h>

#include "tests/unit/core/layers.h"

SUITE(shortcuts);

enum { LEDS = 300 };

static const glim_param inputs[] = {{"level", GLIM_TYPE_NUMBER, {.number = 1}, 0, 1}};
static const glim_signal level = {.input = 0};
static const glim_keyframe blink[] = {{0, {.number = 1}},
                                      {0.5, {.number = 0}, GLIM_EASE_STEP},
                                      {0.75, {.number = 1}},
                                      {1.5, {.number = 1}}};
static const glim_keyframes blinking = {blink, 4, GLIM_TYPE_NUMBER, GLIM_REPEAT_LOOP};
static const glim_signal blinker = {glim_follow_keyframes, &blinking};

static glim_zone random_zone(uint64_t *seed) {
    glim_run *runs = test_memory(3 * sizeof *runs);
    for (uint32_t i = 0; i < 3; i++) {
        runs[i] = (glim_run){i * 100 + random_below(seed, 50), random_below(seed, 51)};
    }
    return (glim_zone){runs, 3};
}

static const glim_layer *random_layers(uint64_t *seed, size_t count, int depth, bool scenes);

static void add_contents(uint64_t *seed, glim_layer *layer, int depth, bool as_scene) {
    const uint32_t kind = as_scene    ? 0
                          : depth < 3 ? random_below(seed, 8)
                                      : 2 + random_below(seed, 6);
    if (kind < 2) {
        layer->effect = kind ? &glim_effect_scenes : &glim_effect_group;
        layer->layer_count = random_below(seed, 4);
        layer->layers = random_layers(seed, layer->layer_count, depth + 1, kind);
        return;
    }
    const double steps[] = {0, 0.25, GLIM_NEVER, GLIM_NEVER};
    probe *data = test_memory(sizeof *data);
    *data = (probe){steps[random_below(seed, 4)], random_below(seed, 3), random_unit(seed),
                    (float)random_below(seed, 3) / 2};
    layer->effect = kind == 2 ? &fade_probe_effect : &probe_effect;
    layer->data = data;
}

static const glim_layer *random_layers(uint64_t *seed, size_t count, int depth, bool scenes) {
    glim_layer *layers = test_memory(count * sizeof *layers);
    for (glim_layer *layer = layers; layer < layers + count; layer++) {
        add_contents(seed, layer, depth, scenes);
        const glim_signal *signals[] = {NULL, NULL, NULL, &level, &blinker};
        glim_option *options = test_memory(2 * sizeof *options);
        options[0] = (glim_option){"opacity",
                                   {.number = random_below(seed, 4) ? 1 : 0.5f},
                                   signals[random_below(seed, 5)]};
        options[1] = (glim_option)NUMBER("duration", 1.25f);
        layer->options = options;
        layer->option_count = scenes ? 2 : 1;
        layer->blend = random_below(seed, 2) ? GLIM_BLEND_NORMAL : random_below(seed, 14);
        layer->zone = random_below(seed, 3) ? (glim_zone){0} : random_zone(seed);
        layer->mask = random_below(seed, 8) ? NULL : random_layers(seed, 1, depth + 1, false);
    }
    return layers;
}

static bool same_picture(const glim_frame *a, const glim_frame *b) {
    bool same = !a->fades->owner || memcmp(a->fades->owner, b->fades->owner, LEDS) == 0;
    for (int i = 0; i < LEDS; i++) {
        same &= a->r[i] == b->r[i] && a->g[i] == b->g[i] && a->b[i] == b->b[i];
    }
    return same;
}

Test(shortcuts, a_running_compositor_draws_what_a_new_one_would_and_keeps_its_word_on_time) {
    uint64_t seed = 7;
    for (int round = 0; round < 300; round++) {
        const size_t count = 1 + random_below(&seed, 5);
        const glim_show show = {random_layers(&seed, count, 0, false), count, inputs, 1};
        const glim_compositor_config plain = {test_grid(LEDS, 1), &show, .save_memory = true};
        glim_compositor *running = test_compositor((glim_compositor_config){plain.board, &show});
        const size_t size = glim_compositor_size(&plain);
        void *memory = test_memory(size);
        float set = 1;
        double promised = 0;
        for (int step = 0; step < 32; step++) {
            const double time = step / 8.0;
            if (random_below(&seed, 6) == 0) {
                set = (float)random_below(&seed, 3) / 2;
                promised = 0;
            }
            glim_compositor *anew = NULL;
            glim_compositor_init(&anew, &plain, memory, size);
            glim_compositor_set_number(anew, "level", set);
            glim_compositor_set_number(running, "level", set);
            const glim_frame *frame = glim_compositor_draw(running, time);
            if (!same_picture(frame, glim_compositor_draw(anew, time)) ||
                (frame->changed && time < promised)) {
                cr_assert_fail("show %d differs at step %d (promised %g)", round, step, promised);
            }
            promised = frame->until;
        }
    }
}
