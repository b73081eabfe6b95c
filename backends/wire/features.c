/* Alone in its file, so that no compiler takes the value for granted before it links. */
#include "glim/features.h"

__attribute__((weak)) const uint32_t glim_features_left_out = 0;
