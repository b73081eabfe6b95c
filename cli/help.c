#include "cli/help.h"

#include <string.h>

#include "cli/arguments.h"

#define WIDTH 80
#define HELP_COLUMN 24

void glim_print_overview(FILE *out, const glim_command *const *commands) {
    fputs("glim plays light shows on LEDs behind Lumissil I2C drivers.\n\n"
          "Usage: glim COMMAND [options]\n\nCommands:\n",
          out);
    for (; *commands; commands++) {
        fprintf(out, "  %-14s %s\n", (*commands)->name, (*commands)->summary);
    }
    fputs("\nStart with \"glim play demo\". \"glim COMMAND --help\" describes a command, and\n"
          "\"glim --version\" prints the version.\n",
          out);
}

void glim_print_wrapped(const char *text, size_t length, int column, int indent) {
    const char *end = text + length;
    for (bool first = true; text < end; first = false) {
        const char *space = memchr(text, ' ', (size_t)(end - text));
        const int word = (int)((space ? space : end) - text);
        if (!first && column + 1 + word > WIDTH) {
            column = printf("\n%*s", indent, "") - 1;
        } else if (!first) {
            column += printf(" ");
        }
        column += printf("%.*s", word, text);
        text += word + 1;
    }
    putchar('\n');
}

static void print_lines(const char *text, bool as_example) {
    while (*text) {
        const size_t length = strcspn(text, "\n");
        if (as_example || text[0] == ' ') {
            printf("%s%.*s\n", as_example ? "  " : "", (int)length, text);
        } else {
            glim_print_wrapped(text, length, 0, 0);
        }
        text += length + (text[length] != '\0');
    }
}

static void print_flag(const glim_flag *flag) {
    int column = flag->letter ? printf("  -%c, --%s", flag->letter, flag->name)
                              : printf("  --%s", flag->name);
    column += flag->argument ? printf(" %s", flag->argument) : 0;
    if (column > HELP_COLUMN - 2) {
        putchar('\n');
        column = 0;
    }
    printf("%*s", HELP_COLUMN - column, "");
    glim_print_wrapped(flag->help, strlen(flag->help), HELP_COLUMN, HELP_COLUMN);
}

void glim_print_help(const glim_command *command) {
    printf("Usage: glim %s%s%s%s\n\n", command->name, command->operands ? " " : "",
           command->operands ? command->operands : "",
           command->groups[0].flags ? " [options]" : "");
    print_lines(command->description ? command->description : command->summary, false);
    for (size_t i = 0; i < GLIM_GROUP_COUNT && command->groups[i].flags; i++) {
        if (command->groups[i].title) {
            printf("\n%s:\n", command->groups[i].title);
        }
        for (const glim_flag *flag = command->groups[i].flags; flag->name; flag++) {
            print_flag(flag);
        }
    }
    if (command->examples) {
        puts("\nExamples:");
        print_lines(command->examples, true);
    }
}
