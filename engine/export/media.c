/* Pictures, fonts and patterns as C. */
#include "engine/export/writer.h"
#include "glim/fade.h"
#include "glim/image.h"
#include "glim/text.h"

static void define_bytes(glim_writer *writer, const glim_layer *layer, size_t number,
                         const uint8_t *bytes, size_t size) {
    writer->job->media_bytes += size;
    if (writer->job->media_bytes > GLIM_MAX_EXPORTED_BYTES) {
        glim_error cause;
        glim_fail(&cause,
                  "with this, the pictures and fonts take %zu KB of flash, and the limit is "
                  "%zu KB; use a shorter clip, or a font with fewer characters",
                  writer->job->media_bytes >> 10, GLIM_MAX_EXPORTED_BYTES >> 10);
        glim_writer_refuse(writer, layer, cause.text);
        return;
    }
    glim_put(writer, "static const uint8_t bytes_%zu[] = {", number);
    for (size_t i = 0; i < size; i++) {
        glim_put_separator(writer, i, 18);
        glim_put(writer, "%d", bytes[i]);
    }
    glim_put(writer, "%s\n};\n", size ? "" : "0");
}

static void define_image(glim_writer *writer, const glim_layer *layer, size_t number) {
    const glim_image *image = layer->data;
    const size_t frame_size = glim_image_frame_size(image, writer->job->board->board.led_count);
    define_bytes(writer, layer, number, image->pixels, frame_size * image->frame_count);
    if (image->ends) {
        glim_put(writer, "static const uint32_t ends_%zu[] = {", number);
        for (size_t i = 0; i < image->frame_count; i++) {
            glim_put_separator(writer, i, 12);
            glim_put(writer, "%lu", (unsigned long)image->ends[i]);
        }
        glim_put(writer, "\n};\n");
    }
    glim_put(writer, "static const glim_image image_%zu = {\n    .pixels = bytes_%zu", number,
             number);
    glim_put_count_field(writer, "has_alpha", image->has_alpha);
    glim_put_count_field(writer, "width", image->width);
    glim_put_count_field(writer, "height", image->height);
    glim_put_float_field(writer, "left", image->left);
    glim_put_float_field(writer, "top", image->top);
    glim_put_float_field(writer, "pixel_size", image->pixel_size);
    glim_put(writer, ",\n    .frame_count = %lu", (unsigned long)image->frame_count);
    glim_put_float_field(writer, "ticks_per_second", image->ticks_per_second);
    if (image->ends) {
        glim_put(writer, ", .ends = ends_%zu", number);
    }
    glim_put_count_field(writer, "times", image->times);
    glim_put_count_field(writer, "ping_pong", image->ping_pong);
    glim_put(writer, ",\n};\n\n");
}

static void define_font(glim_writer *writer, const glim_layer *layer, size_t number) {
    const glim_font *font = layer->data;
    const size_t columns = font->glyphs[font->glyph_count].first_column;
    writer->job->media_bytes += font->glyph_count * sizeof *font->glyphs;
    define_bytes(writer, layer, number, font->columns, columns * ((font->height + 7u) / 8));
    glim_put(writer, "static const glim_glyph glyphs_%zu[] = {", number);
    for (size_t i = 0; i <= font->glyph_count; i++) {
        glim_put_separator(writer, i, 6);
        glim_put(writer, "{0x%lx, %lu}", (unsigned long)font->glyphs[i].code,
                 (unsigned long)font->glyphs[i].first_column);
    }
    glim_put(
        writer,
        "\n};\nstatic const glim_font font_%zu = {\n    .glyphs = glyphs_%zu, .glyph_count = %lu, "
        ".columns = bytes_%zu, .height = %d, .spacing = %d,\n};\n\n",
        number, number, (unsigned long)font->glyph_count, number, font->height, font->spacing);
}

static void put_phrase(glim_writer *writer, const glim_phrase *phrase) {
    glim_put(writer, "    {.colors = (const glim_pulses[]){");
    for (size_t i = 0; i < phrase->color_count; i++) {
        glim_put(writer, "%s{", i ? ", " : "");
        glim_put_color(writer, phrase->colors[i].color);
        glim_put(writer, ", %d}", phrase->colors[i].count);
    }
    glim_put(writer, "},\n     .color_count = %d", phrase->color_count);
    glim_put_count_field(writer, "repeats", phrase->repeats);
    glim_put_float_field(writer, "rise", phrase->rise);
    glim_put_float_field(writer, "hold", phrase->hold);
    glim_put_float_field(writer, "fall", phrase->fall);
    glim_put_float_field(writer, "off", phrase->off);
    glim_put_float_field(writer, "pause", phrase->pause);
    glim_put(writer, "},\n");
}

static void define_pattern(glim_writer *writer, const glim_layer *layer, size_t number) {
    const glim_pattern *pattern = layer->data;
    glim_put(writer, "static const glim_phrase phrases_%zu[] = {\n", number);
    for (size_t i = 0; i < pattern->phrase_count; i++) {
        put_phrase(writer, &pattern->phrases[i]);
    }
    glim_put(writer, "};\nstatic const glim_pattern pattern_%zu = {phrases_%zu, %d};\n\n", number,
             number, pattern->phrase_count);
}

static glim_c_name define_once(glim_writer *writer, const glim_layer *layer, const char *kind,
                               void (*define)(glim_writer *, const glim_layer *, size_t)) {
    if (!glim_writer_number(writer, layer->data)) {
        define(writer, layer, glim_writer_enrol(writer, layer->data));
    }
    return glim_c_name_of(kind, glim_writer_number(writer, layer->data));
}

glim_c_name glim_define_image(glim_writer *writer, const glim_layer *layer) {
    return define_once(writer, layer, "image", define_image);
}

glim_c_name glim_define_font(glim_writer *writer, const glim_layer *layer) {
    if (layer->data == &glim_font_5 || layer->data == &glim_font_7) {
        return glim_c_name_of("glim_font", ((const glim_font *)layer->data)->height);
    }
    return define_once(writer, layer, "font", define_font);
}

glim_c_name glim_define_pattern(glim_writer *writer, const glim_layer *layer) {
    return define_once(writer, layer, "pattern", define_pattern);
}
