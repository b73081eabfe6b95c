/* What the targets of the pixel protocols share. An input is a series of packets, each after a byte
 * that gives its length and one that gives the hundredths of a second before it comes. */
#ifndef GLIM_FUZZ_NETWORK_H
#define GLIM_FUZZ_NETWORK_H

#include "tests/fuzz/support/fuzz.h"
#include "tests/support/packets.h"

void fuzz_seed_packets(const message *packets, size_t count);

/* Gives the whole input to the parser, and then its packets to an assembler. */
int fuzz_protocol(const char *url, const uint8_t *data, size_t size);

#endif
