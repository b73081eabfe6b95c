#include <stdlib.h>
#include <string.h>

#include "backends/chips/facts.h"
#include "cli/command.h"
#include "cli/describe.h"
#include "cli/help.h"
#include "effects/catalog.h"
#include "engine/core/names.h"
#include "engine/host/bundled.h"
#include "engine/host/suggest.h"
#include "engine/host/text.h"

#define MAX_BUNDLED_SIZE (1 << 20)

/* A bundled file's first line is a comment that describes it. */
static void list_files(const char *folder) {
    const char **names = glim_bundled_names(folder, ".lua");
    for (const char **name = names; name && *name; name++) {
        char path[PATH_MAX];
        char *text = glim_bundled_find(path, folder, *name, ".lua")
                         ? glim_text_read(path, MAX_BUNDLED_SIZE, &(glim_error){0})
                         : NULL;
        const char *comment = text && strncmp(text, "-- ", 3) == 0 ? text + 3 : "";
        glim_print_entry(*name, "%.*s", (int)strcspn(comment, "\n"), comment);
        free(text);
    }
    free(names);
}

static void list_shows(void) { list_files("scripts"); }

static void list_boards(void) {
    list_files("assets/boards");
    glim_print_entry("CHIP[@ADDRESS]",
                     "A bare chip, as a single-colour grid with x = CS and y = SW");
    glim_print_entry("grid:WxH", "RGB pixels with no chip");
}

static void list_effects(void) {
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        glim_print_entry((*effect)->name, "%s", (*effect)->help);
    }
}

static void print_names(const char *names) {
    printf(" ");
    glim_print_wrapped(names, strlen(names), 1, 2);
}

static void list_palettes(void) {
    glim_error names = {""};
    for (const glim_named_palette *each = glim_builtin_palettes; each->name; each++) {
        glim_fail(&names, "%s %s", names.text, each->name);
    }
    print_names(names.text);
}

static void list_blends(void) {
    glim_error names = {""};
    for (const char *const *name = glim_blend_names; *name; name++) {
        glim_fail(&names, "%s %s", names.text, *name);
    }
    print_names(names.text);
}

static void list_chips(void) {
    for (const glim_chip_type *const *type = glim_chip_types; *type; type++) {
        const glim_chip_facts *facts = glim_chip_facts_of(*type);
        glim_print_entry(facts->name, "%d SW by %d CS, at 0x%02x to 0x%02x", facts->sw_count,
                         facts->cs_count, facts->first_address,
                         facts->first_address + facts->address_count - 1);
    }
}

static const struct subject {
    const char *name;
    void (*list)(void);
} subjects[] = {{"shows", list_shows},       {"boards", list_boards}, {"effects", list_effects},
                {"palettes", list_palettes}, {"blends", list_blends}, {"chips", list_chips}};

static void describe_effect(const glim_effect *effect) {
    printf("%s: %s\n\nOptions, with their defaults:\n", effect->name, effect->help);
    for (size_t i = 0; i < effect->param_count; i++) {
        glim_print_param(&effect->params[i]);
    }
    puts("\nEvery layer also takes zone, blend and opacity.");
}

static int run(const glim_arguments *arguments) {
    const char *wanted = arguments->operand_count ? arguments->operands[0] : NULL;
    glim_suggestion suggestion = {.typed = wanted};
    for (size_t i = 0; i < GLIM_COUNT(subjects); i++) {
        if (!wanted) {
            printf("%s%s:\n", i ? "\n" : "", subjects[i].name);
            subjects[i].list();
        } else if (glim_name_equal(subjects[i].name, wanted)) {
            subjects[i].list();
            return GLIM_EXIT_OK;
        } else {
            glim_suggest(&suggestion, subjects[i].name);
        }
    }
    for (const glim_effect *const *effect = glim_builtin_effects; wanted && *effect; effect++) {
        if (glim_name_equal((*effect)->name, wanted)) {
            describe_effect(*effect);
            return GLIM_EXIT_OK;
        }
        glim_suggest(&suggestion, (*effect)->name);
    }
    return wanted ? glim_wrong_call(arguments, "there is no subject or effect \"%s\"%s", wanted,
                                    suggestion.hint)
                  : GLIM_EXIT_OK;
}

const glim_command glim_command_list = {
    .name = "list",
    .operands = "[SUBJECT | EFFECT]",
    .max_operands = 1,
    .summary = "List the bundled shows and boards, the effects and their options",
    .description = "Lists what comes with glim: all of it, or one of shows, boards, effects, "
                   "palettes, blends and chips. An effect's name gives that effect's options.",
    .examples = "glim list boards\nglim list rainbow",
    .run = run,
};
