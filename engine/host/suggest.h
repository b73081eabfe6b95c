/* Finds the name that a misspelt one was meant to be. */
#ifndef GLIM_HOST_SUGGEST_H
#define GLIM_HOST_SUGGEST_H

#include <stddef.h>

/* Start with {.typed = word}, offer every known name, and then take the hint. */
typedef struct glim_suggestion {
    const char *typed;
    size_t distance;
    char hint[112]; /* "; did you mean \"name\"?", or empty while nothing is near. */
} glim_suggestion;

void glim_suggest(glim_suggestion *suggestion, const char *name);

/* Offers a list that ends in NULL, and returns the hint. */
const char *glim_suggest_from(glim_suggestion *suggestion, const char *const *names);

#endif
