#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "backends/chips/facts.h"
#include "cli/command.h"
#include "cli/describe.h"
#include "effects/catalog.h"
#include "engine/core/names.h"
#include "engine/host/bundled.h"
#include "engine/host/suggest.h"
#include "engine/host/text.h"
#include "engine/lua/board.h"
#include "engine/lua/script_parts.h"

#define MAX_BUNDLED_SIZE (1 << 20)
#define LINE_COLUMNS 80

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

/* Names side by side, wrapped to the terminal. */
typedef struct names_line {
    const char *heading; /* Printed before the first name, if there is one. May be NULL. */
    size_t column;
} names_line;

static void print_name(names_line *line, const char *name) {
    glim_error printable;
    glim_fail(&printable, "%s", name);
    if (line->column == 0 && line->heading) {
        puts(line->heading);
    }
    if (line->column > 0 && line->column + 1 + strlen(printable.text) > LINE_COLUMNS) {
        putchar('\n');
        line->column = 0;
    }
    line->column += (size_t)printf("%s%s", line->column ? " " : "  ", printable.text);
}

static void end_names(const names_line *line) { fputs(line->column ? "\n" : "", stdout); }

static void list_palettes(void) {
    names_line line = {0};
    for (const glim_named_palette *each = glim_builtin_palettes; each->name; each++) {
        print_name(&line, each->name);
    }
    end_names(&line);
}

static void list_blends(void) {
    names_line line = {0};
    for (const char *const *name = glim_blend_names; *name; name++) {
        print_name(&line, *name);
    }
    end_names(&line);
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

static void describe_effect(const char *name, const glim_effect *effect) {
    printf("%s: %s\n%s", name, effect->help,
           effect->param_count ? "\nOptions, with their defaults:\n" : "");
    for (size_t i = 0; i < effect->param_count; i++) {
        glim_print_param(&effect->params[i]);
    }
    puts("\nEvery layer also takes zone, blend and opacity.");
}

/* A layer's options are its effect's, and the keys that its constructor reads itself. */
static void describe_layer(const glim_layer_kind *kind) {
    describe_effect(kind->name, kind->effect);
    names_line line = {"This one also takes:"};
    for (const char *const *key = kind->keys; key && *key; key++) {
        print_name(&line, *key);
    }
    end_names(&line);
}

static void describe_board(const glim_loaded_board *loaded) {
    const glim_board *board = &loaded->board;
    printf("%s\n", loaded->title);
    glim_print_entry("LEDs", "%zu, on %dx%d cells", board->led_count, board->columns, board->rows);
    for (size_t i = 0; i < board->chip_count; i++) {
        glim_print_entry("chip", "%s at 0x%02x", glim_chip_facts_of(board->chips[i].type)->name,
                         board->chips[i].address);
    }
    names_line line = {"\nTags, for zones:"};
    for (size_t i = 0; i < loaded->tag_count; i++) {
        print_name(&line, loaded->tags[i].name);
    }
    end_names(&line);
    line = (names_line){"\nNames of LEDs, for zones and keys:"};
    for (size_t i = 0; board->names && i < board->led_count; i++) {
        if (board->names[i]) {
            print_name(&line, board->names[i]);
        }
    }
    end_names(&line);
}

/* A name that is no file and no board has been misspelt, which is a wrong call. */
static int describe_board_named(const glim_arguments *arguments, const char *name,
                                glim_suggestion *suggestion) {
    glim_error error;
    glim_loaded_board *board = glim_board_load(name, &glim_console, &error);
    if (board) {
        describe_board(board);
        glim_board_free(board);
        return GLIM_EXIT_OK;
    }
    if (access(name, F_OK) == 0) {
        return glim_failure(&error);
    }
    const char **bundled = glim_bundled_names("assets/boards", ".lua");
    if (bundled) {
        glim_suggest_from(suggestion, bundled);
    }
    free(bundled);
    return glim_wrong_call(arguments, "there is no subject, effect, layer or board \"%s\"%s", name,
                           suggestion->hint[0] ? suggestion->hint
                                               : "; \"glim check\" describes a show");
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
            describe_effect((*effect)->name, *effect);
            return GLIM_EXIT_OK;
        }
        glim_suggest(&suggestion, (*effect)->name);
    }
    for (const glim_layer_kind *const *kind = glim_layer_kinds; wanted && *kind; kind++) {
        if (glim_name_equal((*kind)->name, wanted) && (*kind)->effect) {
            describe_layer(*kind);
            return GLIM_EXIT_OK;
        }
    }
    return wanted ? describe_board_named(arguments, wanted, &suggestion) : GLIM_EXIT_OK;
}

const glim_command glim_command_list = {
    .name = "list",
    .operands = "[SUBJECT | EFFECT | LAYER | BOARD]",
    .max_operands = 1,
    .summary = "List the bundled shows and boards, the effects and their options",
    .description = "Lists what comes with glim: all of it, or one of shows, boards, effects, "
                   "palettes, blends and chips. The name of an effect or a layer gives its "
                   "options, and a board gives its chips and zones.",
    .examples = "glim list boards\nglim list rainbow\nglim list tkl",
    .run = run,
};
