/* What every test uses: a time limit, seeded numbers, a scratch folder, and running commands. */
#ifndef GLIM_TESTS_TEST_H
#define GLIM_TESTS_TEST_H

#include <criterion/criterion.h>
#include <stddef.h>
#include <stdint.h>

/* Declares a suite. Each of its tests starts in an empty folder of its own, which is removed
 * afterwards, and fails if it hangs. */
#define SUITE(name) TestSuite(name, .init = test_enter, .fini = test_leave, .timeout = 600)

void test_enter(void);
void test_leave(void);

/* Has `clean_up` called when the test ends, the latest first. */
void test_defer(void (*clean_up)(void *thing), void *thing);

/* Seeded, so a property test meets the same cases on every run. */
uint32_t random_bits(uint64_t *seed);
uint32_t random_below(uint64_t *seed, uint32_t limit);
float random_unit(uint64_t *seed);

/* Returns zeroed memory. It, and all that the functions below return, lasts until the test ends. */
void *test_memory(size_t size);
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

void write_bytes(const char *path, const void *bytes, size_t size);
void write_text(const char *path, const char *text);

/* Returns a file's bytes with a NUL after them. `size` may be NULL. */
char *read_file(const char *path, size_t *size);

/* Returns the path of something in ../shared, or skips the test if it is not there. */
const char *shared_path(const char *relative);

typedef struct outcome {
    int status; /* The exit status, or 128 + the signal. */
    char *out, *err;
    size_t out_size;
} outcome;

/* Runs a shell command with no input, and with the built glim first on the PATH. */
outcome shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

#define assert_succeeds(result)                                                                    \
    do {                                                                                           \
        const outcome ended_ = (result);                                                           \
        cr_assert(ended_.status == 0, "exit status %d: %s", ended_.status, ended_.err);            \
    } while (0)

#define assert_contains(text, part)                                                                \
    do {                                                                                           \
        const char *text_ = (text);                                                                \
        const char *part_ = (part);                                                                \
        cr_assert(__builtin_strstr(text_, part_), "\"%s\" is not in: %s", part_, text_);           \
    } while (0)

#endif
