#include "effects/palette.h"
#include "tests/unit/effects/rig.h"

SUITE(palettes);

Test(palettes, there_are_at_least_24_that_differ_and_are_found_by_name) {
    int count = 0;
    for (const glim_named_palette *entry = glim_builtin_palettes; entry->name; entry++, count++) {
        cr_assert_eq(glim_find_palette(entry->name), entry->palette);
        cr_assert_str_eq(glim_name_of_palette(entry->palette), entry->name);
        for (const glim_named_palette *other = glim_builtin_palettes; other < entry; other++) {
            float gap = 0;
            for (int i = 0; i <= 8; i++) {
                gap = fmaxf(gap, color_gap(glim_palette_at(entry->palette, (float)i / 8),
                                           glim_palette_at(other->palette, (float)i / 8)));
            }
            cr_assert(gap > 0.2f, "%s is like %s", entry->name, other->name);
        }
    }
    cr_assert_geq(count, 24);
    cr_assert_eq(glim_find_palette("Ocean"), &glim_palette_ocean);
    cr_assert(!glim_find_palette("sea") && !glim_name_of_palette(NULL));
}

/* Colour n of these palettes is (n, n squared, -n), so any mix is easy to work out. */
Test(palettes, of_any_length_mix_neighbours_and_hold_their_ends) {
    for (uint16_t count = 2; count < 20; count++) {
        glim_color *colors = test_memory(count * sizeof *colors);
        for (int n = 0; n < count; n++) {
            colors[n] = (glim_color){(float)n, (float)(n * n), (float)-n};
        }
        float r[48] = {NAN, -3, INFINITY, 1};
        float g[48];
        float b[48];
        const float last = (float)(count - 1);
        for (int n = 0; n < count - 1; n++) {
            r[4 + n] = ((float)n + 0.5f) / last;
        }
        glim_palette_apply(&(glim_palette){colors, count},
                           &(glim_span){.count = 3u + count, .r = r, .g = g, .b = b});
        cr_assert(r[0] == 0 && r[1] == 0 && r[2] == last && g[3] == last * last);
        for (int n = 0; n < count - 1; n++) {
            const float middle = (float)n + 0.5f;
            assert_color(((glim_color){r[4 + n], g[4 + n], b[4 + n]}), middle,
                         middle * middle + 0.25f, -middle);
        }
    }
}

static glim_palette baked(glim_mixing mixing, size_t count, const glim_stop *stops) {
    const glim_gradient gradient = {stops, count, mixing};
    return glim_gradient_bake(&gradient,
                              test_memory(glim_gradient_size(&gradient) * sizeof(glim_color)));
}

Test(palettes, stops_on_a_coarse_grid_bake_exactly_into_few_colours) {
    const glim_palette palette =
        baked(GLIM_MIXING_SRGB, 3,
              (glim_stop[]){{0.2f, {1, 0, 0}}, {0.6f, {0, 1, 0}}, {0.8f, {0, 0, 1}}});
    cr_assert_eq(palette.color_count, 6);
    assert_color(glim_palette_at(&palette, 0.1f), 1, 0, 0);
    assert_color(glim_palette_at(&palette, 0.3f), 0.75f, 0.25f, 0);
    assert_color(glim_palette_at(&palette, 0.7f), 0, 0.5f, 0.5f);
    assert_color(glim_palette_at(&palette, 1), 0, 0, 1);
}

Test(palettes, one_stop_is_a_flat_colour_and_two_at_one_place_are_a_hard_edge) {
    const glim_palette flat = baked(GLIM_MIXING_OKLAB, 1, (glim_stop[]){{0.37f, {1, 0.5f, 0}}});
    assert_color(glim_palette_at(&flat, 0), 1, 0.5f, 0);
    assert_color(glim_palette_at(&flat, 1), 1, 0.5f, 0);
    const glim_palette edge =
        baked(GLIM_MIXING_SRGB, 2, (glim_stop[]){{0.5f, {1, 0, 0}}, {0.5f, {0, 0, 1}}});
    assert_color(glim_palette_at(&edge, 0.495f), 1, 0, 0);
    assert_color(glim_palette_at(&edge, 0.505f), 0, 0, 1);
}

/* Oklab's L = 0.5 is a light of 1/8, or 99/255. Red (0.628, 0.225, 0.126) and blue (0.452, -0.032,
 * -0.312) meet at (0.540, 0.096, -0.093), which is #8c53a2. */
Test(palettes, oklab_meets_in_the_perceived_middle) {
    const glim_palette grey =
        baked(GLIM_MIXING_OKLAB, 2, (glim_stop[]){{0, {0, 0, 0}}, {1, {1, 1, 1}}});
    const glim_palette purple =
        baked(GLIM_MIXING_OKLAB, 2, (glim_stop[]){{0, {1, 0, 0}}, {1, {0, 0, 1}}});
    assert_color(glim_palette_at(&grey, 0.5f), 0.3886f, 0.3886f, 0.3886f);
    assert_color(glim_palette_at(&purple, 0.5f), 0x8c / 255.0f, 0x53 / 255.0f, 0xa2 / 255.0f);
    assert_color(glim_palette_at(&purple, 1), 0, 0, 1);
}
