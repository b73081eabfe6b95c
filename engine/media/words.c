#include "engine/media/words.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#include "engine/media/decode_limits.h"

const char *const glim_fit_names[] = {"auto", "contain", "cover", "stretch", "none", NULL};
const char *const glim_flip_names[] = {"none", "horizontal", "vertical", "both", NULL};

/* Three rows of three. */
const char *const glim_align_names[] = {"top_left",     "top",   "top_right",   "left",
                                        "center",       "right", "bottom_left", "bottom",
                                        "bottom_right", NULL};

void glim_placement_align(glim_placement *placement, int index) {
    placement->align_x = index % 3 - 1;
    placement->align_y = index / 3 - 1;
}

bool glim_placement_rotate(glim_placement *placement, double degrees) {
    if (fmod(degrees, 90) != 0) {
        return false;
    }
    placement->quarter_turns = (unsigned)(fmod(degrees, 360) / 90 + 4) % 4;
    return true;
}

void glim_clip_scroll(glim_clip_options *options, glim_scroll scroll) {
    options->movable |= scroll != GLIM_SCROLL_NONE;
    options->placement.free_x = scroll == GLIM_SCROLL_LEFT || scroll == GLIM_SCROLL_RIGHT;
    options->placement.free_y = scroll == GLIM_SCROLL_UP || scroll == GLIM_SCROLL_DOWN;
}

/* Returns 0 for what is no side. */
static uint32_t take_side(const char **text) {
    char *end;
    const unsigned long side = strtoul(*text, &end, 10);
    const bool valid = isdigit((unsigned char)**text) && side <= GLIM_MAX_PICTURE_SIDE;
    *text = end;
    return valid ? (uint32_t)side : 0;
}

bool glim_clip_sprite(glim_clip_options *options, const char *size) {
    options->sprite_width = options->sprite_height = take_side(&size);
    if (*size == 'x' || *size == 'X') {
        size++;
        options->sprite_height = take_side(&size);
    }
    return options->sprite_width > 0 && options->sprite_height > 0 && *size == '\0';
}
