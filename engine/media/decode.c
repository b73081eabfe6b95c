#include "engine/media/decoders.h"

#include <errno.h>
#include <stb_image.h>
#include <stdlib.h>
#include <string.h>

#include "engine/media/decode_limits.h"
#include "engine/media/exif.h"
#include "engine/media/format.h"

bool glim_decode_damaged(const glim_decoding *decoding, const char *format, const char *why) {
    return glim_fail_at(decoding->error, decoding->name, 0,
                        "this %s file is damaged, or of a kind that glim cannot read (%s); save it "
                        "again as a PNG or a GIF",
                        format, why);
}

bool glim_decode_no_memory(const glim_decoding *decoding) {
    return glim_fail_at(decoding->error, decoding->name, 0,
                        "there is not enough memory to decode it; shrink it first");
}

bool glim_decode_admit(const glim_decoding *decoding, uint32_t width, uint32_t height) {
    if (width <= GLIM_MAX_PICTURE_SIDE && height <= GLIM_MAX_PICTURE_SIDE &&
        (uint64_t)width * height <= GLIM_MAX_PICTURE_PIXELS) {
        return true;
    }
    return glim_fail_at(decoding->error, decoding->name, 0,
                        "%u x %u pixels is too large: the limit is %llu million pixels, and %d on "
                        "a side; shrink it first",
                        width, height, GLIM_MAX_PICTURE_PIXELS / 1000000, GLIM_MAX_PICTURE_SIDE);
}

bool glim_decode_begin(const glim_decoding *decoding, glim_contents contents) {
    if (contents.width == 0 || contents.height == 0) {
        return glim_fail_at(decoding->error, decoding->name, 0, "the picture has no pixels");
    }
    if (!glim_decode_admit(decoding, contents.width, contents.height)) {
        return false;
    }
    if (contents.frame_count > GLIM_MAX_CLIP_FRAMES) {
        return glim_fail_at(decoding->error, decoding->name, 0,
                            "it has more than the limit of %d frames; shorten it, or pipe it in "
                            "as raw video",
                            GLIM_MAX_CLIP_FRAMES);
    }
    if ((uint64_t)contents.width * contents.height * contents.frame_count > GLIM_MAX_CLIP_PIXELS) {
        return glim_fail_at(decoding->error, decoding->name, 0,
                            "%u frames of %u x %u pixels is too much: the limit is %llu million "
                            "pixels in all; shrink or shorten it",
                            contents.frame_count, contents.width, contents.height,
                            GLIM_MAX_CLIP_PIXELS / 1000000);
    }
    return decoding->begin(decoding->user, &contents);
}

/* These are what stb_image says of a file that was cut short. */
static const char *in_words(const char *reason) {
    const bool cut = !reason || !*reason || strcmp(reason, "outofdata") == 0 ||
                     strcmp(reason, "expected marker") == 0;
    return cut ? "it ends early" : reason;
}

bool glim_decode_still(const uint8_t *bytes, size_t size, const char *format, uint32_t width,
                       uint32_t height, unsigned orientation, const glim_decoding *decoding) {
    const bool sideways = glim_exif_is_sideways(orientation);
    const glim_contents contents = {sideways ? height : width, sideways ? width : height, 1, 0};
    if (!glim_decode_begin(decoding, contents)) {
        return false;
    }
    const unsigned channels = strcmp(format, "JPEG") == 0 ? 3 : 4;
    int across, down, in_file;
    uint8_t *pixels =
        stbi_load_from_memory(bytes, (int)size, &across, &down, &in_file, (int)channels);
    if (!pixels) {

        return glim_decode_damaged(decoding, format, in_words(stbi_failure_reason()));
    }
    const glim_bitmap upright = glim_exif_upright(
        glim_bitmap_of(pixels, (uint32_t)across, (uint32_t)down, channels), orientation);
    const bool taken = upright.width == contents.width && upright.height == contents.height
                           ? decoding->frame(decoding->user, &upright, 0)
                           : glim_decode_damaged(decoding, format, "it states two sizes");
    stbi_image_free(pixels);
    return taken;
}

bool glim_decode_jpeg(const uint8_t *bytes, size_t size, const glim_decoding *decoding) {
    int width, height, channels;
    if (!stbi_info_from_memory(bytes, (int)size, &width, &height, &channels)) {
        return glim_decode_damaged(decoding, "JPEG", "no baseline or progressive 8-bit picture");
    }
    return glim_decode_still(bytes, size, "JPEG", (uint32_t)width, (uint32_t)height,
                             glim_exif_jpeg_orientation(bytes, size), decoding);
}

static bool cannot_read(const glim_decoding *decoding) {
    return glim_fail_at(decoding->error, decoding->name, 0, "cannot read it: %s", strerror(errno));
}

static bool decode_whole(FILE *stream, glim_format_kind kind, const glim_decoding *decoding) {
    const off_t length = fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : -1;
    if (length <= 0 || fseeko(stream, 0, SEEK_SET) != 0) {
        return cannot_read(decoding);
    }
    if (length > (off_t)GLIM_MAX_PICTURE_MB << 20) {
        return glim_fail_at(decoding->error, decoding->name, 0,
                            "the file is larger than the limit of %d MB; shrink it first",
                            GLIM_MAX_PICTURE_MB);
    }
    uint8_t *bytes = malloc((size_t)length);
    if (!bytes) {
        return glim_decode_no_memory(decoding);
    }
    const size_t size = fread(bytes, 1, (size_t)length, stream);
    const bool decoded = ferror(stream)            ? cannot_read(decoding)
                         : kind == GLIM_FORMAT_PNG ? glim_decode_png(bytes, size, decoding)
                         : kind == GLIM_FORMAT_BMP ? glim_decode_bmp(bytes, size, decoding)
                                                   : glim_decode_jpeg(bytes, size, decoding);
    free(bytes);
    return decoded;
}

bool glim_decode(FILE *stream, const glim_decoding *decoding) {
    uint8_t head[GLIM_FORMAT_HEAD];
    const size_t size = fread(head, 1, sizeof head, stream);
    if (ferror(stream)) {
        return cannot_read(decoding);
    }
    if (size == 0) {
        return glim_fail_at(decoding->error, decoding->name, 0, "the file is empty");
    }
    const glim_format *format = glim_format_of(head, size);
    if (!glim_format_readable(format)) {
        return glim_format_refuse(format, decoding->name, decoding->error);
    }
    return format->kind == GLIM_FORMAT_GIF ? glim_decode_gif(stream, decoding)
                                           : decode_whole(stream, format->kind, decoding);
}
