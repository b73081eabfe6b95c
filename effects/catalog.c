#include "effects/catalog.h"

#include "engine/core/names.h"
#include "glim/effects.h"

const glim_effect *const glim_builtin_effects[] = {&glim_effect_rainbow,
                                                   &glim_effect_gradient,
                                                   &glim_effect_wave,
                                                   &glim_effect_sway,
                                                   &glim_effect_beacon,
                                                   &glim_effect_meter,
                                                   &glim_effect_noise,
                                                   &glim_effect_plasma,
                                                   &glim_effect_fire,
                                                   &glim_effect_aurora,
                                                   &glim_effect_metaballs,
                                                   &glim_effect_pond,
                                                   &glim_effect_twinkle,
                                                   &glim_effect_mosaic,
                                                   &glim_effect_march,
                                                   &glim_effect_rain,
                                                   &glim_effect_life,
                                                   &glim_effect_comet,
                                                   &glim_effect_snow,
                                                   &glim_effect_starfield,
                                                   &glim_effect_fireworks,
                                                   &glim_effect_ripple,
                                                   &glim_effect_glow,
                                                   &glim_effect_heatmap,
                                                   NULL};

#define NAMED(name)                                                                                \
    { #name, &glim_palette_##name }

const glim_named_palette glim_builtin_palettes[] = {
    NAMED(rainbow),     NAMED(pastel),    NAMED(neon),    NAMED(candy),  NAMED(peacock),
    NAMED(tropical),    NAMED(synthwave), NAMED(festive), NAMED(fire),   NAMED(ember),
    NAMED(lava),        NAMED(amber),     NAMED(sunset),  NAMED(dawn),   NAMED(desert),
    NAMED(autumn),      NAMED(rose),      NAMED(berry),   NAMED(galaxy), NAMED(twilight),
    NAMED(ultraviolet), NAMED(vapor),     NAMED(ocean),   NAMED(lagoon), NAMED(ice),
    NAMED(aurora),      NAMED(forest),    NAMED(spring),  NAMED(toxic),  NAMED(phosphor),
    NAMED(thermal),     NAMED(traffic),   NAMED(mono),    {NULL, NULL}};

const glim_effect *glim_find_effect(const char *name) {
    const glim_effect *const *effect = glim_builtin_effects;
    while (*effect && !glim_name_equal((*effect)->name, name)) {
        effect++;
    }
    return *effect;
}

const glim_palette *glim_find_palette(const char *name) {
    const glim_named_palette *entry = glim_builtin_palettes;
    while (entry->name && !glim_name_equal(entry->name, name)) {
        entry++;
    }
    return entry->palette;
}

const char *glim_name_of_palette(const glim_palette *palette) {
    const glim_named_palette *entry = glim_builtin_palettes;
    while (entry->name && entry->palette != palette) {
        entry++;
    }
    return entry->name;
}
