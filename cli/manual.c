/* The man page and the shell completions, made from the same tables as --help. */
#include <string.h>

#include "cli/arguments.h"
#include "cli/help.h"

static void print_roff(const char *text, size_t length) {
    printf("\\&");
    for (size_t i = 0; i < length; i++) {
        if (text[i] == '\\' || text[i] == '-') {
            fputs(text[i] == '-' ? "\\-" : "\\e", stdout);
        } else {
            putchar(text[i]);
        }
    }
    putchar('\n');
}

static void print_roff_lines(const char *text, bool as_example) {
    while (*text) {
        const size_t length = strcspn(text, "\n");
        const bool literal = as_example || text[0] == ' ';
        fputs(length == 0 ? ".PP\n" : literal ? ".nf\n" : "", stdout);
        if (length > 0) {
            print_roff(text, length);
        }
        fputs(literal ? ".fi\n" : "", stdout);
        text += length + (text[length] != '\0');
    }
}

static void print_roff_flag(const glim_flag *flag) {
    printf(".TP\n\\fB");
    if (flag->letter) {
        printf("\\-%c, ", flag->letter);
    }
    printf("\\-\\-%s\\fR \\fI%s\\fR\n", flag->name, flag->argument ? flag->argument : "");
    print_roff(flag->help, strlen(flag->help));
}

/* An option that several commands share is described under the first of them. */
static void print_roff_command(const glim_command *const *commands, const glim_command *command) {
    printf(".SS \"glim %s %s\"\n", command->name, command->operands ? command->operands : "");
    print_roff_lines(command->description ? command->description : command->summary, false);
    glim_error shared = {""};
    for (const glim_flag *flag = NULL; (flag = glim_next_flag(command, flag));) {
        const glim_command *const *first = commands;
        while (!glim_takes_flag(*first, flag)) {
            first++;
        }
        if (*first == command) {
            print_roff_flag(flag);
        } else {
            glim_fail(&shared, "%s%s--%s", shared.text,
                      shared.text[0] ? ", " : "As above: ", flag->name);
        }
    }
    if (shared.text[0]) {
        puts(".PP");
        print_roff(shared.text, strlen(shared.text));
    }
    if (command->examples) {
        puts(".PP\n.RS");
        print_roff_lines(command->examples, true);
        puts(".RE");
    }
}

void glim_print_man_page(const glim_command *const *commands, const char *version) {
    printf(".TH GLIM 1 \"\" \"glim %s\"\n.ad l\n.nh\n.SH NAME\n"
           "glim \\- play light shows on LEDs behind Lumissil I2C drivers\n"
           ".SH SYNOPSIS\n.B glim\n.I COMMAND\n[options]\n.SH COMMANDS\n",
           version);
    for (const glim_command *const *command = commands; *command; command++) {
        print_roff_command(commands, *command);
    }
    puts(".SH EXIT STATUS\n0 for success, 1 for a failure and 2 for a wrong call.\n"
         ".SH FILES\nUnder the prefix that glim is installed in:\n"
         ".TP\n.I share/glim\nThe bundled shows, boards, fonts and clips.\n"
         ".TP\n.I share/doc/glim\nThe manual, with a tutorial for shows, and a systemd unit.");
}

void glim_print_completion(const glim_command *const *commands) {
    puts("# bash completion for glim; zsh can load it after bashcompinit.\n"
         "_glim_names() { \"$1\" list \"$2\" 2>/dev/null | awk '/^  [a-z][^ :]*( |$)/ { print $1 "
         "}'; }\n\n"
         "_glim() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} words=\n"
         "    case $COMP_CWORD:${COMP_WORDS[1]}:$before:$word in");
    printf("    1:* | 2:help:*) words='--help --version");
    for (const glim_command *const *command = commands; *command; command++) {
        printf(" %s", (*command)->name);
    }
    puts("' ;;\n    *:--board:* | *:-b:*) words=$(_glim_names \"$1\" boards) ;;");
    for (const glim_command *const *command = commands; *command; command++) {
        printf("    *:%s:*:-*) words='--help", (*command)->name);
        for (const glim_flag *flag = NULL; (flag = glim_next_flag(*command, flag));) {
            printf(" --%s", flag->name);
        }
        puts("' ;;");
    }
    puts(
        "    2:list:*) words=\"shows boards effects palettes blends chips $(_glim_names \"$1\" "
        "effects)\" ;;\n"
        "    2:play:* | 2:render:* | 2:check:* | 2:export:*) words=$(_glim_names \"$1\" shows) ;;\n"
        "    esac\n"
        "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
        "    [[ $word == -* || $COMP_CWORD == 1 ]] ||\n"
        "        mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen -f -- \"$word\")\n"
        "}\n\ncomplete -o filenames -F _glim glim");
}
