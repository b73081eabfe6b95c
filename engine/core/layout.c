#include "engine/core/layout.h"

#include "engine/core/maths.h"

typedef struct axis {
    float low, extent;
    float steps;        /* Cells of the board, less one. */
    float offset;       /* Cells of the canvas before the board's first. */
    float canvas_steps; /* Cells of the canvas, less one. */
} axis;

static axis axis_of(float low, float high, uint16_t cells, uint16_t canvas_cells, uint16_t offset) {
    axis result = {.low = low, .extent = high - low, .offset = offset};
    const float steps = cells ? (float)(cells - 1) : result.extent + 0.5f;
    result.steps = (float)(int)glim_clamp(steps, 0, GLIM_MAX_CELLS - 1);
    result.canvas_steps = canvas_cells ? (float)(canvas_cells - 1) : result.steps;
    return result;
}

/* Multiplying before dividing gives a window the very floats that the whole canvas has. */
static float place_in_window(const axis *along, float position) {
    const float cell =
        along->extent > 0 ? (position - along->low) * along->steps / along->extent : 0;
    return along->canvas_steps > 0 ? glim_unit((along->offset + cell) / along->canvas_steps) : 0.5f;
}

static float place(const axis *along, float position, bool windowed) {
    if (windowed) {
        return place_in_window(along, position);
    }
    return along->extent > 0 ? (position - along->low) / along->extent : 0.5f;
}

/* A board that is one cell thick takes its cells to be square. */
static float canvas_extent(const axis *along, const axis *other) {
    const axis *measured = along->steps > 0 ? along : other;
    return along->canvas_steps * (measured->steps > 0 ? measured->extent / measured->steps : 1);
}

glim_layout glim_layout_of(const glim_board *board, glim_window window, float *x, float *y) {
    float left = 0;
    float right = 0;
    float top = 0;
    float bottom = 0;
    for (size_t i = 0; i < board->led_count; i++) {
        const glim_led *led = &board->leds[i];
        left = i && left < led->x ? left : led->x;
        right = i && right > led->x ? right : led->x;
        top = i && top < led->y ? top : led->y;
        bottom = i && bottom > led->y ? bottom : led->y;
    }
    const axis across = axis_of(left, right, board->columns, window.canvas_columns, window.left);
    const axis down = axis_of(top, bottom, board->rows, window.canvas_rows, window.top);
    const bool windowed = window.canvas_columns || window.canvas_rows;
    for (size_t i = 0; x && i < board->led_count; i++) {
        x[i] = place(&across, board->leds[i].x, windowed);
        y[i] = place(&down, board->leds[i].y, windowed);
    }
    const float width = windowed ? canvas_extent(&across, &down) : across.extent;
    const float height = windowed ? canvas_extent(&down, &across) : down.extent;
    const float longer = glim_max(glim_max(width, height), FLT_MIN);
    return (glim_layout){.led_count = board->led_count,
                         .x = x,
                         .y = y,
                         .width = width / longer,
                         .height = height / longer,
                         .columns = (uint16_t)(across.canvas_steps + 1),
                         .rows = (uint16_t)(down.canvas_steps + 1)};
}
