/* Bounds on the values that a term can take. They may be too wide, but never too narrow. */
#ifndef GLIM_COMPILER_RANGE_H
#define GLIM_COMPILER_RANGE_H

#include "engine/compiler/operations.h"

/* What is assumed where nothing else is known: seconds up to the year 2106 of the wall clock, and
 * the size of a parameter that has no min and max. */
#define GLIM_LATEST_TIME 4294967296.0
#define GLIM_LARGEST_INPUT 1e6

typedef struct glim_range {
    double low, high; /* Of the values other than NaN. */
    bool whole;       /* They are all whole numbers, or infinite. */
    bool nan;         /* NaN is possible too. */
} glim_range;

glim_range glim_range_of_constant(double value);
glim_range glim_range_of_operation(glim_code code, const glim_range from[3]);

/* The greatest size of a value in the range. */
double glim_range_reach(glim_range range);
bool glim_range_has_zero(glim_range range);

#endif
