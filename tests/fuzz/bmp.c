/* BMP headers, and both run-length codes. */
#include "tests/fuzz/support/fuzz.h"
#include "tests/support/pictures.h"

void fuzz_seeds(void) {
    const uint8_t runs[] = {3, 0x12, 0, 3, 1, 2, 3, 0, 0, 0, 0, 2, 1, 1, 2, 5, 0, 1};
    put_bmp(fuzz_new_seed(), 6, 3, 8, 1, runs, sizeof runs);
    put_bmp(fuzz_new_seed(), 6, -3, 4, 2, runs, sizeof runs);
    put_bmp(fuzz_new_seed(), 2, 2, 24, 0, runs, sizeof runs);
    put_bmp(fuzz_new_seed(), 2, 2, 16, 3, runs, sizeof runs);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_picture(data, size);
    return 0;
}
