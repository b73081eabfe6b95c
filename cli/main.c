/* Finds the subcommand, and runs it. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/arguments.h"
#include "cli/help.h"
#include "engine/core/names.h"
#include "engine/host/suggest.h"

extern const glim_command glim_command_play, glim_command_render, glim_command_check,
    glim_command_list, glim_command_export, glim_command_import, glim_command_scan,
    glim_command_identify, glim_command_diagnose, glim_command_save_defaults, glim_command_studio;

static const glim_command *const commands[] = {
    &glim_command_play,     &glim_command_render,        &glim_command_check,
    &glim_command_studio,   &glim_command_list,          &glim_command_export,
    &glim_command_import,   &glim_command_scan,          &glim_command_identify,
    &glim_command_diagnose, &glim_command_save_defaults, NULL,
};

static bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static const glim_command *find_command(const char *name) {
    glim_suggestion suggestion = {.typed = name};
    for (const glim_command *const *command = commands; *command; command++) {
        if (glim_name_equal((*command)->name, name)) {
            return *command;
        }
        glim_suggest(&suggestion, (*command)->name);
    }
    if (strpbrk(name, "./") && name[0] != '-') {
        glim_warn(&glim_console, "a command comes first, as in \"glim play %s\"", name);
    } else {
        glim_warn(&glim_console, "there is no command \"%s\"%s", name, suggestion.hint);
    }
    fputs("Try \"glim --help\".\n", stderr);
    return NULL;
}

static int run_command(const char *name, int count, char **words, bool help) {
    const glim_command *command = find_command(name);
    if (!command) {
        return GLIM_EXIT_USAGE;
    }
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        help |= is_help(words[i]);
    }
    if (help) {
        glim_print_help(command);
        return GLIM_EXIT_OK;
    }
    glim_arguments arguments;
    int status = glim_arguments_parse(&arguments, command, count, words);
    if (status == GLIM_EXIT_OK) {
        status = command->run(&arguments);
    }
    glim_arguments_free(&arguments);
    return status;
}

static int dispatch(int count, char **words) {
    if (count == 0) {
        glim_print_overview(stderr, commands);
        return GLIM_EXIT_USAGE;
    }
    if (strcmp(words[0], "--version") == 0) {
        puts("glim " GLIM_VERSION);
        return GLIM_EXIT_OK;
    }
    if (!is_help(words[0]) && strcmp(words[0], "help") != 0) {
        return run_command(words[0], count - 1, words + 1, false);
    }
    if (count == 1) {
        glim_print_overview(stdout, commands);
    } else if (strcmp(words[1], "--man") == 0) {
        glim_print_man_page(commands, GLIM_VERSION);
    } else if (strcmp(words[1], "--completion") == 0) {
        glim_print_completion(commands);
    } else {
        return run_command(words[1], 0, words, true);
    }
    return GLIM_EXIT_OK;
}

/* Keeps a standard stream that was closed from becoming the next file that glim opens. Each is
 * opened the wrong way round, so using it still fails. */
static void hold_closed_streams(void) {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
        }
    }
}

int main(int argc, char **argv) {
    hold_closed_streams();
    const int status = dispatch(argc - 1, argv + 1);
    if (status == GLIM_EXIT_OK && (fflush(stdout) != 0 || ferror(stdout))) {
        glim_warn(&glim_console, "cannot write to standard output: %s", strerror(errno));
        return GLIM_EXIT_FAILURE;
    }
    return status;
}
