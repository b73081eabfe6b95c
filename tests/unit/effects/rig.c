#include "tests/unit/effects/rig.h"

const glim_signal live_signal = {.input = 0};

rig rig_of(setup wanted) {
    static const glim_param live = {.name = "live"};
    struct {
        setup wanted;
        glim_option background;
        glim_layer layers[2];
        glim_show show;
        glim_board board;
    } *kept = test_memory(sizeof *kept);
    const size_t count = (size_t)wanted.columns * (size_t)wanted.rows;
    glim_led *leds = test_memory(count * sizeof *leds);
    for (int y = 0; y < wanted.rows; y++) {
        for (int x = 0; x < wanted.columns; x++) {
            leds[y * wanted.columns + x] = (glim_led){.x = (float)x, .y = (float)y};
        }
    }
    size_t option_count = 0;
    while (wanted.options[option_count].name) {
        option_count++;
    }
    kept->wanted = wanted;
    kept->background = (glim_option){"color", {.color = wanted.background}};
    kept->layers[0] = (glim_layer){&glim_effect_solid, NULL, &kept->background, 1};
    kept->layers[1] = (glim_layer){wanted.effect, NULL, kept->wanted.options, option_count};
    kept->show = (glim_show){kept->layers, 2, &live, 1};
    kept->board = (glim_board){.leds = leds, .led_count = count};

    const glim_compositor_config config = {&kept->board, &kept->show, wanted.seed, wanted.window,
                                           wanted.save_memory};
    const size_t size = glim_compositor_size(&config);
    rig made = {NULL, wanted.columns, wanted.rows};
    cr_assert_eq(glim_compositor_init(&made.compositor, &config, test_memory(size), size), GLIM_OK);
    return made;
}

picture shot(rig playing, double time) {
    const glim_frame *frame = glim_compositor_draw(playing.compositor, time);
    glim_color *pixels = test_memory(frame->led_count * sizeof *pixels);
    for (size_t i = 0; i < frame->led_count; i++) {
        pixels[i] = (glim_color){frame->r[i], frame->g[i], frame->b[i]};
    }
    return (picture){playing.columns, playing.rows, pixels, frame->until};
}

void press(rig playing, int x, int y) {
    glim_compositor_key(playing.compositor, (size_t)y * (size_t)playing.columns + (size_t)x, true);
}

glim_color color_at(picture frame, int x, int y) { return frame.pixels[y * frame.columns + x]; }

float color_gap(glim_color a, glim_color b) {
    return fmaxf(fabsf(a.r - b.r), fmaxf(fabsf(a.g - b.g), fabsf(a.b - b.b)));
}

float level_at(picture frame, int x, int y) {
    return color_gap(color_at(frame, x, y), (glim_color){0});
}

float row_level(picture frame, int y) {
    return mean_level((picture){frame.columns, 1, frame.pixels + y * frame.columns});
}

float mean_level(picture frame) {
    float sum = 0;
    for (int i = 0; i < frame.columns * frame.rows; i++) {
        sum += level_at(frame, i, 0);
    }
    return sum / (float)(frame.columns * frame.rows);
}

int count_lit(picture frame, float above) {
    int count = 0;
    for (int i = 0; i < frame.columns * frame.rows; i++) {
        count += level_at(frame, i, 0) > above;
    }
    return count;
}

float picture_gap(picture a, picture b) {
    float gap = 0;
    for (int i = 0; i < a.columns * a.rows; i++) {
        gap = fmaxf(gap, color_gap(a.pixels[i], b.pixels[i]));
    }
    return gap;
}

float shifted_gap(picture before, picture after, int dx, int dy) {
    float sum = 0;
    int count = 0;
    for (int y = dy > 0 ? dy : 0; y < after.rows && y - dy < after.rows; y++) {
        for (int x = dx > 0 ? dx : 0; x < after.columns && x - dx < after.columns; x++) {
            sum += color_gap(color_at(before, x - dx, y - dy), color_at(after, x, y));
            count++;
        }
    }
    return sum / (float)count;
}
