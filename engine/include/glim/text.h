/* One line of text, still or scrolling, and the bitmap fonts that it is set in. */
#ifndef GLIM_TEXT_H
#define GLIM_TEXT_H

#include <stdint.h>

#include "glim/show.h"

/* A glyph is as wide as the distance to the next one's first column. */
typedef struct glim_glyph {
    uint32_t code; /* Unicode */
    uint32_t first_column;
} glim_glyph;

typedef struct glim_font {
    /* In rising order of code, and then one more, which only ends the last glyph. */
    const glim_glyph *glyphs;
    uint32_t glyph_count;
    /* A column is (height + 7) / 8 bytes, and the lowest bit of the first is its top pixel. */
    const uint8_t *columns;
    uint8_t height;
    uint8_t spacing; /* Empty columns between glyphs. */
} glim_font;

/* Of 5 and 7 rows. Both have all of Latin-1, and some punctuation and arrows. */
extern const glim_font glim_font_5;
extern const glim_font glim_font_7;

/* Its `data` is a glim_font. Options: "text" in UTF-8; "color"; "value", a number that replaces
 * "{}" in the text, with so many "decimals"; "scroll" (auto, none, left or right); "speed" in font
 * pixels a second; "smooth"; "align" (center, left or right); "x" and "y", a shift in cells;
 * "scale", the cells that a font pixel spans; and "rotate", in degrees clockwise. */
extern const glim_effect glim_effect_text;

#endif
