/* BMP files. stb_image reads them once their many forms are brought to the one that it gets right:
 * a V4 header, then a full palette or none, then rows that are not run-length coded. */
#include <stdlib.h>
#include <string.h>

#include "engine/media/bytes.h"
#include "engine/media/decoders.h"
#include "engine/media/exif.h"

/* Offsets into the file. */
enum {
    AT_PIXELS = 10,
    AT_HEADER = 14,
    AT_WIDTH = 18,
    AT_HEIGHT = 22,
    AT_PLANES = 26,
    AT_BITS = 28,
    AT_CODING = 30,
    AT_MASKS = 54
};
enum { CORE_HEADER = 12, INFO_HEADER = 40, V3_HEADER = 56, V4_HEADER = 108 };
enum { PLAIN, RLE8, RLE4, BIT_FIELDS };
enum { END_OF_ROW, END_OF_PICTURE, JUMP };

typedef struct bmp {
    uint32_t width, height;
    bool top_down;
    uint32_t bits, coding;
    uint8_t masks[16];
    uint8_t palette[256][4]; /* Blue, green, red and 255. */
    const uint8_t *data;
    size_t data_size;
} bmp;

static void read_palette(bmp *file, const uint8_t *entries, size_t size, size_t entry_size) {
    for (size_t i = 0; i < 256; i++) {
        if ((i + 1) * entry_size <= size) {
            memcpy(file->palette[i], entries + i * entry_size, 3);
        }
        file->palette[i][3] = 255;
    }
}

static bool is_known_coding(const bmp *file) {
    const uint32_t bits = file->bits;
    switch (file->coding) {
    case PLAIN:
        return bits == 1 || bits == 4 || bits == 8 || bits == 16 || bits == 24 || bits == 32;
    case RLE8:
        return bits == 8;
    case RLE4:
        return bits == 4;
    case BIT_FIELDS:
        return bits == 16 || bits == 32;
    default:
        return false;
    }
}

/* Returns what is wrong, or NULL. */
static const char *read_header(bmp *file, const uint8_t *bytes, size_t size) {
    if (size < AT_HEADER + CORE_HEADER) {
        return "it ends in its header";
    }
    const size_t header = glim_le32(bytes + AT_HEADER);
    const size_t start = glim_le32(bytes + AT_PIXELS);
    if (header != CORE_HEADER && header < INFO_HEADER) {
        return "an unknown header";
    }
    if (start > size || start < AT_HEADER || header > start - AT_HEADER) {
        return "its pixels are not where it says";
    }
    if (header == CORE_HEADER) {
        file->width = glim_le16(bytes + AT_WIDTH);
        file->height = glim_le16(bytes + AT_WIDTH + 2);
        file->bits = glim_le16(bytes + AT_WIDTH + 6);
    } else {
        const uint32_t height = glim_le32(bytes + AT_HEIGHT);
        file->top_down = height > INT32_MAX;
        file->width = glim_le32(bytes + AT_WIDTH);
        file->height = file->top_down ? 0 - height : height;
        file->bits = glim_le16(bytes + AT_BITS);
        file->coding = glim_le32(bytes + AT_CODING);
    }
    if (file->coding == BIT_FIELDS) {
        const size_t mask_bytes = header >= V3_HEADER ? 16 : 12;
        if (start < AT_MASKS + mask_bytes) {
            return "its colour masks are missing";
        }
        memcpy(file->masks, bytes + AT_MASKS, mask_bytes);
    }
    read_palette(file, bytes + AT_HEADER + header, start - AT_HEADER - header,
                 header == CORE_HEADER ? 3 : 4);
    file->data = bytes + start;
    file->data_size = size - start;
    return is_known_coding(file) ? NULL : "an unknown compression or depth";
}

typedef struct pen {
    const bmp *file;
    uint8_t *rgba;
    size_t x, y;
} pen;

/* With `stride` 0, one byte of indices is repeated. What falls outside the picture is dropped. */
static void paint(pen *at, const uint8_t *indices, size_t stride, size_t count) {
    const bmp *file = at->file;
    for (size_t i = 0; i < count && at->x + i < file->width; i++) {
        const unsigned index = file->coding == RLE8
                                   ? indices[i * stride]
                                   : (unsigned)indices[i / 2 * stride] >> (i % 2 ? 0 : 4) & 15;
        const uint8_t *entry = file->palette[index];
        memcpy(at->rgba + (at->y * file->width + at->x + i) * 4,
               (uint8_t[]){entry[2], entry[1], entry[0], entry[3]}, 4);
    }
    at->x += count;
}

/* Pixels that the runs jump over stay transparent. Returns false if the data ends too soon. */
static bool expand_runs(const bmp *file, uint8_t *rgba) {
    pen at = {file, rgba, 0, 0};
    const uint8_t *next = file->data;
    const uint8_t *end = next + file->data_size;
    while (at.y < file->height && end - next >= 2) {
        const uint8_t count = *next++;
        const uint8_t code = *next++;
        if (count > 0) {
            paint(&at, &code, 0, count);
        } else if (code == END_OF_PICTURE) {
            return true;
        } else if (code == END_OF_ROW) {
            at.x = 0;
            at.y++;
        } else {
            const ptrdiff_t padded = (code * (ptrdiff_t)file->bits + 15) / 16 * 2;
            const ptrdiff_t needed = code == JUMP ? 2 : padded;
            if (end - next < needed) {
                return false;
            }
            if (code == JUMP) {
                at.x += next[0];
                at.y += next[1];
            } else {
                paint(&at, next, 1, code);
            }
            next += needed;
        }
    }
    return at.y >= file->height || (at.y == file->height - 1 && at.x >= file->width);
}

static bool decode_runs(const bmp *file, const glim_decoding *decoding) {
    if (!glim_decode_begin(decoding, (glim_contents){file->width, file->height, 1, 0})) {
        return false;
    }
    uint8_t *rgba = calloc((size_t)file->width * file->height, 4);
    if (!rgba) {
        return glim_decode_no_memory(decoding);
    }
    const glim_bitmap stored = glim_bitmap_of(rgba, file->width, file->height, 4);
    const glim_bitmap upright = file->top_down ? stored : glim_bitmap_mirrored_y(stored);
    const bool taken = expand_runs(file, rgba)
                           ? decoding->frame(decoding->user, &upright, 0)
                           : glim_decode_damaged(decoding, "BMP", "it ends early");
    free(rgba);
    return taken;
}

static bool decode_rows(const bmp *file, const glim_decoding *decoding) {
    const uint64_t row_bits = (uint64_t)file->width * file->bits;
    const uint64_t padding = (row_bits + 31) / 32 * 4 - (row_bits + 7) / 8;
    if (file->data_size + padding < (row_bits + 31) / 32 * 4 * file->height) {
        return glim_decode_damaged(decoding, "BMP", "it ends early");
    }
    const size_t palette_size = file->bits <= 8 ? sizeof file->palette : 0;
    const size_t start = AT_HEADER + V4_HEADER + palette_size;
    uint8_t *plain = calloc(1, start + file->data_size);
    if (!plain) {
        return glim_decode_no_memory(decoding);
    }
    plain[0] = 'B';
    plain[1] = 'M';
    glim_put_le32(plain + AT_PIXELS, (uint32_t)start);
    glim_put_le32(plain + AT_HEADER, V4_HEADER);
    glim_put_le32(plain + AT_WIDTH, file->width);
    glim_put_le32(plain + AT_HEIGHT, file->top_down ? 0 - file->height : file->height);
    glim_put_le32(plain + AT_PLANES, 1 | file->bits << 16);
    glim_put_le32(plain + AT_CODING, file->coding);
    memcpy(plain + AT_MASKS, file->masks, sizeof file->masks);
    memcpy(plain + start - palette_size, file->palette, palette_size);
    memcpy(plain + start, file->data, file->data_size);
    const bool decoded = glim_decode_still(plain, start + file->data_size, "BMP", file->width,
                                           file->height, GLIM_EXIF_UPRIGHT, decoding);
    free(plain);
    return decoded;
}

bool glim_decode_bmp(const uint8_t *bytes, size_t size, const glim_decoding *decoding) {
    bmp file = {0};
    const char *fault = read_header(&file, bytes, size);
    if (!glim_decode_admit(decoding, file.width, file.height)) {
        return false;
    }
    if (fault) {
        return glim_decode_damaged(decoding, "BMP", fault);
    }
    return file.coding == RLE8 || file.coding == RLE4 ? decode_runs(&file, decoding)
                                                      : decode_rows(&file, decoding);
}
