/* A subcommand, its options, and what the user typed for them. */
#ifndef GLIM_CLI_COMMAND_H
#define GLIM_CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>

#include "engine/host/error.h"

enum { GLIM_EXIT_OK, GLIM_EXIT_FAILURE, GLIM_EXIT_USAGE };

/* Lists of these end in {0}. Help, the man page and shell completion are made from them. */
typedef struct glim_flag {
    const char *name;     /* Without the dashes. */
    const char *argument; /* What it takes, such as "FILE"; NULL for a switch. */
    const char *help;
    char letter; /* The short form, or 0. */
} glim_flag;

typedef struct glim_given {
    const glim_flag *flag;
    const char *value; /* "" for a switch. */
} glim_given;

typedef struct glim_arguments {
    const struct glim_command *command;
    const char **operands;
    size_t operand_count;
    glim_given *given; /* In the order in which they were typed. */
    size_t given_count;
} glim_arguments;

typedef struct glim_flag_group {
    const char *title; /* NULL to go on under the title before. */
    const glim_flag *flags;
} glim_flag_group;

/* Define one as glim_command_NAME in cli/NAME.c, and add it to the table in cli/main.c. */
typedef struct glim_command {
    const char *name;
    const char *operands; /* As the usage line shows them, such as "SOURCE". */
    size_t min_operands, max_operands;
    const char *summary;     /* One line. */
    const char *description; /* Paragraphs; a line that starts with a space is shown as it is. */
    const char *examples;    /* A command on each line. */
    glim_flag_group groups[14];
    int (*run)(const glim_arguments *arguments); /* Returns the exit status. */
} glim_command;

/* Returns the value that a flag was last given, or NULL. */
const char *glim_flag_text(const glim_arguments *arguments, const char *name);

/* Returns the value that a flag was given the `index`th time, or NULL. */
const char *glim_flag_text_at(const glim_arguments *arguments, const char *name, size_t index);

/* Both leave `*number` as it is if the flag was not given. A value that is not a number within the
 * range is reported as a wrong call, and gives false. */
bool glim_flag_number(const glim_arguments *arguments, const char *name, double min, double max,
                      double *number);
bool glim_flag_integer(const glim_arguments *arguments, const char *name, long long min,
                       long long max, long long *number);

/* Says on standard error what is wrong with the call, and returns GLIM_EXIT_USAGE. */
int glim_wrong_call(const glim_arguments *arguments, const char *format, ...) GLIM_PRINTF(2, 3);

/* Prints the error, and returns GLIM_EXIT_FAILURE. */
int glim_failure(const glim_error *error);

/* Warnings and, once a job has taken a second, its progress, on standard error. */
extern const glim_reporter glim_console;

/* After this call, SIGINT, SIGTERM and SIGHUP only make glim_interrupted true and end any sleep. */
void glim_catch_signals(void);
bool glim_interrupted(void);

/* Becomes readable with that, and stays so; -1 before glim_catch_signals. */
int glim_interrupt_descriptor(void);

#endif
