/* Writes a looping GIF, a picture at a time. Times are in hundredths of a second from its start. */
#ifndef GLIM_PREVIEW_GIF_H
#define GLIM_PREVIEW_GIF_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Browsers show a shorter frame for 100 ms. */
#define GLIM_GIF_MIN_DELAY_CS 2

typedef struct glim_gif_writer glim_gif_writer;

/* Returns NULL without memory. Failed writes are left for the stream's error flag to tell. */
glim_gif_writer *glim_gif_writer_open(FILE *stream, int width, int height);

/* Shows a picture from `start_cs` on: 0 for the first, and then at least the shortest delay later.
 * Returns false without memory. */
bool glim_gif_writer_add(glim_gif_writer *writer, const uint8_t *rgb, int64_t start_cs);

/* Writes the last picture, and frees the writer. */
bool glim_gif_writer_close(glim_gif_writer *writer, int64_t end_cs);

#endif
