/* A board as character cells, each of two square pixels, and the escape codes that update them. */
#ifndef GLIM_PREVIEW_MOSAIC_H
#define GLIM_PREVIEW_MOSAIC_H

#include "glim/board.h"

/* The colour that the screen must have been cleared to, as the parameters of an SGR code. */
#define GLIM_MOSAIC_BACKGROUND "48;2;8;8;11"

typedef struct glim_mosaic glim_mosaic;

/* Fits the board into the top left `columns` by `rows` of a screen. Returns NULL without memory. */
glim_mosaic *glim_mosaic_create(const glim_board *board, int columns, int rows);
void glim_mosaic_destroy(glim_mosaic *mosaic);

/* The most bytes that one update takes. */
size_t glim_mosaic_capacity(const glim_mosaic *mosaic);

/* Writes the codes that turn the last picture into this one, and returns their end. */
char *glim_mosaic_update(glim_mosaic *mosaic, const float *light, char *out);

#endif
