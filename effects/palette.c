#include "effects/common.h"

GLIM_VECTOR void glim_palette_apply(const glim_palette *palette, const glim_span *span) {
    const glim_palette copy = *palette;
    EACH_LED(i, span) { glim_put(span, i, glim_palette_at(&copy, span->r[i])); }
}

static bool is_loop(const glim_palette *palette) {
    const glim_color first = palette->colors[0];
    const glim_color last = palette->colors[palette->color_count - 1];
    return first.r == last.r && first.g == last.g && first.b == last.b;
}

GLIM_VECTOR void glim_palette_cycle(const glim_palette *palette, const glim_span *span) {
    if (is_loop(palette)) {
        EACH_LED(i, span) { span->r[i] = glim_fract(span->r[i]); }
    } else {
        EACH_LED(i, span) { span->r[i] = 1 - glim_abs(2 * glim_fract(span->r[i]) - 1); }
    }
    glim_palette_apply(palette, span);
}
