#include "effects/common.h"

#ifdef GLIM_AVX2_COPIES
#include <immintrin.h>

/* Each channel of a short palette fits one register, where one instruction looks up eight LEDs. The
 * compiler would load them one by one. The arithmetic is that of glim_palette_at. */
__attribute__((target("avx2"))) static void apply_short(const glim_palette *palette,
                                                        const glim_span *span) {
    const int32_t last = palette->color_count - 1;
    float channels[3][GLIM_LANES] = {{0}};
    for (int32_t i = 0; i <= last; i++) {
        channels[0][i] = palette->colors[i].r;
        channels[1][i] = palette->colors[i].g;
        channels[2][i] = palette->colors[i].b;
    }
    float *const planes[3] = {span->r, span->g, span->b};
    __m256 starts[3];
    __m256 slopes[3];
    for (int c = 0; c < 3; c++) {
        starts[c] = _mm256_loadu_ps(channels[c]);
        slopes[c] = _mm256_permutevar8x32_ps(starts[c], _mm256_setr_epi32(1, 2, 3, 4, 5, 6, 7, 7)) -
                    starts[c];
    }
    const size_t count = span->count;
    for (size_t i = 0; i < count; i += GLIM_LANES) {
        const __m256 above = _mm256_max_ps(_mm256_loadu_ps(planes[0] + i), _mm256_setzero_ps());
        const __m256 place = _mm256_min_ps(above, _mm256_set1_ps(1)) * (float)last;
        const __m256i index =
            _mm256_min_epi32(_mm256_cvttps_epi32(place), _mm256_set1_epi32(last - 1));
        const __m256 share = place - _mm256_cvtepi32_ps(index);
        for (int c = 0; c < 3; c++) {
            _mm256_storeu_ps(planes[c] + i, _mm256_permutevar8x32_ps(starts[c], index) +
                                                _mm256_permutevar8x32_ps(slopes[c], index) * share);
        }
    }
}
#endif

GLIM_VECTOR void glim_palette_apply(const glim_palette *palette, const glim_span *span) {
#ifdef GLIM_AVX2_COPIES
    if (palette->color_count <= GLIM_LANES && __builtin_cpu_supports("avx2")) {
        apply_short(palette, span);
        return;
    }
#endif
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
        EACH_LED(i, span) { span->r[i] = 0.5f + glim_off_whole(span->r[i] - 0.5f); }
    } else {
        EACH_LED(i, span) { span->r[i] = 2 * glim_abs(glim_off_whole(span->r[i])); }
    }
    glim_palette_apply(palette, span);
}
