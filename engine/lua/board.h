/* Loads the board that --board names. */
#ifndef GLIM_LUA_BOARD_H
#define GLIM_LUA_BOARD_H

#include "engine/host/error.h"
#include "glim/board.h"
#include "glim/show.h"

#define GLIM_MAX_LEDS (1L << 22)
#define GLIM_MAX_CHIPS 1024

typedef struct glim_tag {
    const char *name;
    glim_zone zone;
} glim_tag;

/* A board, and what only the host knows about it. It owns all that it points to. */
typedef struct glim_loaded_board {
    glim_board board;        /* `columns` and `rows` are always filled in. */
    const char *title;       /* The file's `title`, or else the board's name. */
    const char *description; /* The file's first comment line, or "". */
    const char *path;        /* NULL for a bare chip or a grid. */
    const glim_tag *tags;    /* In the order in which they first appear. */
    size_t tag_count;
    struct glim_pool *pool; /* Private. */
} glim_loaded_board;

/* `name` is a file, a bundled board's name, a bare chip such as "is31fl3741@0x31", or "grid:WxH".
 * Returns NULL on failure. What the file prints goes to `reporter`, which may be NULL. */
glim_loaded_board *glim_board_load(const char *name, const glim_reporter *reporter,
                                   glim_error *error);

/* `board` may be NULL. */
void glim_board_free(glim_loaded_board *board);

#endif
