/* Keeps the type definitions and the reference in step with the vocabulary and the option tables.
 */
#include <stdlib.h>
#include <string.h>

#include "backends/chips/facts.h"
#include "effects/catalog.h"
#include "engine/core/names.h"
#include "engine/lua/chip_settings.h"
#include "engine/lua/script_parts.h"
#include "engine/output/curves.h"
#include "tests/support/script.h"

SUITE(definitions);

static void write_words(FILE *out, const char *const *words) {
    for (size_t i = 0; words[i]; i++) {
        fprintf(out, "%s\"%s\"", i ? "|" : "", words[i]);
    }
}

static void write_alias(FILE *out, const char *name, const char *const *words) {
    fprintf(out, "\n---@alias glim.%s ", name);
    write_words(out, words);
    fputc('\n', out);
}

static void write_fields(FILE *out, const glim_effect *effect) {
    static const char *const types[] = {"number",        "boolean", "glim.Color",
                                        "string|number", "",        "glim.Palette"};
    for (size_t i = 0; i < effect->param_count; i++) {
        const glim_param *param = &effect->params[i];
        fprintf(out, "---@field %s? %s", param->name, types[param->type]);
        if (param->type == GLIM_TYPE_CHOICE) {
            write_words(out, param->choices);
        }
        fprintf(out, "|glim.Changing%s%s\n", param->help ? " " : "",
                param->help ? param->help : "");
    }
}

static void write_layers(FILE *out) {
    for (const glim_layer_kind *const *kind = glim_layer_kinds; *kind; kind++) {
        if ((*kind)->effect) {
            fprintf(out, "\n---@class glim.options.%s: glim.Placing\n", (*kind)->name);
            write_fields(out, (*kind)->effect);
        }
        for (const char *const *key = (*kind)->keys; key && *key; key++) {
            fprintf(out, "---@field %s? any\n", *key);
        }
    }
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        fprintf(out, "\n---%s\n---@class glim.effect.%s: glim.Placing\n---@field [1] \"%s\"\n",
                (*effect)->help, (*effect)->name, (*effect)->name);
        write_fields(out, *effect);
    }
    fputs("\n---@alias glim.Effect\n", out);
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        fprintf(out, "---| glim.effect.%s\n", (*effect)->name);
    }
}

static void write_settings(FILE *out, bool of_touch) {
    static const char *const types[] = {"boolean",        "integer",  "integer",
                                        "integer|string", "string[]", "integer[]"};
    fprintf(out, "\n---@class glim.%sSettings\n", of_touch ? "Touch" : "Chip");
    for (const glim_setting *setting = glim_chip_settings; setting->name; setting++) {
        const glim_setting *first = glim_chip_settings;
        while (strcmp(first->name, setting->name) != 0) {
            first++;
        }
        if (first == setting && (setting->holder == GLIM_IN_TOUCH) == of_touch) {
            fprintf(out, "---@field %s? %s%s\n", setting->name, types[setting->kind],
                    setting->count > 1 ? "|integer[]" : "");
        }
    }
}

static void write_names(FILE *out) {
    const char *effects[256] = {0};
    const char *palettes[256] = {0};
    const char *chips[256] = {0};
    for (size_t i = 0; glim_builtin_effects[i]; i++) {
        effects[i] = glim_builtin_effects[i]->name;
    }
    for (size_t i = 0; glim_builtin_palettes[i].name; i++) {
        palettes[i] = glim_builtin_palettes[i].name;
    }
    for (size_t i = 0; glim_chip_types[i]; i++) {
        chips[i] = glim_chip_facts_of(glim_chip_types[i])->name;
    }
    write_alias(out, "Blend", glim_blend_names);
    write_alias(out, "Ease", glim_ease_names);
    write_alias(out, "EffectName", effects);
    write_alias(out, "PaletteName", palettes);
    write_alias(out, "ChipType", chips);
    write_alias(out, "CurveName", glim_curve_names);
}

Test(definitions, the_options_are_those_of_the_tables) {
    const char *fresh = TEST_BUILD_DIR "/options.lua";
    const char *kept = TEST_SOURCE_DIR "/assets/lua/options.lua";
    FILE *out = fopen(fresh, "w");
    cr_assert(out);
    fputs("---@meta\n-- Written from the tables in C by tests/unit/lua/definitions.c.\n", out);
    write_names(out);
    write_layers(out);
    write_settings(out, false);
    write_settings(out, true);
    cr_assert_eq(fclose(out), 0);
    cr_assert(strcmp(read_file(fresh, NULL), read_file(kept, NULL)) == 0,
              "a table has changed; run: cp %s %s", fresh, kept);
}

static size_t count_declared(const char *definitions) {
    size_t count = 0;
    for (const char *line = definitions; (line = strchr(line, '\n')); line++) {
        count += line[1] >= 'a' && line[1] <= 'z';
    }
    return count;
}

Test(definitions, every_word_is_declared_and_documented) {
    const glim_script *script = play_text("grid:1x1", "return {}")->script;
    const char *definitions = read_file(TEST_SOURCE_DIR "/assets/lua/glim.lua", NULL);
    const char *reference = read_file(TEST_SOURCE_DIR "/docs/lua.md", NULL);
    size_t count = 0;
    for (const char *word; (word = glim_script_word(script, count)); count++) {
        cr_expect(strstr(definitions, text_of("\nfunction %s(", word)) ||
                      strstr(definitions, text_of("\n%s = ", word)),
                  "assets/lua/glim.lua lacks %s", word);
        const bool is_maths = strstr(strstr(definitions, "\n-- Maths"), text_of("\n%s = ", word));
        cr_expect(is_maths || strstr(reference, text_of("`%s", word)), "docs/lua.md lacks %s",
                  word);
    }
    cr_assert_eq(count, count_declared(definitions),
                 "assets/lua/glim.lua has a word too many or too few");
}
