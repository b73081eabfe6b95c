/* Sets one line of text. An update notes which column of the font each column of the board shows,
 * so that drawing an LED is one look-up however long the text is. */
#include "glim/text.h"

#include "effects/image_scroll.h"
#include "effects/text_glyphs.h"

enum { SPEED, TEXT, COLOR, VALUE, DECIMALS, SCROLL, SMOOTH, ALIGN, X, Y, SCALE, ROTATE };
enum { SCROLL_AUTO, SCROLL_NONE, SCROLL_LEFT, SCROLL_RIGHT };
enum { ALIGN_CENTER, ALIGN_LEFT, ALIGN_RIGHT };

static const char *const scrolls[] = {"auto", "none", "left", "right", NULL};
static const char *const aligns[] = {"center", "left", "right", NULL};

static const glim_param params[] = {
    {"speed", GLIM_TYPE_NUMBER, {.number = 12}, 0, 1000, .help = GLIM_HELP("font pixels a second")},
    {"text",
     GLIM_TYPE_TEXT,
     {.text = "{}"},
     .help = GLIM_HELP("what to show; {} stands for the value")},
    {"color",
     GLIM_TYPE_COLOR,
     {.color = {1, 1, 1}},
     .help = GLIM_HELP("the colour of the letters")},
    {"value", GLIM_TYPE_NUMBER, .min = -4e9f, .max = 4e9f, .help = GLIM_HELP("a number to show")},
    {"decimals", GLIM_TYPE_NUMBER, .max = 6,
     .help = GLIM_HELP("the value's digits after the point")},
    {"scroll",
     GLIM_TYPE_CHOICE,
     {.text = "auto"},
     .choices = scrolls,
     .help = GLIM_HELP("auto scrolls only what does not fit")},
    {"smooth", GLIM_TYPE_FLAG, .help = GLIM_HELP("glide, rather than step from cell to cell")},
    {"align",
     GLIM_TYPE_CHOICE,
     {.text = "center"},
     .choices = aligns,
     .help = GLIM_HELP("where still text stands")},
    {"x", GLIM_TYPE_NUMBER, .min = -65535, .max = 65535, .help = GLIM_HELP("cells to the right")},
    {"y", GLIM_TYPE_NUMBER, .min = -65535, .max = 65535, .help = GLIM_HELP("cells downwards")},
    {"scale", GLIM_TYPE_NUMBER, {.number = 1}, 1, 64, .help = GLIM_HELP("cells to a font pixel")},
    {"rotate", GLIM_TYPE_NUMBER, .min = -360, .max = 360,
     .help = GLIM_HELP("degrees clockwise, in quarter turns")},
};

/* The board as the text's reader sees it. Columns, rows, left and top mean these from here on. */
typedef struct view {
    unsigned turns; /* Quarter turns of the text, clockwise. */
    int32_t columns, rows;
} view;

typedef struct state {
    view view;
    int32_t top;
    int32_t scale;
    float glide; /* How far the text lies to the right of whole cells, 0..1. */
    /* The font's column, or NULL, for each cell, starting with one left of the board. */
    const uint8_t *columns[];
} state;

/* Reads the text with the value in the place of each "{}". */
typedef struct reader {
    const char *text;
    const char *number;
    const char *inserted; /* What is left of the number. */
} reader;

enum { NUMBER_SIZE = sizeof "-4000000000.000000", MARGIN_CELLS = 1 };

static view view_of(const glim_layout *layout, float degrees) {
    const unsigned turns = (unsigned)(degrees / 90 + 4.5f) % 4;
    return turns % 2 ? (view){turns, layout->rows, layout->columns}
                     : (view){turns, layout->columns, layout->rows};
}

/* Turns a step across and down the board into one along and down the text. */
static void turn(unsigned turns, float *across, float *down) {
    for (; turns > 0; turns--) {
        const float along = *down;
        *down = -*across;
        *across = along;
    }
}

/* Fills the buffer from its end, and returns the start. */
static const char *format_number(char buffer[NUMBER_SIZE], float value, int decimals) {
    uint32_t unit = 1;
    for (int i = 0; i < decimals; i++) {
        unit *= 10;
    }
    uint32_t whole = (uint32_t)glim_abs(value);
    uint32_t part = (uint32_t)((glim_abs(value) - (float)whole) * (float)unit + 0.5f);
    whole += part / unit;
    part %= unit;
    const bool negative = value < 0 && (whole > 0 || part > 0);
    char *start = buffer + NUMBER_SIZE;
    *--start = '\0';
    for (int i = 0; i < decimals; i++, part /= 10) {
        *--start = (char)('0' + part % 10);
    }
    if (decimals > 0) {
        *--start = '.';
    }
    do {
        *--start = (char)('0' + whole % 10);
        whole /= 10;
    } while (whole > 0);
    if (negative) {
        *--start = '-';
    }
    return start;
}

static const glim_glyph *next_glyph(reader *from, const glim_font *font) {
    if (!*from->inserted && from->text[0] == '{' && from->text[1] == '}') {
        from->text += 2;
        from->inserted = from->number;
    }
    const uint32_t code = glim_text_next(*from->inserted ? &from->inserted : &from->text);
    return code ? glim_font_glyph(font, code) : NULL;
}

static int32_t width_of(reader from, const glim_font *font) {
    const uint32_t longest = 1u << 24; /* Times the largest scale, it still fits. */
    uint32_t width = 0;
    for (const glim_glyph *glyph; width < longest && (glyph = next_glyph(&from, font));) {
        width += glim_glyph_width(glyph) + font->spacing;
    }
    return width > 0 ? (int32_t)(width - font->spacing) : 0;
}

static void set_columns(state *now, reader from, const glim_font *font, int32_t left,
                        int32_t cell_count) {
    for (int32_t cell = 0; cell < cell_count; cell++) {
        now->columns[cell] = NULL;
    }
    const size_t column_size = (font->height + 7u) / 8;
    int32_t start = left + MARGIN_CELLS;
    for (const glim_glyph *glyph; start < cell_count && (glyph = next_glyph(&from, font));) {
        const int32_t end = start + (int32_t)glim_glyph_width(glyph) * now->scale;
        for (int32_t cell = start > 0 ? start : 0; cell < end && cell < cell_count; cell++) {
            const size_t column = glyph->first_column + (size_t)((cell - start) / now->scale);
            now->columns[cell] = font->columns + column * column_size;
        }
        start = end + font->spacing * now->scale;
    }
}

/* Scrolling text comes in at one edge, and has left by the other before it comes again. */
static float left_edge(const glim_context *context, int32_t width, double *until) {
    const state *now = context->state;
    const glim_value *values = context->values;
    const int32_t cells = now->view.columns;
    const int scroll = (int)values[SCROLL].number;
    if (scroll == SCROLL_NONE || (scroll == SCROLL_AUTO && width <= cells)) {
        const int align = (int)values[ALIGN].number;
        const int32_t spare = cells - width;
        const int32_t left = align == ALIGN_LEFT ? 0 : align == ALIGN_RIGHT ? spare : spare / 2;
        return (float)left;
    }
    const float travel = glim_scroll_travel(context, now->scale, (float)(width + cells),
                                            values[SMOOTH].number != 0, until);
    return scroll == SCROLL_RIGHT ? (float)(1 - width) + travel : (float)(cells - 1) - travel;
}

static glim_needs measure(const glim_layer *layer, const glim_layout *layout, size_t block) {
    (void)layer;
    (void)block;
    const size_t longer = layout->columns > layout->rows ? layout->columns : layout->rows;
    const size_t cell_count = longer + MARGIN_CELLS;
    return (glim_needs){.state_size = sizeof(state) + cell_count * sizeof(const uint8_t *)};
}

static glim_outlook update(glim_context *context) {
    const glim_font *font = context->layer->data;
    const glim_value *values = context->values;
    char digits[NUMBER_SIZE];
    const reader from = {values[TEXT].text,
                         format_number(digits, values[VALUE].number, (int)values[DECIMALS].number),
                         ""};
    state *now = context->state;
    now->scale = (int32_t)values[SCALE].number;
    const int32_t width = font && from.text ? width_of(from, font) * now->scale : 0;
    if (width == 0) {
        return (glim_outlook){GLIM_NEVER, GLIM_COVER_NONE};
    }
    double until = GLIM_NEVER;
    now->view = view_of(&context->stage->layout, values[ROTATE].number);
    float right = values[X].number;
    float down = values[Y].number;
    turn(now->view.turns, &right, &down);
    const float left = left_edge(context, width, &until) + right;
    const bool smooth = values[SMOOTH].number != 0;
    const float whole = glim_floor(smooth ? left : left + 0.5f);
    now->glide = smooth ? left - whole : 0;
    now->top = (now->view.rows - font->height * now->scale) / 2 + (int32_t)glim_floor(down + 0.5f);
    set_columns(now, from, font, (int32_t)whole, now->view.columns + MARGIN_CELLS);
    return (glim_outlook){until, GLIM_COVER_PARTIAL};
}

static int32_t cell_at(float share, int32_t count, bool backwards) {
    const int32_t cell = (int32_t)(share * (float)(count - 1) + 0.5f);
    return backwards ? count - 1 - cell : cell;
}

static float ink(const uint8_t *column, int32_t row) {
    return column && column[row / 8] >> row % 8 & 1 ? 1.0f : 0.0f;
}

static void draw(glim_context *context, const glim_span *span) {
    const glim_font *font = context->layer->data;
    const glim_color color = context->values[COLOR].color;
    const state *now = context->state;
    const view seen = now->view;
    const float *xs = seen.turns % 2 ? span->y : span->x;
    const float *ys = seen.turns % 2 ? span->x : span->y;
    for (size_t i = 0; i < span->count; i++) {
        const int32_t cell = cell_at(xs[i], seen.columns, seen.turns >= 2);
        const int32_t down =
            cell_at(ys[i], seen.rows, seen.turns == 1 || seen.turns == 2) - now->top;
        const int32_t row = down / now->scale;
        const uint8_t *const *here = &now->columns[cell + MARGIN_CELLS];
        span->r[i] = color.r;
        span->g[i] = color.g;
        span->b[i] = color.b;
        span->a[i] = down >= 0 && row < font->height
                         ? glim_mix(ink(here[0], row), ink(here[-1], row), now->glide)
                         : 0;
    }
}

const glim_effect glim_effect_text = {
    .name = "text",
    .help = GLIM_HELP("one line of text"),
    GLIM_PARAMS(params),
    .paced = true,
    .measure = measure,
    .update = update,
    .draw = draw,
};
