#ifndef GLIM_STUDIO_GALLERY_H
#define GLIM_STUDIO_GALLERY_H

#include "cli/studio/server.h"

/* Describes each built-in effect, and draws a short clip of it. It leaves the player alone. */
void glim_answer_gallery(glim_exchange *exchange);

#endif
