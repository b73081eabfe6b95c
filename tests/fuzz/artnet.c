/* The Art-Net parser, and the pictures that are made of its packets. */
#include "tests/fuzz/support/network.h"

void fuzz_seeds(void) {
    const message packets[] = {artnet((fields){1, .sequence = 1}), artnet_sync(),
                               artnet((fields){2, .universe = 2})};
    fuzz_seed_packets(packets, sizeof packets / sizeof packets[0]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_protocol("artnet://localhost?size=8", data, size);
}
