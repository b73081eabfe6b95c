#include "engine/media/gif_plan.h"

#include <stdlib.h>
#include <string.h>

#include "engine/media/bytes.h"
#include "engine/media/decode_limits.h"
#include "engine/media/decoders.h"

enum { EXTENSION = '!', IMAGE = ',', TRAILER = ';', GRAPHIC_CONTROL = 0xf9, APPLICATION = 0xff };
enum { HAS_PALETTE = 0x80 };

static const glim_gif_image uncontrolled = {.transparent = -1};

typedef struct walk {
    FILE *stream;
    glim_gif_plan *plan;
    size_t capacity;
    glim_gif_image next; /* What the extensions so far say about the image to come. */
    bool states_loops;
    uint64_t pixels;
} walk;

static bool take(walk *at, uint8_t *bytes, size_t size) {
    at->plan->truncated |= fread(bytes, 1, size, at->stream) != size;
    return !at->plan->truncated;
}

static bool skip_palette(walk *at, uint8_t flags) {
    uint8_t colors[3 * 256];
    return !(flags & HAS_PALETTE) || take(at, colors, (size_t)3 << ((flags & 7) + 1));
}

/* Returns the size of the next sub-block, or 0 after the last. */
static size_t take_block(walk *at, uint8_t block[255]) {
    uint8_t size;
    return take(at, &size, 1) && take(at, block, size) ? size : 0;
}

static glim_disposal disposal_of(unsigned method) {
    /* Early encoders wrote 4 for 3, and browsers go along with that. */
    return method == 2                  ? GLIM_DISPOSE_CLEAR
           : method == 3 || method == 4 ? GLIM_DISPOSE_RESTORE
                                        : GLIM_DISPOSE_KEEP;
}

static void read_extension(walk *at) {
    uint8_t label = 0;
    uint8_t block[255];
    size_t size = take(at, &label, 1) ? take_block(at, block) : 0;
    if (label == GRAPHIC_CONTROL && size >= 4) {
        at->next = (glim_gif_image){.disposal = disposal_of(block[0] >> 2 & 7u),
                                    .transparent = (int16_t)(block[0] & 1 ? block[3] : -1),
                                    .delay_cs = (uint16_t)glim_le16(block + 1),
                                    .controlled = true};
    }
    const bool looping =
        label == APPLICATION && size == 11 &&
        (memcmp(block, "NETSCAPE2.0", 11) == 0 || memcmp(block, "ANIMEXTS1.0", 11) == 0);
    while (size > 0) {
        size = take_block(at, block);
        if (looping && size >= 3 && block[0] == 1) {
            const uint32_t repeats = glim_le16(block + 1); /* After the first pass. */
            at->plan->contents.times = repeats == 0 ? 0 : repeats + 1;
            at->states_loops = true;
        }
    }
}

static bool append(walk *at, glim_gif_image image) {
    glim_gif_plan *plan = at->plan;
    if (plan->image_count == at->capacity) {
        at->capacity = 2 * at->capacity + 16;
        glim_gif_image *grown = realloc(plan->images, at->capacity * sizeof image);
        if (!grown) {
            return false;
        }
        plan->images = grown;
    }
    plan->images[plan->image_count++] = image;
    return true;
}

static bool read_image(walk *at, const glim_decoding *decoding) {
    glim_gif_image image = at->next;
    at->next = uncontrolled;
    image.offset = ftello(at->stream);
    uint8_t block[255];
    if (!take(at, block, 9) || !skip_palette(at, block[8]) || !take(at, &image.code_size, 1)) {
        return true;
    }
    image.box = (glim_box){glim_le16(block), glim_le16(block + 2), glim_le16(block + 4),
                           glim_le16(block + 6)};
    if (!glim_decode_admit(decoding, image.box.width, image.box.height)) {
        return false;
    }
    while (take_block(at, block) > 0) {
    }
    /* Half a frame is better than nothing, but would flicker in a loop. */
    if (at->plan->truncated && at->plan->image_count > 0) {
        return true;
    }
    at->pixels += (uint64_t)image.box.width * image.box.height;
    if (at->pixels > GLIM_MAX_CLIP_PIXELS) {
        return glim_fail_at(decoding->error, decoding->name, 0,
                            "its frames hold more than the limit of %llu million pixels in all; "
                            "shrink or shorten it",
                            GLIM_MAX_CLIP_PIXELS / 1000000);
    }
    return append(at, image) || glim_decode_no_memory(decoding);
}

static bool fills(const glim_gif_plan *plan, glim_box box) {
    return box.width >= plan->contents.width && box.height >= plan->contents.height;
}

/* Browsers take each image for a frame. The standard lets several with no delay make up one, for
 * more than 256 colours or as a backdrop; glim follows it where that is plainly what was meant. */
static void group_into_frames(glim_gif_plan *plan, bool states_loops) {
    bool timed = false;
    bool all_fill = true;
    for (size_t i = 0; i < plan->image_count; i++) {
        timed |= plan->images[i].delay_cs > 0;
        all_fill &= fills(plan, plan->images[i].box);
    }
    const bool flip_book = !timed && (states_loops || (all_fill && plan->image_count > 2));
    for (size_t i = 0; i < plan->image_count; i++) {
        glim_gif_image *image = &plan->images[i];
        const bool last = i + 1 == plan->image_count;
        const bool underlay = !last && timed && image->delay_cs == 0 && !fills(plan, image->box) &&
                              memcmp(&image->box, &image[1].box, sizeof image->box) == 0;
        image->ends_frame = last || flip_book || (image->controlled && !underlay);
        plan->contents.frame_count += image->ends_frame;
    }
}

bool glim_gif_plan_read(glim_gif_plan *plan, FILE *stream, const glim_decoding *decoding) {
    *plan = (glim_gif_plan){.contents.times = 1};
    walk at = {.stream = stream, .plan = plan, .next = uncontrolled};
    uint8_t header[13];
    rewind(stream);
    if (!take(&at, header, sizeof header)) {
        return glim_decode_damaged(decoding, "GIF", "it ends in its header");
    }
    glim_box screen = {0, 0, glim_le16(header + 6), glim_le16(header + 8)};
    if (!glim_decode_admit(decoding, screen.width, screen.height)) {
        return false;
    }
    skip_palette(&at, header[10]);
    uint8_t kind = 0;
    while (plan->image_count <= GLIM_MAX_CLIP_FRAMES && take(&at, &kind, 1) && kind != TRAILER) {
        if (kind == EXTENSION) {
            read_extension(&at);
        } else if (kind != IMAGE) {
            plan->truncated = kind != 0; /* Some encoders end a block twice. */
        } else if (!read_image(&at, decoding)) {
            return false;
        }
    }
    if (plan->image_count == 0) {
        return glim_decode_damaged(decoding, "GIF", "it ends before its first frame");
    }
    /* As in browsers, the screen grows to hold the first image. */
    const glim_box first = plan->images[0].box;
    screen = glim_box_around(screen,
                             (glim_box){0, 0, first.left + first.width, first.top + first.height});
    plan->contents.width = screen.width;
    plan->contents.height = screen.height;
    group_into_frames(plan, at.states_loops);
    if (plan->image_count > GLIM_MAX_CLIP_FRAMES) {
        plan->contents.frame_count = (uint32_t)plan->image_count; /* So that it is refused. */
    }
    return true;
}
