/* Plays a picture or a text on a board, and reads back what the LEDs show as letters. */
#ifndef GLIM_TESTS_MEDIA_SCREEN_H
#define GLIM_TESTS_MEDIA_SCREEN_H

#include "engine/media/words.h"
#include "tests/support/pictures.h"
#include "tests/support/test.h"

const glim_board *grid(unsigned columns, unsigned rows);

/* The warnings of the latest load, and the shares of its progress. */
extern char warnings[2048];
extern double progress[64];
extern size_t progress_count;

/* The first must succeed and the second must fail, and returns the message. */
const glim_image *load(const char *path, const glim_board *board, glim_clip_options options);
const char *refusal(const char *path, const glim_board *board, glim_clip_options options);

#define AS_IT_IS ((glim_clip_options){.rate = 0})

glim_compositor *play_show(const glim_board *board, const glim_show *show);
glim_compositor *play(const glim_board *board, glim_layer layer);

/* Loads a file for a grid, and plays it with no options. */
glim_compositor *play_file(const char *path, unsigned columns, unsigned rows,
                           glim_clip_options options);

/* A letter for each LED. */
const char *shown(glim_compositor *compositor, double time);

/* The first LED's letter at `count` times, `step` seconds apart from 0. */
const char *timeline(glim_compositor *compositor, double step, int count);

/* 0xRRGGBB */
unsigned color_at(glim_compositor *compositor, double time, size_t led);

void assert_text_equal(const char *actual, const char *expected, int line);
#define assert_shows(actual, expected) assert_text_equal(actual, expected, __LINE__)

#endif
