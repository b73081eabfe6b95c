#include "engine/media/exif.h"

#include <string.h>

#include "engine/media/bytes.h"

enum { TIFF_HEADER_SIZE = 8, ENTRY_SIZE = 12, TAG_ORIENTATION = 0x0112, TYPE_LONG = 4 };
enum { MARKER = 0xff, MARKER_APP1 = 0xe1, MARKER_START_OF_SCAN = 0xda };

unsigned glim_exif_orientation(const uint8_t *tiff, size_t size) {
    if (size < TIFF_HEADER_SIZE ||
        (memcmp(tiff, "II*\0", 4) != 0 && memcmp(tiff, "MM\0*", 4) != 0)) {
        return GLIM_EXIF_UPRIGHT;
    }
    uint32_t (*const read16)(const uint8_t *) = tiff[0] == 'I' ? glim_le16 : glim_be16;
    uint32_t (*const read32)(const uint8_t *) = tiff[0] == 'I' ? glim_le32 : glim_be32;
    const size_t directory = read32(tiff + 4);
    if (directory > size - 2) {
        return GLIM_EXIF_UPRIGHT;
    }
    size_t at = directory + 2;
    for (uint32_t left = read16(tiff + directory); left > 0 && size - at >= ENTRY_SIZE; left--) {
        const uint8_t *entry = tiff + at; /* tag, type, count, value */
        if (read16(entry) == TAG_ORIENTATION) {
            const uint32_t value = (read16(entry + 2) == TYPE_LONG ? read32 : read16)(entry + 8);
            return value >= 1 && value <= 8 ? value : GLIM_EXIF_UPRIGHT;
        }
        at += ENTRY_SIZE;
    }
    return GLIM_EXIF_UPRIGHT;
}

unsigned glim_exif_jpeg_orientation(const uint8_t *jpeg, size_t size) {
    static const char label[] = "Exif\0"; /* Six bytes, with the terminator. */
    size_t at = 2;
    while (at + 4 <= size && jpeg[at] == MARKER && jpeg[at + 1] != MARKER_START_OF_SCAN) {
        if (jpeg[at + 1] == MARKER) { /* Padding. */
            at++;
            continue;
        }
        const size_t length = glim_be16(jpeg + at + 2); /* Its own two bytes included. */
        if (length > size - at - 2) {
            break;
        }
        if (jpeg[at + 1] == MARKER_APP1 && length >= 2 + sizeof label &&
            memcmp(jpeg + at + 4, label, sizeof label) == 0) {
            return glim_exif_orientation(jpeg + at + 4 + sizeof label, length - 2 - sizeof label);
        }
        at += 2 + length;
    }
    return GLIM_EXIF_UPRIGHT;
}

glim_bitmap glim_exif_upright(glim_bitmap stored, unsigned orientation) {
    /* 5 to 8 are 1 to 4 of the transposed picture: as it is, mirrored, both ways, upside down. */
    glim_bitmap view = glim_exif_is_sideways(orientation) ? glim_bitmap_transposed(stored) : stored;
    const unsigned mirrors = (orientation - 1) % 4;
    if (mirrors == 1 || mirrors == 2) {
        view = glim_bitmap_mirrored_x(view);
    }
    return mirrors >= 2 ? glim_bitmap_mirrored_y(view) : view;
}
