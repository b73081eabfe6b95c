/* PNG and APNG. stb_image knows only still pictures, so each frame of an APNG is wrapped as one. */
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#include "engine/media/backdrop.h"
#include "engine/media/bytes.h"
#include "engine/media/decode_limits.h"
#include "engine/media/decoders.h"
#include "engine/media/exif.h"

enum { SIGNATURE_SIZE = 8, CHUNK_OVERHEAD = 12, HEADER_SIZE = 13, CONTROL_SIZE = 26 };
enum {
    AT_WIDTH = 16,
    AT_HEIGHT = 20,
    AFTER_HEADER = SIGNATURE_SIZE + CHUNK_OVERHEAD + HEADER_SIZE
};

#define SPARE_INFLATED (64u << 20)

typedef struct chunk {
    const uint8_t *type, *data;
    uint32_t size;
} chunk;

typedef struct reader {
    const uint8_t *next, *end;
} reader;

typedef struct png {
    const uint8_t *bytes;
    size_t size;
    uint32_t width, height;
    unsigned orientation;
    chunk palette, transparency;
    uint32_t stated_frames, times; /* From acTL. */
    uint32_t frame_count;          /* The fcTL chunks that are really there. */
} png;

/* Returns false at the end, and for a chunk that is cut short. */
static bool next_chunk(reader *from, chunk *found) {
    const size_t left = (size_t)(from->end - from->next);
    if (left < CHUNK_OVERHEAD || glim_be32(from->next) > left - CHUNK_OVERHEAD) {
        return false;
    }
    *found = (chunk){from->next + 4, from->next + 8, glim_be32(from->next)};
    from->next += CHUNK_OVERHEAD + (size_t)found->size;
    return true;
}

static bool is(const chunk *found, const char *type) { return memcmp(found->type, type, 4) == 0; }
static bool is_control(const chunk *found) {
    return is(found, "fcTL") && found->size == CONTROL_SIZE;
}

static reader chunks_of(const png *file) {
    return (reader){file->bytes + AFTER_HEADER, file->bytes + file->size};
}

static void survey(png *file) {
    reader from = chunks_of(file);
    for (chunk found; next_chunk(&from, &found) && !is(&found, "IEND");) {
        if (is(&found, "eXIf")) {
            file->orientation = glim_exif_orientation(found.data, found.size);
        } else if (is(&found, "PLTE") && found.size <= 3 * 256) {
            file->palette = found;
        } else if (is(&found, "tRNS") && found.size <= 256) {
            file->transparency = found;
        } else if (is(&found, "acTL") && found.size == 8) {
            file->stated_frames = glim_be32(found.data);
            file->times = glim_be32(found.data + 4);
        } else if (is_control(&found)) {
            file->frame_count++;
        }
    }
}

/* stb_image inflates for as long as the data lasts, whatever size the picture has, and deflate
 * packs up to 1,032 bytes into one. So data that could swell to far more than the picture is tried
 * first. */
static bool inflates_within_reason(const uint8_t *bytes, size_t size) {
    const uint64_t pixels = (uint64_t)glim_be32(bytes + AT_WIDTH) * glim_be32(bytes + AT_HEIGHT);
    const uint64_t room = pixels * 10 + SPARE_INFLATED; /* 16-bit RGBA, and the rows' filters. */
    if ((uint64_t)size * 1032 <= room || pixels > GLIM_MAX_PICTURE_PIXELS) {
        return true;
    }
    char *packed = malloc(size);
    char *inflated = malloc((size_t)room); /* Only what is written takes memory. */
    size_t packed_size = 0;
    reader from = {bytes + AFTER_HEADER, bytes + size};
    for (chunk found; packed && next_chunk(&from, &found) && !is(&found, "IEND");) {
        if (is(&found, "IDAT")) {
            memcpy(packed + packed_size, found.data, found.size);
            packed_size += found.size;
        }
    }
    const bool within = packed && inflated &&
                        stbi_zlib_decode_buffer(inflated, (int)room, packed, (int)packed_size) >= 0;
    free(packed);
    free(inflated);
    return within;
}

/* The checksum is left out of account, as stb_image does not look at it. */
static uint8_t *put_chunk(uint8_t *at, const char *type, const uint8_t *data, uint32_t size) {
    glim_put_be32(at, size);
    memcpy(at + 4, type, 4);
    memcpy(at + 8, data, size);
    glim_put_be32(at + 8 + size, 0);
    return at + CHUNK_OVERHEAD + size;
}

/* Writes the frame whose data comes next as a PNG of its own, and returns its size. */
static size_t wrap_frame(const png *file, reader from, glim_box patch, uint8_t *out) {
    memcpy(out, file->bytes, AFTER_HEADER);
    glim_put_be32(out + AT_WIDTH, patch.width);
    glim_put_be32(out + AT_HEIGHT, patch.height);
    uint8_t *at = out + AFTER_HEADER;
    if (file->palette.data) {
        at = put_chunk(at, "PLTE", file->palette.data, file->palette.size);
    }
    if (file->transparency.data) {
        at = put_chunk(at, "tRNS", file->transparency.data, file->transparency.size);
    }
    for (chunk found; next_chunk(&from, &found) && !is_control(&found);) {
        const uint32_t serial_size = is(&found, "fdAT") ? 4 : 0;
        if ((serial_size > 0 || is(&found, "IDAT")) && found.size > serial_size) {
            at = put_chunk(at, "IDAT", found.data + serial_size, found.size - serial_size);
        }
    }
    return (size_t)(put_chunk(at, "IEND", file->bytes, 0) - out);
}

static void blend_over(uint8_t *back, const uint8_t *top) {
    const uint32_t above = top[3] * 255u;
    const uint32_t beneath = back[3] * (255u - top[3]);
    const uint32_t both = above + beneath;
    for (int i = 0; i < 3 && both > 0; i++) {
        back[i] = (uint8_t)((top[i] * above + back[i] * beneath + both / 2) / both);
    }
    back[3] = (uint8_t)((both + 127) / 255);
}

/* `control` is an fcTL: serial, width, height, left, top, delay as a fraction, disposal, blend. */
static bool paint_frame(const png *file, const uint8_t *control, reader from, uint8_t *scratch,
                        glim_backdrop *backdrop) {
    const glim_box patch = {glim_be32(control + 12), glim_be32(control + 16),
                            glim_be32(control + 4), glim_be32(control + 8)};
    if ((uint64_t)patch.left + patch.width > file->width ||
        (uint64_t)patch.top + patch.height > file->height || control[24] > GLIM_DISPOSE_RESTORE) {
        return false;
    }
    int width, height, channels;
    const int size = (int)wrap_frame(file, from, patch, scratch);
    uint8_t *pixels = inflates_within_reason(scratch, (size_t)size)
                          ? stbi_load_from_memory(scratch, size, &width, &height, &channels, 4)
                          : NULL;
    if (!pixels) {
        return false;
    }
    glim_backdrop_next(backdrop, patch, (glim_disposal)control[24]);
    const size_t row_size = (size_t)patch.width * 4;
    for (uint32_t y = 0; y < patch.height; y++) {
        uint8_t *row = glim_backdrop_row(backdrop, y);
        if (control[25] == 0) {
            memcpy(row, pixels + y * row_size, row_size);
            continue;
        }
        for (size_t x = 0; x < row_size; x += 4) {
            blend_over(row + x, pixels + y * row_size + x);
        }
    }
    stbi_image_free(pixels);
    return true;
}

static double seconds_of(const uint8_t *control) {
    const uint32_t per_second = glim_be16(control + 22);
    return glim_browser_seconds((double)glim_be16(control + 20) / (per_second ? per_second : 100));
}

static bool play(const png *file, uint8_t *scratch, glim_backdrop *backdrop,
                 const glim_decoding *decoding) {
    uint32_t shown = 0;
    reader from = chunks_of(file);
    for (chunk found; shown < file->frame_count && next_chunk(&from, &found);) {
        if (!is_control(&found)) {
            continue;
        }
        if (!paint_frame(file, found.data, from, scratch, backdrop)) {
            break;
        }
        if (!glim_backdrop_show(backdrop, seconds_of(found.data), decoding)) {
            return false;
        }
        shown++;
    }
    if (shown == 0) {
        return glim_decode_damaged(decoding, "APNG", "its first frame does not decode");
    }
    if (shown < file->stated_frames) {
        glim_warn(decoding->reporter, "%s: the APNG is truncated or damaged; %u of %u frames play",
                  decoding->name, shown, file->stated_frames);
    }
    return true;
}

static bool decode_animation(const png *file, const glim_decoding *decoding) {
    const glim_contents contents = {file->width, file->height, file->frame_count, file->times};
    if (!glim_decode_begin(decoding, contents)) {
        return false;
    }
    /* A wrapped frame takes each chunk of the file once at most, and adds an end. */
    uint8_t *scratch = malloc(file->size + CHUNK_OVERHEAD);
    glim_backdrop backdrop;
    const bool played = glim_backdrop_open(&backdrop, file->width, file->height) && scratch
                            ? play(file, scratch, &backdrop, decoding)
                            : glim_decode_no_memory(decoding);
    glim_backdrop_close(&backdrop);
    free(scratch);
    return played;
}

bool glim_decode_png(const uint8_t *bytes, size_t size, const glim_decoding *decoding) {
    if (size < AFTER_HEADER || memcmp(bytes + SIGNATURE_SIZE, "\0\0\0\15IHDR", 8) != 0) {
        return glim_decode_damaged(decoding, "PNG", "it has no header");
    }
    png file = {bytes, size, glim_be32(bytes + AT_WIDTH), glim_be32(bytes + AT_HEIGHT),
                GLIM_EXIF_UPRIGHT};
    survey(&file);
    if (file.stated_frames > 0 && file.frame_count > 0) {
        return decode_animation(&file, decoding);
    }
    if (!inflates_within_reason(bytes, size)) {
        return glim_decode_damaged(decoding, "PNG",
                                   "its data is broken, or far more than its size calls for");
    }
    return glim_decode_still(bytes, size, "PNG", file.width, file.height, file.orientation,
                             decoding);
}
