#include <limits.h>

#include "tests/fuzz/support/fuzz.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);

static const char *folder;
static FILE *open_seed;
static int seed_count;

__attribute__((weak)) void fuzz_seeds(void) {}

static void close_seed(void) { fuzz_require(!open_seed || fclose(open_seed) == 0); }

FILE *fuzz_new_seed(void) {
    close_seed();
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/seed-%d", folder, seed_count++);
    open_seed = fopen(path, "wb");
    fuzz_require(open_seed);
    return open_seed;
}

/* libFuzzer calls this before it reads its corpus. */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    folder = getenv("FUZZ_SEED_FOLDER");
    if (folder) {
        fuzz_seeds();
        close_seed();
    }
    return 0;
}
