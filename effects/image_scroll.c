#include "effects/image_scroll.h"

const char *const glim_scroll_names[] = {"none", "left", "right", "up", "down", NULL};

float glim_scroll_travel(const glim_context *context, double rate, float period, bool smooth,
                         double *until) {
    const double cells = smooth ? context->phase * rate : glim_steps_at(context, rate);
    const double shown = smooth ? cells : glim_floor_double(cells);
    const double next = glim_time_after(context, rate, smooth ? 0 : shown + 1 - cells);
    *until = next < *until ? next : *until;
    return glim_wrap(shown, (double)period);
}
