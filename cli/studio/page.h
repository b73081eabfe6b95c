/* The files of the studio's page. */
#ifndef GLIM_STUDIO_PAGE_H
#define GLIM_STUDIO_PAGE_H

#include <stddef.h>

/* A browser sends no token when it fetches a script, so the page finds its files under this path
 * followed by "TOKEN/". A cookie would also go to every other port of the machine. */
#define GLIM_PAGE_FOLDER "/page/"

typedef struct glim_page_file {
    char *bytes; /* To be freed; NULL if there is no such file. */
    size_t size;
    const char *type;
} glim_page_file;

glim_page_file glim_page_index(const char *token);
glim_page_file glim_page_part(const char *name);

#endif
