/* The curves that a board file can name. */
#ifndef GLIM_OUTPUT_CURVES_H
#define GLIM_OUTPUT_CURVES_H

#include "glim/board.h"

/* The names end in NULL, and the curves are in their order. */
extern const char *const glim_curve_names[];
extern const glim_curve glim_named_curves[];

#endif
