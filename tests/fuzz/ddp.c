/* The DDP parser, and the pictures that are made of its packets. */
#include "tests/fuzz/support/network.h"

void fuzz_seeds(void) {
    const message packets[] = {ddp((fields){1, .sequence = 1}),
                               ddp((fields){2, .offset = 19, .sequence = 2, .flags = 0x11})};
    fuzz_seed_packets(packets, sizeof packets / sizeof packets[0]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_protocol("ddp://localhost", data, size);
}
