/* The E1.31 parser, and the pictures that are made of its packets. */
#include "tests/fuzz/support/network.h"

void fuzz_seeds(void) {
    const message packets[] = {e131((fields){1, .universe = 1}),
                               e131((fields){2, .universe = 3, .sync = 9}), e131_sync(9),
                               e131((fields){.universe = 1, .sequence = 1, .flags = 0x40})};
    fuzz_seed_packets(packets, sizeof packets / sizeof packets[0]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_protocol("e131://localhost?size=8", data, size);
}
