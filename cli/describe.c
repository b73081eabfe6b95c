#include "cli/describe.h"

#include <stdarg.h>
#include <string.h>

#include "cli/help.h"
#include "effects/catalog.h"

#define TEXT_COLUMN 22

void glim_print_entry(const char *name, const char *format, ...) {
    glim_error text;
    glim_fail(&text, "%s", name);
    int column = printf("  %s", text.text);
    if (column > TEXT_COLUMN - 2) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", TEXT_COLUMN - column, "");
    va_list values;
    va_start(values, format);
    vsnprintf(text.text, sizeof text.text, format, values);
    va_end(values);
    glim_make_printable(text.text);
    glim_print_wrapped(text.text, strlen(text.text), TEXT_COLUMN, TEXT_COLUMN);
}

static unsigned byte_of(float channel) { return (unsigned)(channel * 255 + 0.5f); }

static void describe_values(const glim_param *param, glim_error *out) {
    const glim_value value = param->initial;
    switch (param->type) {
    case GLIM_TYPE_NUMBER:
        glim_fail(out, "%g", (double)value.number);
        if (param->min < param->max) {
            glim_fail(out, "%s; from %g to %g", out->text, (double)param->min, (double)param->max);
        }
        break;
    case GLIM_TYPE_FLAG:
        glim_fail(out, "%s", value.number != 0 ? "true; or false" : "false; or true");
        break;
    case GLIM_TYPE_COLOR:
        glim_fail(out, "#%02x%02x%02x", byte_of(value.color.r), byte_of(value.color.g),
                  byte_of(value.color.b));
        break;
    case GLIM_TYPE_TEXT:
        glim_fail(out, "\"%s\"", value.text ? value.text : "");
        break;
    case GLIM_TYPE_CHOICE:
        glim_fail(out, "%s; one of", value.text ? value.text : param->choices[0]);
        for (const char *const *choice = param->choices; *choice; choice++) {
            glim_fail(out, "%s %s%s", out->text, *choice, choice[1] ? "," : "");
        }
        break;
    case GLIM_TYPE_PALETTE:
        glim_fail(out, "%s",
                  !value.palette                        ? "none"
                  : glim_name_of_palette(value.palette) ? glim_name_of_palette(value.palette)
                                                        : "a gradient");
        break;
    }
}

void glim_print_param(const glim_param *param) {
    glim_error values = {""};
    describe_values(param, &values);
    if (param->help && param->help[0]) {
        glim_print_entry(param->name, "%s (%s)", param->help, values.text);
    } else {
        glim_print_entry(param->name, "%s", values.text);
    }
}
