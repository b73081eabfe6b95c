#include <math.h>

#include "engine/core/ease.h"
#include "engine/core/names.h"
#include "tests/unit/core/layers.h"

SUITE(signals);

static const glim_keyframe ramp[] = {{1, {.number = 0}}, {3, {.number = 1}}, {4, {.number = 1}}};

static float follow(glim_repeat repeat, double time, double *until) {
    glim_moment now = {time, GLIM_NEVER};
    const glim_keyframes keys = {ramp, 3, GLIM_TYPE_NUMBER, repeat};
    const float value = glim_follow_keyframes(&keys, &now).number;
    *until = now.until;
    return value;
}

Test(signals, keyframes_rest_move_and_end) {
    double until = 0;
    cr_assert(follow(GLIM_REPEAT_ONCE, 0.5, &until) == 0 && until == 1);
    cr_assert(follow(GLIM_REPEAT_ONCE, 1.5, &until) == 0.25f && until == 1.5);
    cr_assert(follow(GLIM_REPEAT_ONCE, 3.5, &until) == 1 && until == 4);
    cr_assert(follow(GLIM_REPEAT_ONCE, 99, &until) == 1 && until == GLIM_NEVER);
}

Test(signals, keyframes_loop_and_bounce_as_exactly_after_400_days) {
    const double late = 400 * 86400;
    double until = 0;
    cr_assert(follow(GLIM_REPEAT_LOOP, late + 5.5, &until) == 0.25f);
    cr_assert(follow(GLIM_REPEAT_PING_PONG, late + 5.5, &until) == 0.75f);
    cr_assert(follow(GLIM_REPEAT_PING_PONG, late + 4.5, &until) == 1 && until == late + 5);
}

Test(signals, every_easing_but_the_step_leaves_0_and_reaches_1_without_a_jump) {
    for (glim_ease ease = 0; glim_ease_names[ease]; ease++) {
        for (int i = 0; i < 1000 && ease != GLIM_EASE_STEP; i++) {
            const float step =
                glim_eased(ease, (float)(i + 1) / 1000) - glim_eased(ease, (float)i / 1000);
            cr_assert(fabsf(step) < 0.02f, "%s at %d", glim_ease_names[ease], i);
        }
        cr_assert(glim_eased(ease, 0) == 0 && glim_eased(ease, 1) == 1);
    }
    cr_assert(glim_eased(GLIM_EASE_IN, 0.5f) == 0.25f && glim_eased(GLIM_EASE_STEP, 0.9f) == 0);
}

static float calculated(float left, char operation, float right) {
    const glim_value input = {.number = left};
    glim_moment now = {0, GLIM_NEVER, &input};
    const glim_formula formula = {operation, {&(glim_signal){.input = 0}}, {.constant = right}};
    return glim_follow_formula(&formula, &now).number;
}

Test(signals, formulas_calculate_as_lua_does) {
    cr_assert(calculated(3, '-', 5) == -2 && calculated(3, '/', 4) == 0.75f);
    cr_assert(calculated(-1, '%', 3) == 2 && calculated(1, '<', 3) == 1);
    assert_near(calculated(-2, '^', 3), -8);
    assert_near(calculated(9, '^', 0.5f), 3);
}
