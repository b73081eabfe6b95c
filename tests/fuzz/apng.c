/* The PNG chunk walker, and the compositing of an APNG. */
#include "tests/fuzz/support/fuzz.h"
#include "tests/support/pictures.h"

void fuzz_seeds(void) {
    const patch frames[] = {{"rgb.", 6, 4, .delay_cs = 5},
                            {"y.", 3, 2, 2, 1, .disposal = 2, .blends = true},
                            {"b", 2, 2, 4, 2, .disposal = 1}};
    put_apng(fuzz_new_seed(), 2, frames, 3);
    put_png(fuzz_new_seed(), 3, 2, "rgbwk.", 6);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_picture(data, size);
    return 0;
}
