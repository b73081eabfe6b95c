#include "tests/support/test.h"

#include <ftw.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Criterion runs each test in a process of its own, so these belong to one test. */
static char folder[] = "/tmp/glim-test-XXXXXX";
static void **blocks;
static size_t block_count;

static void *keep(void *block) {
    if (block_count % 1024 == 0) {
        void **grown = realloc(blocks, (block_count + 1024) * sizeof *blocks);
        if (!grown) {
            abort();
        }
        blocks = grown;
    }
    if (!block) {
        abort();
    }
    return blocks[block_count++] = block;
}

typedef struct deferred {
    const struct deferred *earlier;
    void (*clean_up)(void *thing);
    void *thing;
} deferred;

static const deferred *latest;

void test_defer(void (*clean_up)(void *thing), void *thing) {
    deferred *added = test_memory(sizeof *added);
    *added = (deferred){latest, clean_up, thing};
    latest = added;
}

void test_enter(void) {
    if (!mkdtemp(folder) || chdir(folder) != 0) {
        abort();
    }
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

void test_leave(void) {
    for (; latest; latest = latest->earlier) {
        latest->clean_up(latest->thing);
    }
    nftw(folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    while (block_count > 0) {
        free(blocks[--block_count]);
    }
    free(blocks);
    blocks = NULL;
}

/* SplitMix64 */
uint32_t random_bits(uint64_t *seed) {
    uint64_t mixed = *seed += 0x9e3779b97f4a7c15u;
    mixed = (mixed ^ (mixed >> 30)) * 0xbf58476d1ce4e5b9u;
    mixed = (mixed ^ (mixed >> 27)) * 0x94d049bb133111ebu;
    return (uint32_t)((mixed ^ (mixed >> 31)) >> 32);
}

uint32_t random_below(uint64_t *seed, uint32_t limit) {
    return (uint32_t)((uint64_t)random_bits(seed) * limit >> 32);
}

float random_unit(uint64_t *seed) { return (float)(random_bits(seed) >> 8) / 16777216; }

void *test_memory(size_t size) { return keep(calloc(size ? size : 1, 1)); }

static char *text_from(const char *format, va_list arguments) {
    char *text = NULL;
    return keep(vasprintf(&text, format, arguments) < 0 ? NULL : text);
}

char *text_of(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = text_from(format, arguments);
    va_end(arguments);
    return text;
}

void write_bytes(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    cr_assert(file, "cannot write %s", path);
    const bool written = fwrite(bytes, 1, size, file) == size;
    cr_assert(fclose(file) == 0 && written, "cannot write %s", path);
}

void write_text(const char *path, const char *text) { write_bytes(path, text, strlen(text)); }

char *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    cr_assert(file, "cannot read %s", path);
    fseek(file, 0, SEEK_END);
    const size_t length = (size_t)ftell(file);
    rewind(file);
    char *bytes = test_memory(length + 1);
    const size_t got = fread(bytes, 1, length, file);
    fclose(file);
    if (size) {
        *size = got;
    }
    return bytes;
}

const char *shared_path(const char *relative) {
    const char *path = text_of("%s/../shared/%s", TEST_SOURCE_DIR, relative);
    if (access(path, R_OK) != 0) {
        /* Not a Criterion warning, which would fail the whole program. */
        fprintf(stderr, "skipped: ../shared/%s is not there\n", relative);
        cr_skip_test();
    }
    return path;
}

outcome shell(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *command = text_from(format, arguments);
    va_end(arguments);
    const char *out = text_of("%s/.out", folder);
    const char *err = text_of("%s/.err", folder);
    /* BXFI_MAP would make a Criterion program that the command starts act as a worker. */
    char *script = text_of("exec </dev/null >%s 2>%s; unset BXFI_MAP; PATH='%s':$PATH\n%s", out,
                           err, TEST_BUILD_DIR, command);
    pid_t child = 0;
    int status = 0;
    char *words[] = {"bash", "-o", "pipefail", "-c", script, NULL};
    cr_assert(posix_spawnp(&child, "bash", NULL, NULL, words, environ) == 0);
    cr_assert(waitpid(child, &status, 0) == child);
    outcome result = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status)};
    result.out = read_file(out, &result.out_size);
    result.err = read_file(err, NULL);
    return result;
}
