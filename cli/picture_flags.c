#include "cli/picture_flags.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/arguments.h"
#include "engine/core/names.h"
#include "engine/host/suggest.h"
#include "engine/lua/colors.h"
#include "engine/media/decode_limits.h"

/* clang-format off */
typedef enum flag {
    FIT, ROTATE, FLIP, ALIGN, OFFSET, SCROLL, SPEED, LOOP, ONCE, TIMES, SMOOTH,
    SCROLL_SPEED, GAP, PING_PONG, SPRITE, RATE, TEXT, FONT, COLOR, SCALE
} flag;
/* clang-format on */

const glim_flag glim_picture_flags[GLIM_PICTURE_FLAG_COUNT + 1] = {
    [FIT] = {"fit", "HOW", "How it fills the board: auto, contain, cover, stretch or none"},
    [ROTATE] = {"rotate", "DEGREES", "Turn it clockwise by 90, 180 or 270"},
    [FLIP] = {"flip", "WAY", "Then mirror it: horizontal, vertical or both"},
    [ALIGN] = {"align", "PLACE",
               "Where it lies: center (the default), left, top, bottom-right and so on"},
    [OFFSET] = {"offset", "X,Y", "Shift it right and down by so many cells"},
    [SCROLL] = {"scroll", "WAY", "Scroll it left, right, up, down or none"},
    [SPEED] = {"speed", "N", "A factor for a clip; for text, pixels a second (12)"},
    [LOOP] = {"loop", NULL, "Play for ever, whatever the file says"},
    [ONCE] = {"once", NULL, "Play one pass, and end"},
    [TIMES] = {"times", "N", "Play so many passes, and end"},
    [SMOOTH] = {"smooth", NULL, "Blend between frames, and between the steps of a scroll"},
    [SCROLL_SPEED] = {"scroll-speed", "N", "Cells a second that a picture scrolls (10)"},
    [GAP] = {"gap", "N", "Cells before a scrolling picture comes round again"},
    [PING_PONG] = {"ping-pong", NULL, "Play forwards, then backwards"},
    [SPRITE] = {"sprite", "WxH", "The picture is a sheet of frames of this size"},
    [RATE] = {"rate", "N", "Frames a second of a sequence or a sheet (10), or of a GIF"},
    [TEXT] = {"text", "TEXT", "Show this text instead of a SOURCE"},
    [FONT] = {"font", "FONT",
              "The font: 5, 7 or a BDF file; by default the one that fits the board"},
    [COLOR] = {"color", "COLOR", "The text's colour: #rrggbb or a CSS name"},
    [SCALE] = {"scale", "N", "Cells to one pixel of the font"},
};

/* The kinds of source that a flag means something for. */
static unsigned uses_of(flag which) {
    if (which == FIT || which == FLIP) {
        return GLIM_USE_CLIP | GLIM_USE_VIDEO;
    }
    if (which <= OFFSET) {
        return GLIM_USE_CLIP | GLIM_USE_VIDEO | GLIM_USE_TEXT;
    }
    if (which <= SMOOTH) {
        return GLIM_USE_CLIP | GLIM_USE_TEXT;
    }
    return which <= RATE ? GLIM_USE_CLIP : GLIM_USE_TEXT;
}

typedef struct reading {
    const char *name, *value;
    glim_error *error;
} reading;

static bool refuse(const reading *given, const char *wanted) {
    return glim_fail(given->error, "--%s takes %s, not \"%s\"", given->name, wanted, given->value);
}

static bool read_number(const reading *given, double min, double max, bool whole, double *number) {
    char wanted[64];
    snprintf(wanted, sizeof wanted, "a %snumber from %g to %g", whole ? "whole " : "", min, max);
    return (glim_parse_number(given->value, number) && *number >= min && *number <= max &&
            (!whole || *number == floor(*number))) ||
           refuse(given, wanted);
}

/* Returns the index of the word; or 0, with `*known` cleared. */
static int read_word(const reading *given, const char *const *words, bool *known) {
    const int index = glim_name_find(words, given->value);
    if (index >= 0) {
        return index;
    }
    char wanted[160] = "";
    for (size_t i = 0, used = 0; words[i] && used < sizeof wanted; i++) {
        const char *joint = i == 0 ? "" : words[i + 1] ? ", " : " or ";
        used += (size_t)snprintf(wanted + used, sizeof wanted - used, "%s%s", joint, words[i]);
    }
    refuse(given, wanted);
    glim_suggestion nearest = {.typed = given->value};
    *known =
        glim_fail(given->error, "%s%s", given->error->text, glim_suggest_from(&nearest, words));
    return 0;
}

static bool read_offset(const reading *given, glim_placement *placement) {
    char across[32];
    const size_t length = strcspn(given->value, ",");
    snprintf(across, sizeof across, "%.*s", (int)length, given->value);
    return (given->value[length] && glim_parse_number(across, &placement->x) &&
            glim_parse_number(given->value + length + 1, &placement->y) &&
            fmax(fabs(placement->x), fabs(placement->y)) <= GLIM_MAX_PICTURE_SIDE) ||
           refuse(given, "two numbers of cells, such as 2,-1");
}

static bool read_placement(flag which, const reading *given, glim_placement *placement) {
    bool known = true;
    double degrees;
    if (which == FIT) {
        placement->fit = (glim_fit)read_word(given, glim_fit_names, &known);
    } else if (which == FLIP) {
        placement->flip = (glim_flip)read_word(given, glim_flip_names, &known);
    } else if (which == ALIGN) {
        glim_placement_align(placement, read_word(given, glim_align_names, &known));
    } else if (which == ROTATE) {
        known = (glim_parse_number(given->value, &degrees) &&
                 glim_placement_rotate(placement, degrees)) ||
                refuse(given, "0, 90, 180 or 270");
    } else {
        known = read_offset(given, placement);
    }
    return known;
}

static bool read_flag(flag which, const char *value, glim_picture_choices *choices,
                      glim_error *error) {
    const reading given = {glim_picture_flags[which].name, value, error};
    glim_clip_options *clip = &choices->clip;
    bool known = true;
    double times = 1;
    switch (which) {
    case SCROLL:
        choices->scroll = glim_scroll_names[read_word(&given, glim_scroll_names, &known)];
        return known;
    case SPEED:
        return read_number(&given, 0.001, 1000, false, &choices->speed);
    case SCROLL_SPEED:
        return read_number(&given, 0.001, 1000, false, &choices->scroll_speed);
    case GAP:
        return read_number(&given, 0, GLIM_MAX_PICTURE_SIDE, true, &choices->gap);
    case RATE:
        return read_number(&given, GLIM_MIN_RATE, GLIM_MAX_RATE, false, &clip->rate);
    case SCALE:
        return read_number(&given, 1, 64, true, &choices->scale);
    case ONCE:
    case TIMES:
        known = which == ONCE || read_number(&given, 1, GLIM_MAX_TIMES, true, &times);
        clip->times = known ? (uint32_t)times : 0;
        return known;
    case LOOP:
        clip->forever = true;
        return true;
    case PING_PONG:
        clip->ping_pong = true;
        return true;
    case SMOOTH:
        choices->smooth = true;
        return true;
    case SPRITE:
        return glim_clip_sprite(clip, value) || refuse(&given, "a size in pixels, such as 16x16");
    case TEXT:
        choices->text = value;
        return true;
    case FONT:
        choices->font = value;
        return true;
    case COLOR:
        choices->has_color = true;
        return glim_color_parse(value, &choices->color, error) ||
               glim_fail(error, "--color: %s", error->text);
    default:
        return read_placement(which, &given, &clip->placement);
    }
}

bool glim_picture_set(glim_picture_settings *settings, const char *name, const char *value,
                      glim_error *error) {
    for (flag which = 0; which < GLIM_PICTURE_FLAG_COUNT; which++) {
        if (glim_name_equal(glim_picture_flags[which].name, name)) {
            const char **values = settings->values;
            values[which] = value ? value : "";
            if ((values[LOOP] != NULL) + (values[ONCE] != NULL) + (values[TIMES] != NULL) > 1) {
                return glim_fail(error, "give only one of --loop, --once and --times");
            }
            return read_flag(which, values[which], &(glim_picture_choices){0}, error);
        }
    }
    return glim_fail(error, "there is no option --%s", name);
}

glim_picture_choices glim_picture_choices_of(const glim_picture_settings *settings) {
    glim_picture_choices choices = {0};
    glim_error checked_already;
    for (flag which = 0; which < GLIM_PICTURE_FLAG_COUNT; which++) {
        if (settings->values[which]) {
            read_flag(which, settings->values[which], &choices, &checked_already);
        }
    }
    return choices;
}

const char *glim_picture_text(const glim_picture_settings *settings) {
    return settings->values[TEXT];
}

bool glim_picture_suits(const glim_picture_settings *settings, glim_picture_use use,
                        glim_error *error) {
    for (flag which = 0; which < GLIM_PICTURE_FLAG_COUNT; which++) {
        const unsigned uses = uses_of(which);
        if (settings->values[which] && !(uses & use)) {
            return glim_fail(error, "--%s is only for %s%s%s", glim_picture_flags[which].name,
                             uses & GLIM_USE_CLIP ? "pictures and clips" : "--text",
                             uses & GLIM_USE_VIDEO ? ", raw video with --size" : "",
                             uses & GLIM_USE_CLIP && uses & GLIM_USE_TEXT ? ", and --text" : "");
        }
    }
    const char *scroll = settings->values[SCROLL];
    if (use == GLIM_USE_TEXT && scroll &&
        glim_name_find(glim_scroll_names, scroll) >= GLIM_SCROLL_UP) {
        return glim_fail(error, "text scrolls only left or right");
    }
    return true;
}
