#include "effects/text_glyphs.h"

#include "engine/core/effect.h"
#include "engine/core/utf8.h"

enum { SOFT_HYPHEN = 0xad, COMBINING = 0x300, REPLACEMENT = 0xfffd };

/* The letters from U+00C0 on, taken apart: the capital, and the accent's offset from U+0300. The
 * small letters lie 20h further on, and only U+00FF has no capital in Latin-1. */
static const char capitals[] = "AAAAAA CEEEEIIII NOOOOO  UUUUY Y";
static const uint8_t accents[] = {0, 1, 2, 3, 8, 10, 0, 39, 0, 1, 2, 8, 0, 1, 2, 8,
                                  0, 3, 0, 1, 2, 3,  8, 0,  0, 0, 1, 2, 8, 1, 0, 8};

static bool is_combining(uint32_t code) { return code >= COMBINING && code < 0x370; }

/* Zero-width spaces and joiners, direction marks, variation selectors and the byte-order mark. */
static bool is_shapeless(uint32_t code) {
    return code == SOFT_HYPHEN || is_combining(code) || (code >= 0x200b && code <= 0x200f) ||
           (code >= 0xfe00 && code <= 0xfe0f) || code == 0xfeff;
}

static uint32_t with_accent(uint32_t letter, uint32_t accent) {
    const uint32_t small = letter >= 'a' && letter <= 'z' ? 0x20 : 0;
    for (uint32_t i = 0; letter > ' ' && i < GLIM_COUNT(accents); i++) {
        const uint32_t code = 0xc0 + i + small;
        if ((uint32_t)capitals[i] + small == letter && COMBINING + (uint32_t)accents[i] == accent &&
            code != 0xdf) {
            return code;
        }
    }
    return letter;
}

uint32_t glim_text_next(const char **text) {
    uint32_t code;
    do {
        code = **text ? glim_utf8_next(text) : 0;
    } while (is_shapeless(code));
    if (code == GLIM_UTF8_BROKEN) {
        return REPLACEMENT;
    }
    if (code > 0 && code < ' ') {
        return ' ';
    }
    const char *after = *text;
    const uint32_t following = *after ? glim_utf8_next(&after) : 0;
    return is_combining(following) ? with_accent(code, following) : code;
}

const glim_glyph *glim_font_find(const glim_font *font, uint32_t code) {
    uint32_t low = 0;
    uint32_t high = font->glyph_count;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        if (font->glyphs[middle].code < code) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < font->glyph_count && font->glyphs[low].code == code ? &font->glyphs[low] : NULL;
}

const glim_glyph *glim_font_glyph(const glim_font *font, uint32_t code) {
    const glim_glyph *glyph = glim_font_find(font, code);
    glyph = glyph ? glyph : glim_font_find(font, REPLACEMENT);
    glyph = glyph ? glyph : glim_font_find(font, '?');
    return glyph ? glyph : font->glyphs;
}

uint32_t glim_text_width(const glim_font *font, const char *text) {
    uint32_t width = 0;
    for (uint32_t code; (code = glim_text_next(&text));) {
        width += glim_glyph_width(glim_font_glyph(font, code)) + font->spacing;
    }
    return width > 0 ? width - font->spacing : 0;
}
