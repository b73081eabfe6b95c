/* Wraps a clip or a text in a show of one layer. */
#include "cli/picture_source.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/picture_flags.h"
#include "effects/text_glyphs.h"
#include "engine/core/names.h"
#include "engine/host/bundled.h"
#include "engine/host/text.h"
#include "engine/media/font.h"
#include "engine/media/format.h"
#include "engine/media/sequence.h"

typedef struct picture_show {
    glim_picture_source source; /* First, so that the two convert. */
    glim_show show;
    glim_layer layer;
    glim_option options[12];
    glim_param input;
    glim_image *image;
    glim_font *font;
    char *text;
} picture_show;

bool glim_is_picture_source(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0) {
        return glim_named_like_picture(path) && !strstr(path, "://");
    }
    return S_ISDIR(status.st_mode) || glim_format_of_file(path) || glim_named_like_picture(path);
}

static void add(picture_show *made, glim_option option) {
    made->options[made->layer.option_count++] = option;
}

static void add_number(picture_show *made, const char *name, double number) {
    add(made, (glim_option){name, {.number = (float)number}});
}

/* Sets an option to what was given, or else to the effect's own default, and returns that. */
static double add_or_default(picture_show *made, const char *name, double given) {
    const glim_param *param = made->layer.effect->params;
    while (strcmp(param->name, name) != 0) {
        param++;
    }
    const double number = given > 0 ? given : (double)param->initial.number;
    add_number(made, name, number);
    return number;
}

static void set_length(picture_show *made, double pass_seconds, uint32_t asked_times,
                       uint32_t own_times) {
    const uint32_t times = asked_times ? asked_times : own_times;
    made->source.pass_seconds = pass_seconds * (asked_times ? asked_times : 1);
    made->source.end_seconds = pass_seconds > 0 && times > 0 ? pass_seconds * times : GLIM_NEVER;
}

/* The cells that a picture scrolls before it is back where it began. */
static double round_trip(const glim_image *image, const glim_placement *placement,
                         const glim_layout *layout, double gap) {
    const double size =
        (placement->free_x ? image->width : image->height) * (double)image->pixel_size;
    return fmax(size, placement->free_x ? layout->columns : layout->rows) + gap;
}

static bool open_clip(picture_show *made, glim_clip_request *request,
                      const glim_picture_choices *choices, glim_error *error) {
    const char *scroll = choices->scroll ? choices->scroll : glim_scroll_names[GLIM_SCROLL_NONE];
    glim_clip_scroll(&request->options, (glim_scroll)glim_name_find(glim_scroll_names, scroll));
    const bool scrolls = request->options.movable;
    if (scrolls) {
        request->options.forever = request->options.times > 0 || request->options.forever;
        request->options.times = 0; /* They count the rounds of the scroll. */
    }
    made->image = glim_clip_load(request, error);
    if (!made->image) {
        return false;
    }
    made->layer.effect = &glim_effect_image;
    made->layer.data = made->image;
    add(made, (glim_option){"scroll", {.text = scroll}});
    add_number(made, "gap", choices->gap);
    const double speed = add_or_default(made, "speed", choices->speed);
    const double scroll_speed = add_or_default(made, "scroll_speed", choices->scroll_speed);
    double seconds = glim_image_pass_seconds(made->image);
    if (scrolls) {
        const glim_layout layout = glim_layout_of(request->board, request->window, NULL, NULL);
        const double cells =
            round_trip(made->image, &request->options.placement, &layout, choices->gap);
        seconds = fmax(seconds, cells / scroll_speed);
    }
    set_length(made, seconds / speed, choices->clip.times, scrolls ? 0 : made->image->times);
    return true;
}

static const glim_font *choose_font(picture_show *made, const char *name, unsigned rows,
                                    glim_error *error) {
    const glim_font *bundled = name ? glim_font_named(name) : glim_font_for_rows(rows);
    if (name && !bundled && name[strspn(name, "0123456789")] == '\0') {
        glim_fail(error, "--font takes 5, 7 or a BDF file, not \"%s\"; --scale enlarges a font",
                  name);
        return NULL;
    }
    return bundled ? bundled : (made->font = glim_font_load(name, error));
}

static void place_text(picture_show *made, const glim_placement *placement, double spare_rows) {
    const char *const aligns[] = {"left", "center", "right"};
    const double above = trunc(spare_rows / 2);
    const double down = placement->align_y < 0 ? -above : placement->align_y * (spare_rows - above);
    add(made, (glim_option){"align", {.text = aligns[placement->align_x + 1]}});
    /* Where "down" points on the board, after each quarter turn. */
    static const int8_t downwards[4][2] = {{0, 1}, {-1, 0}, {0, -1}, {1, 0}};
    add_number(made, "x", placement->x + down * downwards[placement->quarter_turns][0]);
    add_number(made, "y", placement->y + down * downwards[placement->quarter_turns][1]);
    add_number(made, "rotate", 90 * placement->quarter_turns);
}

/* Text that is short enough is an input, so that it can be changed while it plays. */
static void add_text(picture_show *made) {
    static const glim_signal first_input = {.input = 0};
    const bool live = strlen(made->text) < GLIM_TEXT_SIZE;
    made->input =
        (glim_param){"text", GLIM_TYPE_TEXT, {.text = made->text}, .help = "what to show"};
    made->show.inputs = &made->input;
    made->show.input_count = live ? 1 : 0;
    add(made, (glim_option){"text", {.text = made->text}, live ? &first_input : NULL});
}

static bool open_text(picture_show *made, const glim_clip_request *request,
                      const glim_picture_choices *choices, glim_error *error) {
    const glim_layout layout = glim_layout_of(request->board, request->window, NULL, NULL);
    const bool sideways = choices->clip.placement.quarter_turns % 2;
    const double columns = sideways ? layout.rows : layout.columns;
    const double rows = sideways ? layout.columns : layout.rows;
    made->layer.effect = &glim_effect_text;
    const double scale = add_or_default(made, "scale", choices->scale);
    const glim_font *font = choose_font(made, choices->font, (unsigned)(rows / scale), error);
    made->text =
        font ? glim_text_decode(choices->text, strlen(choices->text), "--text", error) : NULL;
    if (!made->text) {
        return false;
    }
    glim_error lack;
    if (!glim_font_covers(font, made->text, &lack)) {
        glim_warn(request->reporter, "--text: %s", lack.text);
    }
    made->layer.data = font;
    add_text(made);
    place_text(made, &choices->clip.placement, rows - font->height * scale);
    if (choices->has_color) {
        add(made, (glim_option){"color", {.color = choices->color}});
    }
    if (choices->scroll) {
        add(made, (glim_option){"scroll", {.text = choices->scroll}});
    }
    const double cells_a_second = add_or_default(made, "speed", choices->speed) * scale;
    const double width = glim_text_width(font, made->text) * scale;
    const bool scrolls = choices->scroll ? strcmp(choices->scroll, "none") != 0 : width > columns;
    set_length(made, scrolls ? (width + columns) / cells_a_second : 0, choices->clip.times, 0);
    return true;
}

glim_picture_source *glim_picture_open(const char *const *paths, size_t path_count,
                                       const glim_picture_settings *settings,
                                       const glim_board *board, glim_window window,
                                       const glim_reporter *reporter, glim_error *error) {
    picture_show *made = calloc(1, sizeof *made);
    const char **sorted = calloc(path_count + 1, sizeof *sorted);
    if (!made || !sorted) {
        free(made);
        free(sorted);
        glim_fail(error, "out of memory");
        return NULL;
    }
    /* A shell expands f*.png to f1, f10, f2. */
    for (size_t i = 0; i < path_count; i++) {
        sorted[i] = paths[i];
    }
    glim_sort_naturally(sorted, path_count);
    char sample[PATH_MAX];
    if (path_count == 1 && access(paths[0], F_OK) != 0 &&
        glim_bundled_find(sample, "assets/clips", paths[0], "")) {
        sorted[0] = sample;
    }
    const glim_picture_choices choices = glim_picture_choices_of(settings);
    glim_clip_request request = {sorted, path_count,   board,
                                 window, choices.clip, .reporter = reporter};
    made->source.show = &made->show;
    made->show = (glim_show){&made->layer, 1};
    made->layer.options = made->options;
    add_number(made, "smooth", choices.smooth);
    const bool opened = path_count > 0 ? open_clip(made, &request, &choices, error)
                                       : open_text(made, &request, &choices, error);
    free(sorted);
    if (!opened) {
        glim_picture_close(&made->source);
        return NULL;
    }
    return &made->source;
}

void glim_picture_close(glim_picture_source *source) {
    picture_show *made = (picture_show *)source;
    if (made) {
        glim_clip_free(made->image);
        glim_font_free(made->font);
        free(made->text);
        free(made);
    }
}
