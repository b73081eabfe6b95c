/* What a keymap with a show may use (docs/qmk.md). */
#ifndef GLIM_QMK_H
#define GLIM_QMK_H

#include "glim/engine.h"
#include "rgb_matrix.h"

/* For the show's parameters, texts and scenes, from keyboard_post_init_user on. NULL if the show
 * cannot be played on this keyboard. Leave the task, brightness and suspend to the module. */
glim_engine *glim_qmk_engine(void);

/* The body of the effect RGB_MATRIX_COMMUNITY_MODULE_GLIM_SHOW. */
bool glim_qmk_effect(effect_params_t *params);

#endif
