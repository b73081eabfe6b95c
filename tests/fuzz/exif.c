/* The search for a JPEG's orientation. */
#include "engine/media/exif.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/support/pictures.h"

void fuzz_seeds(void) {
    put_jpeg(fuzz_new_seed(), 1, 1, "r", 6, true);
    put_jpeg(fuzz_new_seed(), 1, 1, "r", 3, false);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const unsigned in_jpeg = glim_exif_jpeg_orientation(data, size);
    fuzz_require(in_jpeg >= 1 && in_jpeg <= 8);
    /* A seed's TIFF block starts here. Read alone, it ends where the sanitizer is watching. */
    const size_t start = size < 12 ? size : 12;
    const unsigned alone = glim_exif_orientation(data + start, size - start);
    fuzz_require(alone >= 1 && alone <= 8);
    return 0;
}
