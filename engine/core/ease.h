#ifndef GLIM_CORE_EASE_H
#define GLIM_CORE_EASE_H

#include "glim/signal.h"

/* Shapes a share of the way, 0..1. The ends stay; back and elastic overshoot in between. */
float glim_eased(glim_ease ease, float share);

/* Mixes two numbers or two colours. Values of other types change when the share reaches 1. */
glim_value glim_value_mix(glim_type type, glim_value from, glim_value to, float share);

#endif
