/* Options and their values in words, for list and check. */
#ifndef GLIM_CLI_DESCRIBE_H
#define GLIM_CLI_DESCRIBE_H

#include "engine/host/error.h"
#include "glim/signal.h"

/* Prints a name, and beside it a text that wraps. Control characters in either are made harmless.
 */
void glim_print_entry(const char *name, const char *format, ...) GLIM_PRINTF(2, 3);

/* The same for an option: its help, what it takes, and its default. */
void glim_print_param(const glim_param *param);

#endif
