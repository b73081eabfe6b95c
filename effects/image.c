/* Plays a glim_image: finds the frame for a time, and the pixel for an LED. */
#include "glim/image.h"

#include "effects/image_scroll.h"

enum { SPEED, SMOOTH, X, Y, SCROLL, SCROLL_SPEED, GAP };

static const glim_param params[] = {
    {"speed",
     GLIM_TYPE_NUMBER,
     {.number = 1},
     0,
     1000,
     .help = GLIM_HELP("1 is the clip's own pace")},
    {"smooth", GLIM_TYPE_FLAG, .help = GLIM_HELP("blend between frames, and between steps")},
    {"x", GLIM_TYPE_NUMBER, .min = -65535, .max = 65535, .help = GLIM_HELP("cells to the right")},
    {"y", GLIM_TYPE_NUMBER, .min = -65535, .max = 65535, .help = GLIM_HELP("cells downwards")},
    {"scroll",
     GLIM_TYPE_CHOICE,
     {.text = "none"},
     .choices = glim_scroll_names,
     .help = GLIM_HELP("the way that the picture travels")},
    {"scroll_speed",
     GLIM_TYPE_NUMBER,
     {.number = 10},
     0,
     1000,
     .help = GLIM_HELP("cells a second")},
    {"gap", GLIM_TYPE_NUMBER, .max = 65535, .help = GLIM_HELP("cells before it comes round again")},
};

/* Takes an LED's x or y to a pixel's. */
typedef struct axis {
    float scale, offset;
    int32_t size;
    int32_t period; /* In pixels; 0 unless it scrolls this way. */
} axis;

typedef struct state {
    const uint8_t *frame, *next_frame;
    float next_share;
    axis x, y;
} state;

typedef struct position {
    uint32_t frame, next_frame;
    double ticks_left; /* GLIM_NEVER once the clip is over. */
} position;

static uint32_t end_of(const glim_image *image, uint32_t frame) {
    return image->ends ? image->ends[frame] : frame + 1;
}

static uint32_t start_of(const glim_image *image, uint32_t frame) {
    return frame > 0 ? end_of(image, frame - 1) : 0;
}

/* The way back leaves out both outer frames, so that neither shows for twice its time. */
static double pass_ticks(const glim_image *image) {
    const uint32_t last = image->frame_count - 1;
    const uint32_t back = image->ping_pong ? start_of(image, last) - end_of(image, 0) : 0;
    return (double)end_of(image, last) + back;
}

double glim_image_pass_seconds(const glim_image *image) {
    return image->frame_count > 1 && image->ticks_per_second > 0
               ? pass_ticks(image) / (double)image->ticks_per_second
               : 0;
}

size_t glim_image_frame_size(const glim_image *image, size_t led_count) {
    const size_t pixel_count = image->width ? (size_t)image->width * image->height : led_count;
    return pixel_count * (image->has_alpha ? 4 : 3);
}

static uint32_t frame_at(const glim_image *image, double tick) {
    uint32_t low = 0;
    uint32_t high = image->frame_count - 1;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (end_of(image, middle) > tick) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

static position position_at(const glim_image *image, double ticks) {
    const uint32_t last = image->frame_count - 1;
    const double pass = pass_ticks(image);
    const double passes = glim_floor_double(ticks / pass);
    if (image->times > 0 && passes >= image->times) {
        const uint32_t rest = image->ping_pong ? 0 : last;
        return (position){rest, rest, GLIM_NEVER};
    }
    const double tick = ticks - passes * pass;
    const double back = tick - end_of(image, last);
    if (image->ping_pong && back >= 0 && last > 1) {
        const double mirrored = start_of(image, last) - back;
        const uint32_t frame = frame_at(image, start_of(image, last) - 1 - glim_floor_double(back));
        return (position){frame, frame > 0 ? frame - 1 : 0, mirrored - start_of(image, frame)};
    }
    const uint32_t frame = frame_at(image, tick);
    const bool final_pass = image->times > 0 && passes + 1 >= image->times;
    const uint32_t after_last = image->ping_pong ? last - 1 : final_pass ? last : 0;
    return (position){frame, frame < last ? frame + 1 : after_last, end_of(image, frame) - tick};
}

/* Returns when the frame next changes. */
static double choose_frame(const glim_context *context, state *now) {
    const glim_image *image = context->layer->data;
    now->frame = now->next_frame = image->pixels;
    now->next_share = 0;
    if (glim_image_pass_seconds(image) == 0) {
        return GLIM_NEVER;
    }
    const double rate = (double)image->ticks_per_second;
    const position at = position_at(image, glim_steps_at(context, rate));
    const size_t frame_size = glim_image_frame_size(image, context->stage->layout.led_count);
    now->frame += at.frame * frame_size;
    now->next_frame += at.next_frame * frame_size;
    if (at.next_frame == at.frame) {
        return GLIM_NEVER;
    }
    if (context->values[SMOOTH].number == 0) {
        return glim_time_after(context, rate, at.ticks_left);
    }
    const uint32_t length = end_of(image, at.frame) - start_of(image, at.frame);
    now->next_share = glim_unit(1 - (float)at.ticks_left / (float)length);
    return glim_time_after(context, rate, 0);
}

/* `direction` is 1 if it scrolls towards larger values, -1 the other way, and else 0. */
static axis axis_of(const glim_context *context, uint16_t cells, uint16_t size, float start,
                    int direction, double *until) {
    const glim_image *image = context->layer->data;
    const glim_value *values = context->values;
    const float density = image->pixel_size > 0 ? 1 / image->pixel_size : 1;
    axis result = {.scale = (float)(cells - 1) * density, .size = size};
    if (direction != 0) {
        const float longer = glim_max(size, (float)cells * density);
        result.period = (int32_t)(longer + values[GAP].number * density + 0.5f);
        start += (float)direction * glim_scroll_travel(context, (double)values[SCROLL_SPEED].number,
                                                       (float)result.period / density,
                                                       values[SMOOTH].number != 0, until);
    }
    result.offset = (0.5f - start) * density;
    return result;
}

static glim_outlook update(glim_context *context) {
    const glim_image *image = context->layer->data;
    if (!image || !image->pixels) {
        return (glim_outlook){GLIM_NEVER, GLIM_COVER_NONE};
    }
    state *now = context->state;
    double until = choose_frame(context, now);
    if (image->width > 0) {
        const glim_layout *layout = &context->stage->layout;
        const glim_value *values = context->values;
        const glim_scroll scroll = (glim_scroll)values[SCROLL].number;
        now->x = axis_of(context, layout->columns, image->width, image->left + values[X].number,
                         (scroll == GLIM_SCROLL_RIGHT) - (scroll == GLIM_SCROLL_LEFT), &until);
        now->y = axis_of(context, layout->rows, image->height, image->top + values[Y].number,
                         (scroll == GLIM_SCROLL_DOWN) - (scroll == GLIM_SCROLL_UP), &until);
    }
    const bool opaque = !image->has_alpha && image->width == 0;
    return (glim_outlook){until, opaque ? GLIM_COVER_OPAQUE : GLIM_COVER_PARTIAL};
}

/* Pixels that are being mixed: colours in 0..255 times their alpha, and alpha in 0..1. */
typedef struct mixture {
    float r, g, b, a;
} mixture;

static void add_pixel(mixture *sum, const glim_image *image, const uint8_t *frame, size_t index,
                      float weight) {
    const uint8_t *pixel = frame + index * (image->has_alpha ? 4 : 3);
    const float alpha = image->has_alpha ? weight * ((float)pixel[3] / 255.0f) : weight;
    *sum = (mixture){sum->r + (float)pixel[0] * alpha, sum->g + (float)pixel[1] * alpha,
                     sum->b + (float)pixel[2] * alpha, sum->a + alpha};
}

static void add_frames(mixture *sum, const glim_image *image, const state *now, size_t index,
                       float weight) {
    add_pixel(sum, image, now->frame, index, weight * (1 - now->next_share));
    if (now->next_share > 0) {
        add_pixel(sum, image, now->next_frame, index, weight * now->next_share);
    }
}

/* Returns the index of a pixel along an axis, or -1 beside the picture. */
static int32_t pixel_on(const axis *along, int32_t at) {
    if (along->period > 0) {
        at %= along->period;
        at += at < 0 ? along->period : 0;
    }
    return at < along->size ? at : -1;
}

static mixture sample_raster(const glim_context *context, float led_x, float led_y) {
    const glim_image *image = context->layer->data;
    const state *now = context->state;
    const bool smooth = context->values[SMOOTH].number != 0;
    /* A smooth picture mixes the four pixels whose middles lie around the LED. */
    const float x = led_x * now->x.scale + now->x.offset - (smooth ? 0.5f : 0);
    const float y = led_y * now->y.scale + now->y.offset - (smooth ? 0.5f : 0);
    const float left = glim_floor(x);
    const float top = glim_floor(y);
    mixture sum = {0};
    for (int corner = 0; corner < (smooth ? 4 : 1); corner++) {
        const int32_t column = pixel_on(&now->x, (int32_t)left + corner % 2);
        const int32_t row = pixel_on(&now->y, (int32_t)top + corner / 2);
        const float across = corner % 2 ? x - left : 1 - (x - left);
        const float down = corner / 2 ? y - top : 1 - (y - top);
        if (column >= 0 && row >= 0) {
            add_frames(&sum, image, now, (size_t)row * image->width + (size_t)column,
                       smooth ? across * down : 1);
        }
    }
    return sum;
}

static void copy_frame(const glim_image *image, const uint8_t *frame, const glim_span *span) {
    const size_t channels = image->has_alpha ? 4 : 3;
    const uint8_t *pixel = frame + span->first * channels;
    for (size_t i = 0; i < span->count; i++, pixel += channels) {
        span->r[i] = (float)pixel[0] / 255.0f;
        span->g[i] = (float)pixel[1] / 255.0f;
        span->b[i] = (float)pixel[2] / 255.0f;
        span->a[i] = image->has_alpha ? (float)pixel[3] / 255.0f : 1;
    }
}

static void draw(glim_context *context, const glim_span *span) {
    const glim_image *image = context->layer->data;
    const state *now = context->state;
    if (image->width == 0 && now->next_share == 0) {
        copy_frame(image, now->frame, span);
        return;
    }
    for (size_t i = 0; i < span->count; i++) {
        mixture sum = {0};
        if (image->width > 0) {
            sum = sample_raster(context, span->x[i], span->y[i]);
        } else {
            add_frames(&sum, image, now, span->first + i, 1);
        }
        const float to_unit = sum.a > 0 ? 1 / (255 * sum.a) : 0;
        span->r[i] = sum.r * to_unit;
        span->g[i] = sum.g * to_unit;
        span->b[i] = sum.b * to_unit;
        span->a[i] = sum.a;
    }
}

const glim_effect glim_effect_image = {
    .name = "image",
    .help = GLIM_HELP("a picture or a clip"),
    GLIM_PARAMS(params),
    .paced = true,
    .needs = {.state_size = sizeof(state)},
    .update = update,
    .draw = draw,
};
