#ifndef GLIM_LUA_COLORS_H
#define GLIM_LUA_COLORS_H

#include "engine/host/error.h"
#include "glim/color.h"

/* Reads "#rrggbb", "#rgb" or a CSS name, in any letter case. `error` may be NULL. */
bool glim_color_parse(const char *text, glim_color *color, glim_error *error);

#endif
