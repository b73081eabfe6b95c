/* Prints the built-in effects' options and the palettes' names as Markdown. */
#include <stdio.h>

#include "effects/catalog.h"
#include "effects/shape.h"

static unsigned byte_of(float channel) { return (unsigned)(channel * 255 + 0.5f); }

static void print_option(const glim_param *param) {
    const glim_value initial = param->initial;
    printf("| `%s` | ", param->name);
    switch (param->type) {
    case GLIM_TYPE_NUMBER:
        printf("%g | %g to %g", (double)initial.number, (double)param->min, (double)param->max);
        break;
    case GLIM_TYPE_FLAG:
        printf("%s | true or false", initial.number != 0 ? "true" : "false");
        break;
    case GLIM_TYPE_COLOR:
        printf("#%02x%02x%02x | a colour", byte_of(initial.color.r), byte_of(initial.color.g),
               byte_of(initial.color.b));
        break;
    case GLIM_TYPE_PALETTE:
        printf("%s | a palette", initial.palette ? glim_name_of_palette(initial.palette) : "none");
        break;
    case GLIM_TYPE_TEXT:
        printf("%s | text", initial.text);
        break;
    case GLIM_TYPE_CHOICE:
        printf("%s |", initial.text);
        for (const char *const *word = param->choices; *word; word++) {
            printf(" %s%s", *word, word[1] ? "," : "");
        }
        break;
    }
    printf(" | %s |\n", param->help);
}

static void print_effect(const glim_effect *effect) {
    printf("\n### %s\n\n%s.", effect->name, effect->help);
    size_t count = 0;
    while (count < effect->param_count && effect->params[count].choices != glim_shape_names) {
        count++;
    }
    if (count < effect->param_count) {
        printf(" It also takes the [shape options](#shapes).");
    }
    puts("\n\n| Option | Default | Values | Meaning |\n|---|---|---|---|");
    for (size_t i = 0; i < count; i++) {
        print_option(&effect->params[i]);
    }
}

int main(void) {
    for (const glim_effect *const *effect = glim_builtin_effects; *effect; effect++) {
        print_effect(*effect);
    }
    puts("\n### Shapes\n\n| Option | Default | Values | Meaning |\n|---|---|---|---|");
    static const glim_param shape_options[] = {SHAPE_OPTIONS};
    for (size_t i = 0; i < GLIM_COUNT(shape_options); i++) {
        print_option(&shape_options[i]);
    }
    printf("\n### Palettes\n\n");
    for (const glim_named_palette *entry = glim_builtin_palettes; entry->name; entry++) {
        printf("`%s`%s", entry->name, entry[1].name ? ", " : "\n\n");
    }
    return 0;
}
