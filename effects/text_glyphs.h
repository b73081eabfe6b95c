/* Turns UTF-8 into a font's glyphs, one for each character that a reader sees. */
#ifndef GLIM_EFFECTS_TEXT_GLYPHS_H
#define GLIM_EFFECTS_TEXT_GLYPHS_H

#include "glim/text.h"

/* Returns the next character and steps past it; 0 at the end. A letter and its combining accent
 * become one where Latin-1 has it, characters with no shape are passed over, and controls count as
 * spaces. */
uint32_t glim_text_next(const char **text);

/* Returns NULL if the font lacks it. */
const glim_glyph *glim_font_find(const glim_font *font, uint32_t code);

/* The same, but with the font's box, its question mark or its first glyph for one that it lacks. */
const glim_glyph *glim_font_glyph(const glim_font *font, uint32_t code);

static inline uint32_t glim_glyph_width(const glim_glyph *glyph) {
    return glyph[1].first_column - glyph->first_column;
}

/* In font pixels. */
uint32_t glim_text_width(const glim_font *font, const char *text);

/* The bundled font for a board with so many rows. */
static inline const glim_font *glim_font_for_rows(unsigned rows) {
    return rows >= glim_font_7.height ? &glim_font_7 : &glim_font_5;
}

#endif
