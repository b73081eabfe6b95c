/* The signals that need no script: keyframes and arithmetic. */
#include "engine/core/ease.h"
#include "engine/core/effect.h"
#include "engine/core/maths.h"

/* Returns how many keyframes lie at or before a time. */
static size_t frames_up_to(const glim_keyframes *keys, double time) {
    size_t low = 0;
    size_t high = keys->frame_count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (keys->frames[middle].time <= time) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool stands_still(const glim_keyframes *keys, const glim_keyframe *from,
                         const glim_keyframe *to) {
    const bool mixes = keys->type == GLIM_TYPE_NUMBER || keys->type == GLIM_TYPE_COLOR;
    return !mixes || to->ease == GLIM_EASE_STEP ||
           glim_value_equal(keys->type, from->value, to->value);
}

glim_value glim_follow_keyframes(const void *keyframes, glim_moment *now) {
    const glim_keyframes *keys = keyframes;
    const glim_keyframe *last = &keys->frames[keys->frame_count - 1];
    const bool repeats = keys->repeat != GLIM_REPEAT_ONCE && last->time > 0;
    double time = now->time;
    bool backwards = false;
    if (repeats) {
        const double round = glim_floor_double(time / last->time);
        backwards = keys->repeat == GLIM_REPEAT_PING_PONG && glim_wrap(round, 2) >= 1;
        time -= round * last->time;
        time = backwards ? last->time - time : time;
    }
    const size_t passed = frames_up_to(keys, time);
    if (passed == keys->frame_count && !repeats) {
        return last->value;
    }
    const glim_keyframe *from = &keys->frames[passed > 0 ? passed - 1 : 0];
    const glim_keyframe *to = passed < keys->frame_count ? &keys->frames[passed] : last;
    if (!stands_still(keys, from, to)) {
        now->until = now->time;
        const float share = (float)((time - from->time) / (to->time - from->time));
        return glim_value_mix(keys->type, from->value, to->value, glim_eased(to->ease, share));
    }
    const double rest = backwards ? time - (passed > 0 ? from->time : 0) : to->time - time;
    now->until = glim_sooner(now->until, now->time + rest);
    return from->value;
}

static float operand_value(struct glim_operand operand, glim_moment *now) {
    return operand.signal ? glim_signal_read(operand.signal, now).number : operand.constant;
}

/* As in Lua: a negative base has a power only if the exponent is whole. */
static float power(float base, float exponent) {
    const float size = exponent == 0 ? 1 : glim_pow(glim_abs(base), exponent);
    if (base >= 0) {
        return size;
    }
    const float half = glim_fract(exponent / 2);
    return half == 0 ? size : half == 0.5f ? -size : 0;
}

static float calculate(char operation, float left, float right) {
    switch (operation) {
    case '+':
        return left + right;
    case '-':
        return left - right;
    case '*':
        return left * right;
    case '/':
        return left / right;
    case '%':
        return left - glim_floor(left / right) * right;
    case '^':
        return power(left, right);
    case '<':
        return glim_min(left, right);
    case '>':
        return glim_max(left, right);
    default:
        return 0;
    }
}

glim_value glim_follow_formula(const void *formula, glim_moment *now) {
    const glim_formula *terms = formula;
    const float left = operand_value(terms->left, now);
    return (glim_value){.number =
                            calculate(terms->operation, left, operand_value(terms->right, now))};
}
