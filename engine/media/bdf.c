/* Adobe's Glyph Bitmap Distribution Format. Encodings are taken to be Unicode, which holds for
 * ISO 10646, ISO 8859-1 and ASCII fonts.
 *
 * The text is read twice: first for the glyphs' boxes, which give the font's height and each
 * glyph's place, and then for their pixels. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "engine/media/font.h"

#define LAST_CODE 0x10ffff
#define SIDE GLIM_MAX_GLYPH_SIDE

typedef struct cursor {
    const char *at;
    int line;
} cursor;

/* y counts upwards from the baseline. */
typedef struct box {
    long width, height, left, bottom;
} box;

typedef struct entry {
    long code, advance;
    box ink;
    cursor bitmap; /* On the line before its rows. */
} entry;

typedef struct parser {
    cursor place;
    const char *name;
    glim_error *error;
    entry usual; /* What the header says about every glyph. */
    entry *entries;
    size_t count, capacity;
    long top, bottom;
} parser;

static long lesser(long a, long b) { return a < b ? a : b; }
static long greater(long a, long b) { return a > b ? a : b; }

/* Goes to the first word of the next line that has one. */
static bool next_line(cursor *place) {
    do {
        place->at += strcspn(place->at, "\n");
        if (!*place->at) {
            return false;
        }
        place->line++;
        place->at += 1 + strspn(place->at + 1, " \t\r");
    } while (*place->at == '\n');
    return *place->at != '\0';
}

static bool take_word(cursor *place, const char *word) {
    const size_t length = strlen(word);
    const bool found = strncasecmp(place->at, word, length) == 0 &&
                       (!place->at[length] || isspace((unsigned char)place->at[length]));
    place->at += found ? length : 0;
    return found;
}

static bool fail(const parser *font, const char *fault) {
    return glim_fail_at(font->error, font->name, font->place.line, "%s", fault);
}

static bool take_number(parser *font, const char *what, long min, long max, long *number) {
    const char *start = font->place.at + strspn(font->place.at, " \t");
    char *end;
    *number = strtol(start, &end, 10);
    if (*start == '\n' || end == start || (*end && !isspace((unsigned char)*end)) ||
        *number < min || *number > max) {
        return glim_fail_at(font->error, font->name, font->place.line,
                            "%s must be a whole number from %ld to %ld", what, min, max);
    }
    font->place.at = end;
    return true;
}

/* Reads a line that may stand both in the header and in a glyph, and passes over any other. */
static bool read_metrics(parser *font, entry *glyph) {
    if (take_word(&font->place, "DWIDTH")) {
        return take_number(font, "DWIDTH", 0, SIDE, &glyph->advance);
    }
    if (take_word(&font->place, "BBX") || take_word(&font->place, "FONTBOUNDINGBOX")) {
        return take_number(font, "a box's width", 0, SIDE, &glyph->ink.width) &&
               take_number(font, "a box's height", 0, SIDE, &glyph->ink.height) &&
               take_number(font, "a box's x offset", -SIDE, SIDE, &glyph->ink.left) &&
               take_number(font, "a box's y offset", -SIDE, SIDE, &glyph->ink.bottom);
    }
    return true;
}

static bool check_rows(parser *font, const entry *glyph) {
    for (long row = 0; row < glyph->ink.height && glyph->ink.width > 0; row++) {
        if (!next_line(&font->place)) {
            return fail(font, "the file ends inside a glyph");
        }
        const size_t digits = strspn(font->place.at, "0123456789abcdefABCDEF");
        const char after = font->place.at[digits];
        if ((long)digits * 4 < glyph->ink.width || (after && !isspace((unsigned char)after))) {
            return glim_fail_at(font->error, font->name, font->place.line,
                                "expected row %ld of %ld: %ld pixels in hexadecimal", row + 1,
                                glyph->ink.height, glyph->ink.width);
        }
    }
    return true;
}

static bool keep(parser *font, const entry *glyph) {
    if (font->count == font->capacity) {
        font->capacity = 2 * font->capacity + 128;
        entry *grown = realloc(font->entries, font->capacity * sizeof *grown);
        if (!grown) {
            return fail(font, "out of memory");
        }
        font->entries = grown;
    }
    font->entries[font->count++] = *glyph;
    if (glyph->ink.width > 0 && glyph->ink.height > 0) {
        font->top = greater(font->top, glyph->ink.bottom + glyph->ink.height);
        font->bottom = lesser(font->bottom, glyph->ink.bottom);
    }
    return font->top - font->bottom <= SIDE || fail(font, "the font is higher than 255 pixels");
}

static bool read_glyph(parser *font) {
    entry glyph = font->usual;
    while (next_line(&font->place)) {
        if (take_word(&font->place, "BITMAP")) {
            glyph.bitmap = font->place;
            /* A glyph with encoding -1 belongs to no character. */
            return check_rows(font, &glyph) && (glyph.code < 0 || keep(font, &glyph));
        }
        if (take_word(&font->place, "ENDCHAR") || take_word(&font->place, "STARTCHAR")) {
            return fail(font, "the glyph above has no BITMAP");
        }
        if (take_word(&font->place, "ENCODING")
                ? !take_number(font, "ENCODING", -1, LAST_CODE, &glyph.code)
                : !read_metrics(font, &glyph)) {
            return false;
        }
    }
    return fail(font, "the file ends inside a glyph");
}

static bool read_entries(parser *font) {
    bool started = take_word(&font->place, "STARTFONT");
    while (!started && next_line(&font->place)) {
        started = take_word(&font->place, "STARTFONT");
    }
    if (!started) {
        return glim_fail_at(font->error, font->name, 0,
                            "this is not a BDF font: it has no STARTFONT");
    }
    while (next_line(&font->place) && !take_word(&font->place, "ENDFONT")) {
        if (take_word(&font->place, "STARTCHAR") ? !read_glyph(font)
                                                 : !read_metrics(font, &font->usual)) {
            return false;
        }
    }
    return true;
}

static int compare_entries(const void *first, const void *second) {
    const entry *a = first;
    const entry *b = second;
    return a->code != b->code ? (a->code < b->code ? -1 : 1) : a->bitmap.line - b->bitmap.line;
}

/* Ink that overhangs the advance widens the glyph, since glyphs cannot overlap. */
static uint32_t width_of(const entry *glyph) {
    return (uint32_t)(greater(glyph->advance, glyph->ink.left + glyph->ink.width) -
                      lesser(glyph->ink.left, 0));
}

static void paint(const entry *glyph, long top, uint8_t *columns, size_t column_size) {
    cursor place = glyph->bitmap;
    const box ink = glyph->ink;
    for (long row = 0; row < ink.height && ink.width > 0 && next_line(&place); row++) {
        const size_t y = (size_t)(top - ink.bottom - ink.height + row);
        for (long x = 0; x < ink.width; x++) {
            const int digit = tolower((unsigned char)place.at[x / 4]);
            const int bit = (digit <= '9' ? digit - '0' : digit - 'a' + 10) >> (3 - x % 4) & 1;
            columns[(size_t)(greater(ink.left, 0) + x) * column_size + y / 8] |=
                (uint8_t)(bit << y % 8);
        }
    }
}

static bool assemble(parser *font, glim_font *result) {
    if (!font->entries || font->top <= font->bottom) {
        return fail(font, "the font has no glyphs with an ENCODING");
    }
    qsort(font->entries, font->count, sizeof *font->entries, compare_entries);
    glim_glyph *glyphs = calloc(font->count + 1, sizeof *glyphs);
    *result =
        (glim_font){glyphs, (uint32_t)font->count, .height = (uint8_t)(font->top - font->bottom)};
    if (!glyphs) {
        return fail(font, "out of memory");
    }
    for (size_t i = 0; i < font->count; i++) {
        glyphs[i].code = (uint32_t)font->entries[i].code;
        glyphs[i + 1].first_column = glyphs[i].first_column + width_of(&font->entries[i]);
    }
    const size_t column_size = (result->height + 7u) / 8;
    const size_t column_count = glyphs[font->count].first_column;
    if (column_count > ((size_t)GLIM_MAX_FONT_MB << 20) / column_size) {
        return glim_fail_at(font->error, font->name, 0,
                            "its glyphs take more than the limit of %d MB", GLIM_MAX_FONT_MB);
    }
    uint8_t *columns = calloc(column_count + 1, column_size);
    result->columns = columns;
    for (size_t i = 0; columns && i < font->count; i++) {
        paint(&font->entries[i], font->top, columns + glyphs[i].first_column * column_size,
              column_size);
    }
    return columns || fail(font, "out of memory");
}

glim_font *glim_bdf_parse(const char *text, const char *name, glim_error *error) {
    parser font = {.place = {text + strspn(text, " \t"), 1},
                   .name = name,
                   .error = error,
                   .usual.code = -1,
                   .top = -SIDE,
                   .bottom = SIDE};
    glim_font *result = calloc(1, sizeof *result);
    const bool parsed =
        result ? read_entries(&font) && assemble(&font, result) : fail(&font, "out of memory");
    free(font.entries);
    if (!parsed) {
        glim_font_free(result);
        return NULL;
    }
    return result;
}
