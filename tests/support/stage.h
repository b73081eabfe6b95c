/* Boards and compositors for tests. All of it lasts until the test ends. */
#ifndef GLIM_TESTS_STAGE_H
#define GLIM_TESTS_STAGE_H

#include "glim/compositor.h"
#include "tests/support/test.h"

/* Inside a show's or a group's initialiser. */
#define LAYERS(...)                                                                                \
    .layers = (const glim_layer[]){__VA_ARGS__},                                                   \
    .layer_count = sizeof((const glim_layer[]){__VA_ARGS__}) / sizeof(glim_layer)

/* RGB pixels, row by row, with no chip. */
glim_board *test_grid(int columns, int rows);

glim_compositor *test_compositor(glim_compositor_config config);

#endif
