/* Names, which ignore letter case everywhere, and the words for the public enums. */
#ifndef GLIM_CORE_NAMES_H
#define GLIM_CORE_NAMES_H

#include <stdbool.h>

/* Compares without regard to ASCII letter case, and takes '-' and ' ' for '_'. */
bool glim_name_equal(const char *a, const char *b);

/* Returns the index of a name in a list that ends in NULL, or -1. */
int glim_name_find(const char *const *names, const char *name);

/* In the order of glim_blend, glim_ease and glim_repeat; each ends in NULL. */
extern const char *const glim_blend_names[];
extern const char *const glim_ease_names[];
extern const char *const glim_repeat_names[];

#endif
