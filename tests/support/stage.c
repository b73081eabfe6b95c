#include "tests/support/stage.h"

glim_board *test_grid(int columns, int rows) {
    glim_led *leds = test_memory((size_t)columns * rows * sizeof *leds);
    for (int y = 0; y < rows; y++) {
        for (int x = 0; x < columns; x++) {
            leds[y * columns + x] = (glim_led){.x = (float)x, .y = (float)y};
        }
    }
    glim_board *board = test_memory(sizeof *board);
    *board = (glim_board){.leds = leds, .led_count = (size_t)columns * rows};
    return board;
}

glim_compositor *test_compositor(glim_compositor_config config) {
    const size_t size = glim_compositor_size(&config);
    glim_compositor *compositor = NULL;
    const glim_status status = glim_compositor_init(&compositor, &config, test_memory(size), size);
    cr_assert(status == GLIM_OK, "%s", glim_status_text(status));
    return compositor;
}
