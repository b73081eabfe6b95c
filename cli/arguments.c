#include "cli/arguments.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/names.h"
#include "engine/host/suggest.h"

const glim_flag *glim_next_flag(const glim_command *command, const glim_flag *flag) {
    bool passed = !flag;
    for (size_t i = 0; i < GLIM_GROUP_COUNT; i++) {
        for (const glim_flag *each = command->groups[i].flags; each && each->name; each++) {
            if (passed) {
                return each;
            }
            passed = each == flag;
        }
    }
    return NULL;
}

bool glim_takes_flag(const glim_command *command, const glim_flag *wanted) {
    const glim_flag *flag = glim_next_flag(command, NULL);
    while (flag && flag != wanted) {
        flag = glim_next_flag(command, flag);
    }
    return flag != NULL;
}

int glim_wrong_call(const glim_arguments *arguments, const char *format, ...) {
    glim_error error;
    va_list values;
    va_start(values, format);
    vsnprintf(error.text, sizeof error.text, format, values);
    va_end(values);
    glim_make_printable(error.text);
    fprintf(stderr, "glim: %s\nTry \"glim %s --help\".\n", error.text, arguments->command->name);
    return GLIM_EXIT_USAGE;
}

/* Finds the flag that "--name", "--name=value", "-x" or "-xvalue" means, or says why there is none.
 */
static const glim_flag *find_flag(const glim_arguments *arguments, const char *word,
                                  const char **attached) {
    const bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(start, "="), start);
    glim_suggestion suggestion = {.typed = name};
    const glim_flag *by_letter = NULL;
    for (const glim_flag *flag = NULL; (flag = glim_next_flag(arguments->command, flag));) {
        if (glim_name_equal(flag->name, name)) {
            *attached = start[strlen(name)] ? start + strlen(name) + 1 : NULL;
            return flag;
        }
        by_letter = !is_long && flag->letter == start[0] ? flag : by_letter;
        glim_suggest(&suggestion, flag->name);
    }
    if (by_letter) {
        *attached = start[1] ? start + 1 : NULL;
        return by_letter;
    }
    glim_wrong_call(arguments, "\"glim %s\" has no option %s%s", arguments->command->name, word,
                    glim_name_equal(name, "bus") ? "; \"glim play\" drives real chips"
                                                 : suggestion.hint);
    return NULL;
}

static int check_operands(const glim_arguments *arguments) {
    const glim_command *command = arguments->command;
    if (arguments->operand_count < command->min_operands) {
        return glim_wrong_call(arguments, "\"glim %s\" needs %s", command->name, command->operands);
    }
    if (arguments->operand_count > command->max_operands) {
        return glim_wrong_call(arguments, "\"%s\" is one word too many",
                               arguments->operands[command->max_operands]);
    }
    return GLIM_EXIT_OK;
}

int glim_arguments_parse(glim_arguments *arguments, const glim_command *command, int count,
                         char **words) {
    *arguments = (glim_arguments){command, calloc((size_t)count + 1, sizeof(char *)),
                                  .given = calloc((size_t)count + 1, sizeof(glim_given))};
    if (!arguments->operands || !arguments->given) {
        return glim_failure(&(glim_error){"out of memory"});
    }
    bool flags_ended = false;
    for (int i = 0; i < count; i++) {
        if (flags_ended || words[i][0] != '-' || !words[i][1]) {
            arguments->operands[arguments->operand_count++] = words[i];
            continue;
        }
        if (strcmp(words[i], "--") == 0) {
            flags_ended = true;
            continue;
        }
        const char *value = NULL;
        const glim_flag *flag = find_flag(arguments, words[i], &value);
        if (!flag) {
            return GLIM_EXIT_USAGE;
        }
        if (value && !flag->argument) {
            return glim_wrong_call(arguments, "--%s takes no value", flag->name);
        }
        if (!value && flag->argument && i + 1 == count) {
            return glim_wrong_call(arguments, "--%s needs %s", flag->name, flag->argument);
        }
        value = value ? value : flag->argument ? words[++i] : "";
        arguments->given[arguments->given_count++] = (glim_given){flag, value};
    }
    return check_operands(arguments);
}

void glim_arguments_free(glim_arguments *arguments) {
    free(arguments->operands);
    free(arguments->given);
}

const char *glim_flag_text_at(const glim_arguments *arguments, const char *name, size_t index) {
    for (size_t i = 0; i < arguments->given_count; i++) {
        if (strcmp(arguments->given[i].flag->name, name) == 0 && index-- == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

const char *glim_flag_text(const glim_arguments *arguments, const char *name) {
    for (size_t i = arguments->given_count; i-- > 0;) {
        if (strcmp(arguments->given[i].flag->name, name) == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

bool glim_parse_number(const char *text, double *number) {
    char *end = NULL;
    *number = strtod(text, &end);
    return end != text && !*end && isfinite(*number);
}

static bool flag_in_range(const glim_arguments *arguments, const char *name, double min, double max,
                          bool whole, double *number) {
    const char *text = glim_flag_text(arguments, name);
    if (text && (!glim_parse_number(text, number) || *number < min || *number > max ||
                 (whole && *number != floor(*number)))) {
        glim_wrong_call(arguments, "--%s takes a %s from %.15g to %.15g, not \"%s\"%s", name,
                        whole ? "whole number" : "number", min, max, text,
                        strchr(text, ',') ? "; write a decimal point, and no comma" : "");
        return false;
    }
    return true;
}

bool glim_flag_number(const glim_arguments *arguments, const char *name, double min, double max,
                      double *number) {
    return flag_in_range(arguments, name, min, max, false, number);
}

bool glim_flag_integer(const glim_arguments *arguments, const char *name, long long min,
                       long long max, long long *number) {
    double value = 0;
    if (!flag_in_range(arguments, name, (double)min, (double)max, true, &value)) {
        return false;
    }
    if (glim_flag_text(arguments, name)) {
        *number = value >= (double)max ? max : (long long)value;
    }
    return true;
}
