#include "engine/export/writer.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void glim_put(glim_writer *writer, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vfprintf(writer->out, format, values);
    va_end(values);
}

/* Octal escapes have a fixed length, and escaping '?' keeps trigraphs from forming. */
void glim_put_string(glim_writer *writer, const char *text) {
    if (!text) {
        glim_put(writer, "NULL");
        return;
    }
    glim_put(writer, "\"");
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c < ' ' || *c > '~') {
            glim_put(writer, "\\%03o", *c);
        } else {
            glim_put(writer, "%s%c", strchr("\"\\?", *c) ? "\\" : "", *c);
        }
    }
    glim_put(writer, "\"");
}

/* Prints the fewest digits that read back as the same number. */
static void put_number(glim_writer *writer, double number, bool single) {
    if (!isfinite(number)) {
        glim_put(writer, "%s__builtin_%s", number < 0 ? "-" : "",
                 isnan(number) ? "nanf(\"\")" : "inff()");
        return;
    }
    if (number == floor(number) && fabs(number) < 32768 && !(number == 0 && signbit(number))) {
        glim_put(writer, "%d", (int)number);
        return;
    }
    char text[32];
    for (int digits = 1; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, number);
        if ((single ? (double)strtof(text, NULL) : strtod(text, NULL)) == number) {
            break;
        }
    }
    glim_put(writer, "%s%s%s", text, strpbrk(text, ".e") ? "" : ".0", single ? "f" : "");
}

void glim_put_float(glim_writer *writer, float number) { put_number(writer, (double)number, true); }

void glim_put_double(glim_writer *writer, double number) { put_number(writer, number, false); }

static bool is_byte(float channel) {
    return channel >= 0 && channel <= 1 && roundf(channel * 255) / 255 == channel;
}

void glim_put_color(glim_writer *writer, glim_color color) {
    if (is_byte(color.r) && is_byte(color.g) && is_byte(color.b)) {
        glim_put(writer, "GLIM_RGB(0x%02lx%02lx%02lx)", lroundf(color.r * 255),
                 lroundf(color.g * 255), lroundf(color.b * 255));
        return;
    }
    const float channels[] = {color.r, color.g, color.b};
    for (int c = 0; c < 3; c++) {
        glim_put(writer, c ? ", " : "{");
        glim_put_float(writer, channels[c]);
    }
    glim_put(writer, "}");
}

void glim_put_float_field(glim_writer *writer, const char *name, float number) {
    if (number != 0) {
        glim_put(writer, ", .%s = ", name);
        glim_put_float(writer, number);
    }
}

void glim_put_count_field(glim_writer *writer, const char *name, size_t count) {
    if (count > 0) {
        glim_put(writer, ", .%s = %zu", name, count);
    }
}

void glim_put_comment(glim_writer *writer, const char *format, ...) {
    char text[200];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    for (char *c = text; *c; c++) {
        if (*c < ' ' || *c > '~' || *c == '*' || *c == '?') {
            *c = '_';
        }
    }
    glim_put(writer, "/* %s */", text);
}

void glim_put_separator(glim_writer *writer, size_t index, size_t per_line) {
    glim_put(writer, "%s%s", index ? "," : "", index % per_line ? " " : "\n    ");
}

size_t glim_writer_number(const glim_writer *writer, const void *thing) {
    for (size_t i = writer->thing_count; i > 0; i--) {
        if (writer->things[i - 1] == thing) {
            return i;
        }
    }
    return 0;
}

size_t glim_writer_enrol(glim_writer *writer, const void *thing) {
    const void **grown = realloc(writer->things, (writer->thing_count + 1) * sizeof *grown);
    if (!grown) {
        glim_writer_refuse(writer, NULL, "out of memory");
        return 0;
    }
    writer->things = grown;
    grown[writer->thing_count] = thing;
    return ++writer->thing_count;
}

glim_c_name glim_c_name_of(const char *kind, size_t number) {
    glim_c_name name;
    snprintf(name.text, sizeof name.text, "%s_%zu", kind, number);
    return name;
}

void glim_writer_refuse(glim_writer *writer, const glim_layer *layer, const char *cause) {
    const glim_layer_origin *origin =
        layer && writer->job->script ? glim_script_origin(layer) : NULL;
    if (!writer->failed) {
        glim_fail_at(writer->error, origin ? origin->file : writer->job->source,
                     origin ? origin->line : 0, "%s", cause);
    }
    writer->failed = true;
}
