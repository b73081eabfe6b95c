/* What the parts of the exporter share. Each prints what a thing refers to before the thing. */
#ifndef GLIM_EXPORT_WRITER_H
#define GLIM_EXPORT_WRITER_H

#include "engine/export/export.h"
#include "glim/tables.h"

typedef struct glim_survey {
    uint32_t features; /* The GLIM_FEATURE_ bits that are used. */
    bool *faded_chips; /* For each chip, whether a fade's zone reaches it. */
    bool has_fades;
    bool breathes, plays_patterns, fades_picture; /* Which planners can be of use. */
} glim_survey;

typedef struct glim_writer {
    FILE *out;
    glim_export_job *job;
    const void **things; /* Those that have been given a number, which is their index + 1. */
    size_t thing_count;
    size_t layer_count;
    glim_survey survey;
    glim_board_tables tables; /* As much of the file's as it takes to measure the memory. */
    glim_wiring *wirings;
    bool failed; /* The first failure is in `error`. Writing goes on, and is thrown away. */
    glim_error *error;
} glim_writer;

/* writer.c */

void glim_put(glim_writer *writer, const char *format, ...) GLIM_PRINTF(2, 3);

/* Each gives back the same value when it is compiled. A NULL string is NULL. */
void glim_put_string(glim_writer *writer, const char *text);
void glim_put_float(glim_writer *writer, float number);
void glim_put_double(glim_writer *writer, double number);
void glim_put_color(glim_writer *writer, glim_color color);

/* Prints ", .name = value", unless the value is 0. */
void glim_put_float_field(glim_writer *writer, const char *name, float number);
void glim_put_count_field(glim_writer *writer, const char *name, size_t count);

/* A comment that no text can break out of. */
void glim_put_comment(glim_writer *writer, const char *format, ...) GLIM_PRINTF(2, 3);

/* Starts element `index` of a list that has so many on each line. */
void glim_put_separator(glim_writer *writer, size_t index, size_t per_line);

/* Returns the number that a thing has in its C name, or 0 if it has none yet. */
size_t glim_writer_number(const glim_writer *writer, const void *thing);
size_t glim_writer_enrol(glim_writer *writer, const void *thing);

/* Fails the export, naming the layer's line if it has one. */
void glim_writer_refuse(glim_writer *writer, const glim_layer *layer, const char *cause);

/* survey.c */
void glim_survey_job(glim_survey *survey, const glim_export_job *job);
void glim_define_features(glim_writer *writer);

/* tables.c: defines `tables_1`. */
void glim_define_tables(glim_writer *writer);

/* board.c: defines `board`. */
void glim_define_board(glim_writer *writer);

/* values.c */
const glim_param *glim_param_of(const glim_layer *layer, const glim_option *option);
void glim_define_value(glim_writer *writer, glim_type type, glim_value value);
void glim_put_value(glim_writer *writer, glim_type type, glim_value value);
void glim_put_palette(glim_writer *writer, const glim_palette *palette);
/* Defines signal_N, unless it is NULL or has been. */
void glim_define_signal(glim_writer *writer, const glim_signal *signal);
/* Defines `inputs`, if the show has any. */
void glim_define_inputs(glim_writer *writer);

/* shader.c and media.c: each defines what a layer's `data` points to, unless that has been done,
 * and returns its C name. */
typedef struct glim_c_name {
    char text[40];
} glim_c_name;

glim_c_name glim_c_name_of(const char *kind, size_t number);
glim_c_name glim_define_shader(glim_writer *writer, const glim_layer *layer);
glim_c_name glim_define_image(glim_writer *writer, const glim_layer *layer);
glim_c_name glim_define_font(glim_writer *writer, const glim_layer *layer);
glim_c_name glim_define_pattern(glim_writer *writer, const glim_layer *layer);

#endif
