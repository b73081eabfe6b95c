#include "engine/media/font.h"

#include <stdlib.h>
#include <string.h>

#include "effects/text_glyphs.h"
#include "engine/host/file.h"
#include "engine/host/text.h"

/* Returns how to get a BDF file from a font of another kind, or NULL. */
static const char *conversion_for(const char *bytes, size_t size) {
    static const struct {
        char magic[5];
        size_t size;
        const char *advice;
    } kinds[] = {
        {"\0\1\0\0", 4, "a TrueType font; convert it with: otf2bdf -p 8 -o font.bdf FILE"},
        {"OTTO", 4, "an OpenType font; convert it with: otf2bdf -p 8 -o font.bdf FILE"},
        {"\1fcp", 4, "a PCF font; convert it with: pcf2bdf -o font.bdf FILE"},
        {"\x1f\x8b", 2, "compressed; unpack it with gunzip"},
    };
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        if (size >= kinds[i].size && memcmp(bytes, kinds[i].magic, kinds[i].size) == 0) {
            return kinds[i].advice;
        }
    }
    return NULL;
}

glim_font *glim_font_load(const char *path, glim_error *error) {
    size_t size;
    char *bytes = glim_file_read(path, (size_t)GLIM_MAX_FONT_MB << 20, &size, error);
    if (!bytes) {
        return NULL;
    }
    const char *advice = conversion_for(bytes, size);
    char *text = advice ? NULL : glim_text_decode(bytes, size, path, error);
    free(bytes);
    if (advice) {
        glim_fail_at(error, path, 0, "glim reads BDF fonts, and this file is %s", advice);
    }
    glim_font *font = text ? glim_bdf_parse(text, path, error) : NULL;
    free(text);
    return font;
}

void glim_font_free(glim_font *font) {
    if (font) {
        free((void *)font->glyphs);
        free((void *)font->columns);
        free(font);
    }
}

const glim_font *glim_font_named(const char *name) {
    return strcmp(name, "5") == 0 ? &glim_font_5 : strcmp(name, "7") == 0 ? &glim_font_7 : NULL;
}

bool glim_font_covers(const glim_font *font, const char *text, glim_error *why) {
    for (uint32_t code; (code = glim_text_next(&text));) {
        if (!glim_font_find(font, code)) {
            return glim_fail(why, "the font has no glyph for U+%04X; give a BDF font that has",
                             code);
        }
    }
    return true;
}
