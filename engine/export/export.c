/* The layers as C, and the file around them. */
#include "glim/export.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "backends/network/stream.h"
#include "engine/core/names.h"
#include "engine/core/node.h"
#include "engine/export/writer.h"
#include "engine/lua/layer_shader.h"

#define FORMAT 1

/* Returns the C name of the layer's data, which is empty if it has none. */
static glim_c_name define_data(glim_writer *writer, const glim_layer *layer) {
    if (glim_shader_report_of(layer)) {
        return glim_define_shader(writer, layer);
    }
    if (layer->effect == &glim_effect_image) {
        return glim_define_image(writer, layer);
    }
    if (layer->effect == &glim_effect_text) {
        return glim_define_font(writer, layer);
    }
    if (layer->effect == &glim_effect_pattern) {
        return glim_define_pattern(writer, layer);
    }
    if (layer->data || layer->effect == &glim_effect_stream) {
        glim_writer_refuse(writer, layer,
                           "firmware has no network and no input to take frames from; "
                           "export a show, or a clip saved as a GIF");
    }
    return (glim_c_name){""};
}

/* The engine takes the options of a show that is alone as they are. */
static glim_value settled(const glim_param *param, glim_value value) {
    const int choice = param->type == GLIM_TYPE_CHOICE && value.text
                           ? glim_name_find(param->choices, value.text)
                           : -1;
    return choice < 0 ? glim_value_limited(param, value)
                      : (glim_value){.text = param->choices[choice]};
}

static void put_options(glim_writer *writer, const glim_layer *layer) {
    for (size_t i = 0; i < layer->option_count; i++) {
        const glim_option *option = &layer->options[i];
        glim_put(writer, "%s{.name = ", i ? ",\n                     " : "        GLIM_OPTIONS(");
        const glim_param *param = glim_param_of(layer, option);
        glim_put_string(writer, param->name);
        if (option->signal) {
            glim_put(writer, ", .signal = &signal_%zu", glim_writer_number(writer, option->signal));
        } else {
            glim_put(writer, ", .value = ");
            glim_put_value(writer, param->type, settled(param, option->value));
        }
        glim_put(writer, "}%s", i + 1 == layer->option_count ? "),\n" : "");
    }
}

static void define_zone(glim_writer *writer, glim_zone zone) {
    if (!zone.runs || glim_writer_number(writer, zone.runs)) {
        return;
    }
    glim_put(writer, "static const glim_run zone_%zu[] = {", glim_writer_enrol(writer, zone.runs));
    for (size_t i = 0; i < zone.run_count; i++) {
        glim_put_separator(writer, i, 8);
        glim_put(writer, "{%lu, %lu}", (unsigned long)zone.runs[i].first,
                 (unsigned long)zone.runs[i].count);
    }
    glim_put(writer, "%s\n};\n\n", zone.run_count ? "" : "{0, 0}");
}

static void put_layer(glim_writer *writer, const glim_layer *layer) {
    glim_put(writer, "    {");
    if (writer->job->script) {
        const glim_layer_origin *origin = glim_script_origin(layer);
        glim_put(writer, " ");
        glim_put_comment(writer, "%s:%d", basename(origin->file), origin->line);
    }
    glim_put(writer, "\n        .effect = &glim_effect_%s", layer->effect->name);
    if (layer->name) {
        glim_put(writer, ", .name = ");
        glim_put_string(writer, layer->name);
    }
    const glim_c_name data = define_data(writer, layer); /* By now it only has to be named. */
    glim_put(writer, "%s%s", data.text[0] ? ", .data = &" : "", data.text);
    if (layer->zone.runs) {
        glim_put(writer, ", .zone = {zone_%zu, %zu}", glim_writer_number(writer, layer->zone.runs),
                 layer->zone.run_count);
    }
    if (layer->blend != GLIM_BLEND_NORMAL) {
        glim_put(writer, ", .blend = GLIM_BLEND_");
        for (const char *c = glim_blend_names[layer->blend]; *c; c++) {
            glim_put(writer, "%c", toupper((unsigned char)*c));
        }
    }
    if (layer->layer_count > 0) {
        glim_put(writer, ", .layers = layers_%zu, .layer_count = %zu",
                 glim_writer_number(writer, layer->layers), layer->layer_count);
    }
    if (layer->mask) {
        glim_put(writer, ", .mask = layers_%zu", glim_writer_number(writer, layer->mask));
    }
    glim_put(writer, ",\n");
    put_options(writer, layer);
    glim_put(writer, "    },\n");
}

static void define_layers(glim_writer *writer, const glim_layer *layers, size_t count) {
    if (count == 0) {
        return;
    }
    for (const glim_layer *layer = layers; layer < layers + count; layer++) {
        define_layers(writer, layer->layers, layer->layer_count);
        define_layers(writer, layer->mask, layer->mask != NULL);
        define_data(writer, layer);
        define_zone(writer, layer->zone);
        for (const glim_option *option = layer->options;
             option != layer->options + layer->option_count; option++) {
            if (option->signal) {
                glim_define_signal(writer, option->signal);
            } else {
                glim_define_value(writer, glim_param_of(layer, option)->type, option->value);
            }
        }
    }
    writer->layer_count += count;
    glim_put(writer, "static const glim_layer layers_%zu[] = {\n",
             glim_writer_enrol(writer, layers));
    for (size_t i = 0; i < count; i++) {
        put_layer(writer, &layers[i]);
    }
    glim_put(writer, "};\n\n");
}

static void define_show(glim_writer *writer) {
    const glim_show *show = writer->job->show;
    glim_define_inputs(writer);
    define_layers(writer, show->layers, show->layer_count);
    glim_put(writer, "static const glim_show show = {.layer_count = %zu", show->layer_count);
    if (show->layer_count > 0) {
        glim_put(writer, ", .layers = layers_%zu", glim_writer_number(writer, show->layers));
    }
    if (show->input_count > 0) {
        glim_put(writer, ", .input_count = %zu, .inputs = inputs", show->input_count);
    }
    glim_put(writer, "};\n\n");
}

/* Lists only the planners that this show can use on this board, so that the others cost nothing. */
static glim_output_config output_of(const glim_survey *survey, const glim_board *board) {
    return (glim_output_config){board,
                                .offloads = {survey->breathes ? &glim_offload_breath : NULL,
                                             survey->plays_patterns ? &glim_offload_pattern : NULL,
                                             survey->fades_picture ? &glim_offload_gain : NULL}};
}

static void define_memory(glim_writer *writer) {
    glim_export_job *job = writer->job;
    glim_board board = job->board->board;
    board.tables = &writer->tables;
    const glim_engine_config config = {output_of(&writer->survey, &board), job->show};
    const size_t bytes = glim_engine_size(&config);
    job->ram_bytes =
        bytes -
        (sizeof(void *) == 8 ? GLIM_NARROW_SAVING(board.chip_count, writer->layer_count) : 0);
    glim_put(writer, "static unsigned char memory[GLIM_EXPORT_MEMORY(%zu, %zu, %zu, %zu, %zu)",
             bytes, sizeof(void *), board.led_count, board.chip_count, writer->layer_count);
    size_t drafts = 0;
    for (size_t i = 0; i < board.chip_count; i++) {
        drafts += writer->wirings[i].channel_count;
    }
    if (drafts > 0 && !(writer->survey.features & GLIM_FEATURE_DRAFTS)) {
        glim_put(writer, " - (GLIM_EXPORT_ALONE ? %zu : 0)", drafts);
    }
    glim_put(writer, "];\n\n");
}

static void define_export(glim_writer *writer) {
    static const char *const planners[] = {"&glim_offload_breath", "&glim_offload_pattern",
                                           "&glim_offload_gain"};
    const glim_export_job *job = writer->job;
    glim_put(writer,
             "const glim_export %s = {\n    .config = {\n        .output = {.board = &board",
             job->name);
    if (job->refresh_ms == GLIM_NO_REFRESH) {
        glim_put(writer, ", .refresh_ms = GLIM_NO_REFRESH");
    } else {
        glim_put_count_field(writer, "refresh_ms", job->refresh_ms);
    }
    const glim_output_config output = output_of(&writer->survey, NULL);
    size_t listed = 0;
    for (size_t i = 0; i < GLIM_COUNT(planners); i++) {
        if (output.offloads[i]) {
            glim_put(writer, "%s%s", listed++ ? ", " : ", .offloads = {", planners[i]);
        }
    }
    glim_put(writer, "%s},\n        .show = &show, .fps = %d", listed ? "}" : "", job->fps);
    glim_put_count_field(writer, "seed", job->seed);
    glim_put(writer, ", .overrides = GLIM_EXPORT_OVERRIDES,\n    },\n"
                     "    .memory = memory,\n    .memory_size = sizeof memory,\n};\n");
}

static void write_file(glim_writer *writer) {
    const glim_export_job *job = writer->job;
    glim_survey_job(&writer->survey, job);
    glim_put_comment(writer, "%s on %s, written by glim export. glim/export.h says how to play it.",
                     basename(job->source), job->board->title);
    glim_put(writer, "\n#define GLIM_EXPORT_FORMAT %d\n#include \"glim/export.h\"\n\n", FORMAT);
    glim_define_board(writer);
    define_show(writer);
    if (!writer->failed) {
        glim_define_features(writer);
        define_memory(writer);
        define_export(writer);
    }
}

bool glim_export_write(glim_export_job *job, FILE *out, glim_error *error) {
    if (job->script && glim_script_needs_lua(job->script, error)) {
        return false;
    }
    const size_t room = job->board->board.chip_count + 1;
    glim_writer writer = {out, job, .survey.faded_chips = calloc(room, sizeof(bool)),
                          .wirings = calloc(room, sizeof(glim_wiring)), .error = error};
    if (writer.survey.faded_chips && writer.wirings) {
        write_file(&writer);
    } else {
        glim_writer_refuse(&writer, NULL, "out of memory");
    }
    free(writer.survey.faded_chips);
    free(writer.wirings);
    free(writer.things);
    return !writer.failed;
}
