/* The auto breath of the 3733 and 3736 as a function of time: tables 15 to 18. */
#include <math.h>

#include "backends/emulator/model.h"

enum { RISE, HOLD, FALL, OFF, RAMP_STEPS = 128 };

static double ramp_time_s(unsigned code) { return 0.21 * (1u << code); }

static double flat_time_s(unsigned code) { return code ? ramp_time_s(code - 1) : 0; }

static float ramp(double share, double gamma) {
    const double step = fmin(floor(share * RAMP_STEPS), RAMP_STEPS - 1);
    return (float)pow(step / (RAMP_STEPS - 1), gamma);
}

model_breath_point glim_breath_at(const uint8_t timer[4], double elapsed_s, double gamma) {
    const double times_s[] = {ramp_time_s(timer[0] >> 5), flat_time_s(timer[0] >> 1 & 15u),
                              ramp_time_s(timer[1] >> 5), flat_time_s(timer[1] >> 1 & 15u)};
    const double period_s = times_s[RISE] + times_s[HOLD] + times_s[FALL] + times_s[OFF];
    const unsigned loops = (timer[2] & 15u) << 8 | timer[3];
    const bool ends_lit = timer[2] >> 6 & 1;

    /* From the start of the first loop's T1. A start at T4 comes before that loop. */
    const double starts_s[] = {0, times_s[RISE], times_s[RISE] + times_s[HOLD], -times_s[OFF]};
    const double at_s = elapsed_s + starts_s[timer[2] >> 4 & 3];
    const double end_s = loops * period_s + (ends_lit ? times_s[RISE] : -times_s[OFF]);
    if (loops && at_s >= end_s) {
        return (model_breath_point){.level = ends_lit, .loop = loops + 1, .ended_s = at_s - end_s};
    }

    model_breath_point point = {.loop = floor(at_s / period_s), .ended_s = -1};
    const double into_s = fmax(at_s - point.loop * period_s, 0);
    const double fallen_s = into_s - times_s[RISE] - times_s[HOLD];
    if (into_s < times_s[RISE]) {
        point.level = ramp(into_s / times_s[RISE], gamma);
    } else if (fallen_s < 0) {
        point.level = 1;
    } else if (fallen_s < times_s[FALL]) {
        point.level = ramp(1 - fallen_s / times_s[FALL], gamma);
    }
    return point;
}
