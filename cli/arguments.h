#ifndef GLIM_CLI_ARGUMENTS_H
#define GLIM_CLI_ARGUMENTS_H

#include "cli/command.h"

#define GLIM_GROUP_COUNT (sizeof((glim_command){0}.groups) / sizeof(glim_flag_group))

/* Steps through a command's flags: start with NULL, and stop at NULL. */
const glim_flag *glim_next_flag(const glim_command *command, const glim_flag *flag);

bool glim_takes_flag(const glim_command *command, const glim_flag *flag);

/* Sorts the words after a command's name into operands and flags. Returns an exit status, after
 * saying what is wrong. The arguments must be freed either way. */
int glim_arguments_parse(glim_arguments *arguments, const glim_command *command, int count,
                         char **words);
void glim_arguments_free(glim_arguments *arguments);

/* Reads a whole word as a finite decimal number, or as a hexadecimal one after "0x". */
bool glim_parse_number(const char *text, double *number);

#endif
