/* The words for a picture's options, which shows and the command share. */
#ifndef GLIM_MEDIA_WORDS_H
#define GLIM_MEDIA_WORDS_H

#include "effects/image_scroll.h"
#include "engine/media/clip.h"

/* Each ends in NULL. The first two are in the order of glim_fit and glim_flip. */
extern const char *const glim_fit_names[];
extern const char *const glim_flip_names[];
extern const char *const glim_align_names[];

/* `index` is that of a word in glim_align_names. */
void glim_placement_align(glim_placement *placement, int index);

/* Returns false unless `degrees`, clockwise, is a multiple of 90. */
bool glim_placement_rotate(glim_placement *placement, double degrees);

/* Prepares a clip to be scrolled this way. */
void glim_clip_scroll(glim_clip_options *options, glim_scroll scroll);

/* Reads a sprite's size, as "8x16" or "8". Returns false for anything else. */
bool glim_clip_sprite(glim_clip_options *options, const char *size);

#endif
