#include "engine/core/ease.h"

#include "engine/core/maths.h"

/* A ball that is dropped at 0, and bounces three times, each half as long as the one before. */
static float bounce(float share) {
    float time = share * 2.75f - 1; /* It first lands at 0. */
    if (time < 0) {
        return (1 + time) * (1 + time);
    }
    float length = 1;
    while (time > length && length > 0.25f) {
        time -= length;
        length /= 2;
    }
    return 1 - time * (length - time);
}

float glim_eased(glim_ease ease, float share) {
    if (share <= 0 || share >= 1) {
        return glim_unit(share);
    }
    const float left = 1 - share;
    switch (ease) {
    case GLIM_EASE_LINEAR:
        break;
    case GLIM_EASE_STEP:
        return 0;
    case GLIM_EASE_IN:
        return share * share;
    case GLIM_EASE_OUT:
        return 1 - left * left;
    case GLIM_EASE_IN_OUT:
        return share < 0.5f ? 2 * share * share : 1 - 2 * left * left;
    case GLIM_EASE_SINE:
        return 0.5f - 0.5f * glim_cos_turns(share / 2);
    case GLIM_EASE_BACK: /* 1.7 overshoots by a tenth. */
        return 1 + left * left * (1.7f - 2.7f * left);
    case GLIM_EASE_BOUNCE:
        return bounce(share);
    case GLIM_EASE_ELASTIC:
        return 1 - left * left * left * left * glim_cos_turns(3 * share);
    }
    return share;
}

glim_value glim_value_mix(glim_type type, glim_value from, glim_value to, float share) {
    if (type == GLIM_TYPE_COLOR) {
        return (glim_value){.color = {glim_mix(from.color.r, to.color.r, share),
                                      glim_mix(from.color.g, to.color.g, share),
                                      glim_mix(from.color.b, to.color.b, share)}};
    }
    if (type == GLIM_TYPE_NUMBER) {
        return (glim_value){.number = glim_mix(from.number, to.number, share)};
    }
    return share < 1 ? from : to;
}
