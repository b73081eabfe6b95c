/* Fonts from BDF files. */
#ifndef GLIM_MEDIA_FONT_H
#define GLIM_MEDIA_FONT_H

#include "engine/host/error.h"
#include "glim/text.h"

#define GLIM_MAX_FONT_MB 32
#define GLIM_MAX_GLYPH_SIDE 255
#define GLIM_MAX_TEXT_BYTES 65535

/* Both return a font for glim_font_free, or NULL. `name` is for messages. */
glim_font *glim_font_load(const char *path, glim_error *error);
glim_font *glim_bdf_parse(const char *text, const char *name, glim_error *error);

void glim_font_free(glim_font *font);

/* Returns the bundled font called "5" or "7", or NULL. */
const glim_font *glim_font_named(const char *name);

/* Returns false, and says so in `why`, if the font lacks one of the text's characters. */
bool glim_font_covers(const glim_font *font, const char *text, glim_error *why);

#endif
