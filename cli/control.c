#include "cli/control.h"

#include <linux/input-event-codes.h>
#include <math.h>
#include <string.h>

#include "backends/linux/keys.h"
#include "cli/arguments.h"
#include "effects/catalog.h"
#include "engine/core/inspect.h"
#include "engine/core/names.h"
#include "engine/host/keyboard.h"
#include "engine/host/suggest.h"
#include "engine/lua/colors.h"

#define BLANKS " \t\r"

static const char *const actions[] = {"press", "release",    "tap", "set",
                                      "scene", "brightness", NULL};

/* Copies the next `length` bytes, and steps over them and the blanks that follow. */
static bool take(const char **text, size_t length, char *word, size_t size, glim_error *error) {
    if (length >= size) {
        return glim_fail(error, "\"%.20s...\" is longer than the limit of %zu bytes", *text,
                         size - 1);
    }
    memcpy(word, *text, length);
    word[length] = '\0';
    *text += length + strspn(*text + length, BLANKS);
    return true;
}

static bool take_word(const char **text, char word[GLIM_MAX_NAME], glim_error *error) {
    return take(text, strcspn(*text, BLANKS), word, GLIM_MAX_NAME, error);
}

static bool take_rest(const char **text, char *rest, size_t size, glim_error *error) {
    size_t length = strlen(*text);
    while (length > 0 && strchr(BLANKS, (*text)[length - 1])) {
        length--;
    }
    return take(text, length, rest, size, error);
}

static bool parse_share(const char *text, float *share) {
    double number = 0;
    const bool read = glim_parse_number(text, &number) && number >= 0 && number <= 1;
    *share = read ? (float)number : 0;
    return read;
}

/* A key's name may be a digit, but never two numbers. */
static bool parse_place(glim_control *control, glim_error *error) {
    const char *rest = control->name;
    char first[GLIM_MAX_NAME];
    double number = 0;
    if (!take_word(&rest, first, error) || !glim_parse_number(first, &number) ||
        !glim_parse_number(rest, &number)) {
        return true;
    }
    if (!parse_share(first, &control->x) || !parse_share(rest, &control->y)) {
        return glim_fail(error, "a place is two numbers from 0 to 1, not \"%s\"", control->name);
    }
    control->name[0] = '\0';
    return true;
}

static bool parse_operands(const char *rest, glim_control *control, glim_error *error) {
    if (control->action == GLIM_SET) {
        /* NAME=VALUE serves too, as it is the form of --set. */
        const size_t length = strcspn(rest, BLANKS "=");
        const bool joined = rest[length] == '=';
        if (!take(&rest, length, control->name, sizeof control->name, error)) {
            return false;
        }
        rest += joined;
        return take_rest(&rest, control->value, sizeof control->value, error);
    }
    if (!take_rest(&rest, control->name, sizeof control->name, error)) {
        return false;
    }
    if (control->action == GLIM_BRIGHTNESS) {
        return parse_share(control->name, &control->brightness) ||
               glim_fail(error, "brightness is a number from 0 to 1, not \"%s\"", control->name);
    }
    return control->action == GLIM_SCENE || parse_place(control, error);
}

bool glim_control_parse(const char *line, glim_control *control, double *time, glim_error *error) {
    char word[GLIM_MAX_NAME];
    double number = 0;
    line += strspn(line, BLANKS);
    if (!take_word(&line, word, error)) {
        return false;
    }
    if (glim_parse_number(word, &number)) {
        *time = number;
        if (number < 0) {
            return glim_fail(error, "a time cannot be negative");
        }
        if (!take_word(&line, word, error)) {
            return false;
        }
    }
    const int action = glim_name_find(actions, word);
    if (action < 0) {
        return glim_fail(
            error,
            "\"%s\" is not a time in seconds, nor press, release, tap, set, scene or brightness%s",
            word, glim_suggest_from(&(glim_suggestion){.typed = word}, actions));
    }
    if (!*line) {
        return glim_fail(error, "something must follow \"%s\"", word);
    }
    *control = (glim_control){.action = (glim_action)action};
    return parse_operands(line, control, error);
}

void glim_control_print(FILE *out, const glim_control *control, double time) {
    glim_error text; /* It keeps a line break in a value from starting another line. */
    if (control->action == GLIM_BRIGHTNESS) {
        glim_fail(&text, "%.9g", (double)control->brightness);
    } else if (control->action == GLIM_SET) {
        glim_fail(&text, "%s %s", control->name, control->value);
    } else if (control->name[0]) {
        glim_fail(&text, "%s", control->name);
    } else {
        glim_fail(&text, "%.9g %.9g", (double)control->x, (double)control->y);
    }
    fprintf(out, "%.6f %s %s\n", time, actions[control->action], text.text);
}

long glim_find_input(const glim_show *show, const char *name, glim_error *error) {
    glim_suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < show->input_count; i++) {
        if (glim_name_equal(show->inputs[i].name, name)) {
            return (long)i;
        }
        glim_suggest(&suggestion, show->inputs[i].name);
    }
    glim_fail(error, "the show has no parameter or live value \"%s\"%s", name,
              suggestion.hint[0] ? suggestion.hint : "; \"glim check\" lists those that it has");
    return -1;
}

static bool parse_palette(const char *text, glim_value *value, glim_error *error) {
    glim_suggestion suggestion = {.typed = text};
    for (const glim_named_palette *each = glim_builtin_palettes; each->name; each++) {
        glim_suggest(&suggestion, each->name);
    }
    value->palette = glim_find_palette(text);
    return value->palette ||
           glim_fail(error, "there is no palette \"%s\"%s", text, suggestion.hint);
}

static bool parse_value(const glim_param *input, const char *text, glim_value *value,
                        glim_error *error) {
    static const char *const flags[] = {"0", "1", "false", "true", "off", "on", "no", "yes", NULL};
    double number = 0;
    switch (input->type) {
    case GLIM_TYPE_NUMBER:
        if (!glim_parse_number(text, &number) || fabs(number) > (double)FLT_MAX) {
            return glim_fail(error, "\"%s\" is not a number", text);
        }
        value->number = (float)number;
        return true;
    case GLIM_TYPE_FLAG:
        value->number = (float)(glim_name_find(flags, text) % 2);
        return value->number >= 0 || glim_fail(error, "\"%s\" is neither on nor off", text);
    case GLIM_TYPE_COLOR:
        return glim_color_parse(text, &value->color, error);
    case GLIM_TYPE_PALETTE:
        return parse_palette(text, value, error);
    case GLIM_TYPE_CHOICE:
        value->text = text;
        return glim_name_find(input->choices, text) >= 0 ||
               glim_fail(error, "\"%s\" is not one of its choices%s", text,
                         glim_suggest_from(&(glim_suggestion){.typed = text}, input->choices));
    default:
        value->text = text;
        return true;
    }
}

bool glim_input_parse(const glim_param *input, const char *text, glim_value *value,
                      glim_error *error) {
    return parse_value(input, text, value, error) ||
           glim_fail(error, "%s: %s", input->name, error->text);
}

/* For a board that has no LED of the name. Rarer keys, such as the keypad's, fall in the middle. */
static bool find_on_keyboard(const char *name, float *x, float *y) {
    *x = *y = 0.5f;
    bool known = glim_keyboard_place(name, x, y);
    for (unsigned code = 0; !known && code < KEY_CNT; code++) {
        known = glim_key_name(code) && glim_name_equal(glim_key_name(code), name);
    }
    return known;
}

static bool apply_key(const glim_control *control, bool down, const glim_board *board,
                      glim_compositor *compositor, glim_error *error) {
    const long led = control->name[0] ? glim_board_find_led(board, control->name) : -1;
    float x = control->x;
    float y = control->y;
    if (led >= 0) {
        glim_compositor_key(compositor, (size_t)led, down);
        return true;
    }
    if (!control->name[0] || find_on_keyboard(control->name, &x, &y)) {
        glim_compositor_key_at(compositor, x, y, down);
        return true;
    }
    glim_suggestion suggestion = {.typed = control->name};
    for (size_t i = 0; board->names && i < board->led_count; i++) {
        glim_suggest(&suggestion, board->names[i] ? board->names[i] : "");
    }
    return glim_fail(error, "there is no key \"%s\"%s", control->name, suggestion.hint);
}

static void suggest_scenes(glim_suggestion *suggestion, const glim_layer *layers, size_t count,
                           bool are_scenes) {
    for (size_t i = 0; i < count; i++) {
        if (are_scenes && layers[i].name) {
            glim_suggest(suggestion, layers[i].name);
        }
        suggest_scenes(suggestion, layers[i].layers, layers[i].layer_count,
                       layers[i].effect == &glim_effect_scenes);
    }
}

bool glim_control_apply(const glim_control *control, const glim_board *board, glim_source *source,
                        glim_error *error) {
    const glim_show *show = source->show;
    if (control->action == GLIM_SET) {
        const long index = glim_find_input(show, control->name, error);
        glim_value value;
        return index >= 0 &&
               glim_input_parse(&show->inputs[index], control->value, &value, error) &&
               glim_compositor_set_input(source->compositor, (size_t)index, value) == GLIM_OK;
    }
    if (control->action == GLIM_SCENE) {
        glim_suggestion suggestion = {.typed = control->name};
        suggest_scenes(&suggestion, show->layers, show->layer_count, false);
        return glim_compositor_set_scene(source->compositor, control->name) == GLIM_OK ||
               glim_fail(error, "the show has no scene \"%s\"%s", control->name, suggestion.hint);
    }
    return apply_key(control, control->action != GLIM_RELEASE, board, source->compositor, error) &&
           (control->action != GLIM_TAP ||
            apply_key(control, false, board, source->compositor, error));
}
