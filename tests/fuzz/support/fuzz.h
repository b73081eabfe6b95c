/* What a fuzz target defines, and what it may call. */
#ifndef GLIM_TESTS_FUZZ_H
#define GLIM_TESTS_FUZZ_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Optional: writes valid inputs for the fuzzer to start from, each to a fuzz_new_seed(). */
void fuzz_seeds(void);

/* The stream is closed by the next call, or when fuzz_seeds returns. */
FILE *fuzz_new_seed(void);

/* Ends the run with a report if something that must hold does not. */
static inline void fuzz_require(bool holds) {
    if (!holds) {
        abort();
    }
}

/* Decodes a picture file of any kind, and resamples each of its frames. */
void fuzz_picture(const uint8_t *data, size_t size);

#endif
