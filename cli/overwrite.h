/* Keeps a slip on the command line, such as "render cat.gif -o cat.gif", from losing a file. */
#ifndef GLIM_CLI_OVERWRITE_H
#define GLIM_CLI_OVERWRITE_H

#include "cli/player.h"

/* For a player whose source is open. Fails if a file that it would write is one that it reads. */
bool glim_spares_inputs(const glim_player *player, glim_error *error);

#endif
