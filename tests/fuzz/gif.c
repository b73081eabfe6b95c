/* The GIF block walker, the compositing, and the decoder for wide codes. */
#include "tests/fuzz/support/fuzz.h"
#include "tests/support/pictures.h"

void fuzz_seeds(void) {
    const patch disposals[] = {{"rgb.", 9, 7, .delay_cs = 5},
                               {"yw", 4, 3, 2, 1, .disposal = 2},
                               {"b.k", 8, 9, 5, 5, .disposal = 3, .interlaced = true},
                               {"m", 2, 2, .bare = true}};
    put_gif(fuzz_new_seed(), 9, 7, 0, disposals, 4);
    put_gif(fuzz_new_seed(), 9, 7, NO_LOOP, &(patch){"rrrgb", 9, 7, .code_size = 9}, 1);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_picture(data, size);
    return 0;
}
