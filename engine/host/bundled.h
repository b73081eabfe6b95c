/* The shows, boards, fonts and pages that come with glim. */
#ifndef GLIM_HOST_BUNDLED_H
#define GLIM_HOST_BUNDLED_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>

/* Writes the path of a bundled file or folder, such as "scripts/demo.lua" or "assets/boards". An
 * installed glim finds them in ../share/glim from the program, and any other in its source tree.
 * Returns whether it exists. */
bool glim_bundled_path(char path[PATH_MAX], const char *relative);

/* Returns the sorted names, without the suffix, of a bundled folder's files that end in it. The
 * list ends in NULL and is one block, to be freed. NULL without memory. */
const char **glim_bundled_names(const char *folder, const char *suffix);

/* Finds such a file by its name, in any letter case. */
bool glim_bundled_find(char path[PATH_MAX], const char *folder, const char *name,
                       const char *suffix);

#endif
