/* The OPC parser, and the pictures that are made of its packets. */
#include "tests/fuzz/support/network.h"

void fuzz_seeds(void) {
    const message packets[] = {opc((fields){1}), opc((fields){2, .universe = 1, .flags = 255})};
    fuzz_seed_packets(packets, sizeof packets / sizeof packets[0]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_protocol("opc://localhost?format=gray8", data, size);
}
