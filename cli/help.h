/* What glim says about itself, all from the commands' own tables. Lists of commands end in NULL. */
#ifndef GLIM_CLI_HELP_H
#define GLIM_CLI_HELP_H

#include <stdio.h>

#include "cli/command.h"

void glim_print_overview(FILE *out, const glim_command *const *commands);
void glim_print_help(const glim_command *command);
void glim_print_man_page(const glim_command *const *commands, const char *version);
void glim_print_completion(const glim_command *const *commands);

/* Prints words from `column` on, wrapped to 80 columns with this indent, and ends the line. */
void glim_print_wrapped(const char *text, size_t length, int column, int indent);

#endif
