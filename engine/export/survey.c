/* Finds out which of the engine's features a show and a board use. */
#include <string.h>

#include "backends/chips/facts.h"
#include "engine/core/effect.h"
#include "engine/export/writer.h"
#include "engine/lua/layer_shader.h"
#include "engine/shader/op.h"
#include "glim/fade.h"

/* In the order of their bits. */
static const char *const feature_names[] = {
    "OTHER_SHOWS",   "OVERRIDES",     "GROUPS",        "BLENDS",       "OPACITY",
    "SIGNALS",       "PALETTES",      "SEVERAL_FADES", "FADE_COURSES", "WIDE_PLANES",
    "PRECISE_MATHS", "SEVERAL_BUSES", "CHIP_OPTIONS",  "SCALING",      "TRIMS",
    "MONO",          "CURVES",        "LIMIT",         "DRAFTS"};

static void note(glim_survey *survey, uint32_t feature, bool used) {
    survey->features |= used ? feature : 0;
}

static bool is_wide(glim_operand operand) {
    return glim_bank_of(operand) == GLIM_BANK_WIDE_PLANE ||
           glim_bank_of(operand) == GLIM_BANK_WIDE_KEPT;
}

static void survey_steps(glim_survey *survey, glim_step_list list) {
    for (size_t i = 0; i < list.count; i++) {
        const glim_step *step = &list.steps[i];
        const bool wide = is_wide(step->to[0]) || is_wide(step->from[0]);
        const bool in_doubles = wide || glim_bank_of(step->to[0]) == GLIM_BANK_NUMBER;
        note(survey, GLIM_FEATURE_WIDE_PLANES, wide);
        note(survey, GLIM_FEATURE_PRECISE_MATHS, in_doubles && step->op->heavy);
        note(survey, GLIM_FEATURE_SIGNALS, step->signal != NULL);
    }
}

static void survey_options(glim_survey *survey, const glim_layer *layer) {
    for (size_t i = 0; i < layer->effect->param_count; i++) {
        const glim_param *param = &layer->effect->params[i];
        note(survey, GLIM_FEATURE_PALETTES,
             param->type == GLIM_TYPE_PALETTE && param->initial.palette);
    }
    for (size_t i = 0; i < layer->option_count; i++) {
        const glim_option *option = &layer->options[i];
        const glim_param *param = glim_param_of(layer, option);
        note(survey, GLIM_FEATURE_SIGNALS, option->signal != NULL);
        note(survey, GLIM_FEATURE_PALETTES, param->type == GLIM_TYPE_PALETTE);
        note(survey, GLIM_FEATURE_OPACITY, strcmp(param->name, "opacity") == 0);
        note(survey, GLIM_FEATURE_FADE_COURSES,
             layer->effect->fade && strcmp(param->name, "times") == 0);
    }
}

static void survey_fade(glim_survey *survey, const glim_board *board, const glim_layer *layer,
                        bool blended) {
    note(survey, GLIM_FEATURE_SEVERAL_FADES, survey->has_fades);
    note(survey, GLIM_FEATURE_FADE_COURSES, layer->effect != &glim_effect_breathe);
    survey->has_fades = true;
    survey->fades_picture |= blended;
    const glim_run everything = {0, (uint32_t)board->led_count};
    const glim_zone zone = layer->zone.runs ? layer->zone : (glim_zone){&everything, 1};
    for (size_t i = 0; board->chip_count > 0 && i < zone.run_count; i++) {
        for (size_t n = 0; n < zone.runs[i].count; n++) {
            survey->faded_chips[board->leds[zone.runs[i].first + n].chip] = true;
        }
    }
}

static void survey_layers(glim_survey *survey, const glim_board *board, const glim_layer *layers,
                          size_t count, bool blended) {
    for (size_t i = 0; i < count; i++) {
        const glim_layer *layer = &layers[i];
        const bool blends = layer->blend != GLIM_BLEND_NORMAL;
        note(survey, GLIM_FEATURE_GROUPS, layer->effect->container || layer->mask);
        note(survey, GLIM_FEATURE_BLENDS, blends);
        survey_options(survey, layer);
        const glim_shader_report *report = glim_shader_report_of(layer);
        if (report && report->program) {
            survey_steps(survey, report->program->frame);
            survey_steps(survey, report->program->place);
            survey_steps(survey, report->program->pixel);
        }
        if (layer->effect->fade) {
            survey_fade(survey, board, layer, blended || blends);
        }
        survey_layers(survey, board, layer->layers, layer->layer_count, blended || blends);
        survey_layers(survey, board, layer->mask, layer->mask != NULL, true);
    }
}

static void survey_board(glim_survey *survey, const glim_board *board) {
    note(survey, GLIM_FEATURE_SEVERAL_BUSES, board->chip_count == 0);
    note(survey, GLIM_FEATURE_TRIMS, board->trims != NULL);
    note(survey, GLIM_FEATURE_LIMIT, board->max_ma > 0);
    for (size_t i = 0; i < board->chip_count; i++) {
        const glim_chip *chip = &board->chips[i];
        const glim_chip_facts *facts = glim_chip_facts_of(chip->type);
        note(survey, GLIM_FEATURE_SEVERAL_BUSES, chip->bus > 0);
        note(survey, GLIM_FEATURE_CHIP_OPTIONS, chip->options || chip->sync);
        note(survey, GLIM_FEATURE_SCALING, facts->scaling_layout != GLIM_SCALING_NONE);
        survey->breathes |= survey->faded_chips[i] && facts->has_breath;
        survey->plays_patterns |= survey->faded_chips[i] && facts->has_patterns;
        survey->fades_picture |=
            survey->faded_chips[i] && !facts->has_breath && !facts->has_patterns;
    }
    for (size_t i = 0; i < board->led_count; i++) {
        note(survey, GLIM_FEATURE_MONO, board->leds[i].w.cs != 0);
    }
}

void glim_survey_job(glim_survey *survey, const glim_export_job *job) {
    const glim_board *board = &job->board->board;
    note(survey, GLIM_FEATURE_SIGNALS, job->show->input_count > 0);
    survey_layers(survey, board, job->show->layers, job->show->layer_count, false);
    survey_board(survey, board);
    note(survey, GLIM_FEATURE_DRAFTS,
         survey->fades_picture || survey->features & (GLIM_FEATURE_LIMIT | GLIM_FEATURE_SCALING));
}

void glim_define_features(glim_writer *writer) {
    glim_put(writer, "#if GLIM_EXPORT_ALONE\nconst uint32_t glim_features_left_out =\n"
                     "    (GLIM_EXPORT_OVERRIDES ? 0 : GLIM_FEATURE_OVERRIDES)");
    for (size_t bit = 0, listed = 0; bit < GLIM_COUNT(feature_names); bit++) {
        if (!((writer->survey.features | GLIM_FEATURE_OVERRIDES) >> bit & 1)) {
            glim_put(writer, " |%sGLIM_FEATURE_%s", listed++ % 3 ? " " : "\n    ",
                     feature_names[bit]);
        }
    }
    glim_put(writer, ";\n#endif\n\n");
}
