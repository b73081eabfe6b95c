/* QMK includes this several times, to list its effects and to define them. */
#ifdef GLIM_QMK_SHOW
RGB_MATRIX_EFFECT(GLIM_SHOW)

#ifdef RGB_MATRIX_CUSTOM_EFFECT_IMPLS
#include "glim_qmk.h"

static bool GLIM_SHOW(effect_params_t *params) { return glim_qmk_effect(params); }
#endif
#endif
