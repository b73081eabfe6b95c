/* The routes behind the studio's editor. Their `user` is a glim_editing. */
#ifndef GLIM_STUDIO_EDITING_H
#define GLIM_STUDIO_EDITING_H

#include <limits.h>

#include "cli/studio/api.h"
#include "cli/studio/document.h"

typedef struct glim_editing {
    char path[PATH_MAX];
    bool writable;
    /* Held while the server starts, and while a text loads or is saved. Never by the running loop.
     */
    pthread_mutex_t lock;
    glim_api *api;
    char *draft; /* The last text that was sent, so that a new page can go on from it. */
    glim_version draft_base; /* The file as it was then. */
    uint64_t draft_swap;     /* The player's count of swaps when a text last began to play. */
} glim_editing;

extern const glim_route glim_editing_routes[];

#endif
