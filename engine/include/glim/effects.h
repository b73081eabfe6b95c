/* The built-in effects and palettes. docs/effects.md shows them, and lists their options. A program
 * links only those that it names. */
#ifndef GLIM_EFFECTS_H
#define GLIM_EFFECTS_H

#include "glim/show.h"

/* Colours laid along a shape. */
extern const glim_effect glim_effect_rainbow, glim_effect_gradient, glim_effect_wave,
    glim_effect_sway, glim_effect_beacon, glim_effect_meter;

/* Flowing fields. */
extern const glim_effect glim_effect_noise, glim_effect_plasma, glim_effect_fire,
    glim_effect_aurora, glim_effect_metaballs, glim_effect_pond;

/* Cells that live their own lives. */
extern const glim_effect glim_effect_twinkle, glim_effect_mosaic, glim_effect_march,
    glim_effect_rain, glim_effect_life;

/* Things that fly. */
extern const glim_effect glim_effect_comet, glim_effect_snow, glim_effect_starfield,
    glim_effect_fireworks;

/* Reactions to keys. */
extern const glim_effect glim_effect_ripple, glim_effect_glow, glim_effect_heatmap;

/* Palettes that end as they begin. */
extern const glim_palette glim_palette_rainbow, glim_palette_pastel, glim_palette_neon,
    glim_palette_candy, glim_palette_peacock, glim_palette_tropical, glim_palette_synthwave,
    glim_palette_festive;

/* Palettes that run from one colour to another. */
extern const glim_palette glim_palette_fire, glim_palette_ember, glim_palette_lava,
    glim_palette_amber, glim_palette_sunset, glim_palette_dawn, glim_palette_desert,
    glim_palette_autumn, glim_palette_rose, glim_palette_berry, glim_palette_galaxy,
    glim_palette_twilight, glim_palette_ultraviolet, glim_palette_vapor, glim_palette_ocean,
    glim_palette_lagoon, glim_palette_ice, glim_palette_aurora, glim_palette_forest,
    glim_palette_spring, glim_palette_toxic, glim_palette_phosphor, glim_palette_thermal,
    glim_palette_traffic, glim_palette_mono;

#endif
