/* Bus clocks for each frame, beside a model of QMK's flush; and the time to diff a wall of chips.
 */
#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backends/chips/facts.h"
#include "backends/emulator/emulator.h"
#include "glim/wire.h"
#include "tests/bench/support/timing.h"

enum { FRAMES = 1250, FRAME_MS = 16, MAX_BYTES = 2 * GLIM_IS31FL3733_SLOTS, WALL_CHIPS = 64 };

typedef struct keyboard {
    const char *name;
    const glim_chip_type *type;
    unsigned chips, slots;
    unsigned qmk_clocks; /* What QMK sends to a chip that it has marked as changed. */
} keyboard;

/* QMK selects each page, and writes it in pieces of 16 registers on a 3733, and of 30 and 19 on a
 * 3741. */
static const keyboard keyboards[] = {
    {"2x3733", &glim_is31fl3733, 2, 192, 58 + 12 * (20 + 9 * 16)},
    {"3741", &glim_is31fl3741, 1, 351, 2 * 58 + 6 * (20 + 9 * 30) + 9 * (20 + 9 * 19)}};

typedef struct cost {
    double mean_clocks;
    uint64_t longest_call_clocks;
} cost;

static uint64_t settle(glim_wire *wire, glim_emulator *emulator, unsigned budget_clocks) {
    uint64_t longest = 0;
    for (glim_status status = GLIM_PENDING; status == GLIM_PENDING;) {
        const uint64_t before = glim_emulator_count(emulator)->clocks;
        status = glim_wire_flush(wire, (uint32_t)(glim_emulator_now_ns(emulator) / 1000000),
                                 budget_clocks);
        const uint64_t clocks = glim_emulator_count(emulator)->clocks - before;
        longest = clocks > longest ? clocks : longest;
        glim_emulator_advance(emulator, 100000);
    }
    return longest;
}

static cost replay(const keyboard *board, const uint8_t *frames, unsigned budget_clocks,
                   uint32_t refresh_ms) {
    glim_emulator *emulator = glim_emulator_new(NULL);
    const glim_bus bus = glim_emulator_bus(emulator);
    glim_chip chips[2];
    glim_driver drivers[2];
    uint8_t registers[2][2 * MAX_BYTES];
    for (unsigned i = 0; i < board->chips; i++) {
        chips[i] = (glim_chip){board->type, glim_chip_facts_of(board->type)->first_address + i};
        const glim_model model =
            board->type == &glim_is31fl3733 ? GLIM_MODEL_3733 : GLIM_MODEL_3741;
        glim_emulator_add(emulator, &(glim_emulated_spec){model, chips[i].address});
        glim_driver_init(&drivers[i], &chips[i], registers[i], 255);
    }
    glim_wire wire;
    glim_wire_init(&wire, &bus, drivers, board->chips, refresh_ms);
    settle(&wire, emulator, budget_clocks);
    cost result = {0};
    glim_emulator_count(emulator)->clocks = 0;
    const uint64_t start_ns = glim_emulator_now_ns(emulator);
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        glim_emulator_advance_to(emulator, start_ns + frame * FRAME_MS * 1000000);
        for (unsigned i = 0; i < board->chips; i++, frames += board->slots) {
            memcpy(drivers[i].pwm, frames, board->slots);
        }
        glim_wire_commit(&wire, GLIM_ORDER_CHEAPEST);
        const uint64_t longest = settle(&wire, emulator, budget_clocks);
        result.longest_call_clocks =
            longest > result.longest_call_clocks ? longest : result.longest_call_clocks;
    }
    result.mean_clocks = (double)glim_emulator_count(emulator)->clocks / FRAMES;
    glim_emulator_free(emulator);
    return result;
}

/* This flatters QMK, which also resends a chip when a value changes and changes back in a frame. */
static double qmk_clocks(const keyboard *board, const uint8_t *frames) {
    const size_t size = (size_t)board->chips * board->slots;
    double clocks = (double)board->chips * board->qmk_clocks;
    for (size_t at = size; at < FRAMES * size; at += board->slots) {
        clocks += memcmp(frames + at, frames + at - size, board->slots) ? board->qmk_clocks : 0;
    }
    return clocks / FRAMES;
}

static void report(const char *name, const keyboard *board, const uint8_t *frames) {
    const cost least = replay(board, frames, GLIM_ANY_BUDGET, 0);
    const cost usual = replay(board, frames, GLIM_DEFAULT_BUDGET_CLOCKS, GLIM_DEFAULT_REFRESH_MS);
    const double qmk = qmk_clocks(board, frames);
    printf("%-7s %-22.*s %9.1f %9.1f %6.0f %% %11.1f %9.2f ms\n", board->name,
           (int)strcspn(name, "."), name, qmk, least.mean_clocks, 100 * least.mean_clocks / qmk,
           usual.mean_clocks, (double)usual.longest_call_clocks / 400);
}

/* Generated workloads give the level of one channel of one of 87 keys, in rows of 16. */

static double wave(double turns) { return 0.5 - 0.5 * cos(2 * M_PI * turns); }

static double blinking_lock(unsigned frame, unsigned key, unsigned channel) {
    return key == 40 && frame / 120 % 2 ? 1 : channel * 0.3;
}

static double breathing(unsigned frame, unsigned key, unsigned channel) {
    (void)key;
    return channel ? 0 : wave(frame / 250.0);
}

static double rainbow(unsigned frame, unsigned key, unsigned channel) {
    return fmin(fmax(3 * wave(frame / 250.0 + key % 16 / 16.0 + channel / 3.0) - 1, 0), 1);
}

/* Eight presses a second, each fading for half a second. */
static double typing(unsigned frame, unsigned key, unsigned channel) {
    for (unsigned age = 0; age < 32 && age <= frame; age++) {
        if ((frame - age) % 8 == 0 && (frame - age) * 37 % 87 == key) {
            return channel == 1 ? 0 : 1 - age / 32.0;
        }
    }
    return 0;
}

static void report_generated(const keyboard *board, uint8_t *frames) {
    static const struct {
        const char *name;
        double (*level)(unsigned frame, unsigned key, unsigned channel);
    } workloads[] = {{"blinking lock light", blinking_lock},
                     {"breathing", breathing},
                     {"rainbow", rainbow},
                     {"typing", typing}};
    const size_t size = (size_t)board->chips * board->slots;
    for (size_t i = 0; i < sizeof workloads / sizeof *workloads; i++) {
        memset(frames, 0, FRAMES * size);
        for (unsigned frame = 0; frame < FRAMES; frame++) {
            for (unsigned dot = 0; dot < 87 * 3; dot++) {
                const unsigned key = dot / 3;
                /* A key's colours are on three SW lines of a 3733, and three CS lines of a 3741. */
                const unsigned slot =
                    board->chips == 1 ? dot : key / 16 * 48 + dot % 3 * 16 + key % 16;
                frames[frame * size + slot] =
                    (uint8_t)(255 * workloads[i].level(frame, key, dot % 3));
            }
        }
        report(workloads[i].name, board, frames);
    }
}

static void report_recorded(const keyboard *board, uint8_t *frames) {
    char pattern[512];
    snprintf(pattern, sizeof pattern, "%s/../shared/workloads/%s-*.gray.xz", TEST_SOURCE_DIR,
             board->name);
    glob_t found;
    if (glob(pattern, 0, NULL, &found) != 0) {
        printf("%-7s (the recordings are not here)\n", board->name);
        return;
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        setenv("RECORDING", found.gl_pathv[i], 1);
        FILE *bytes =
            popen("xz -dc -- \"$RECORDING\"", "r"); // NOLINT(cert-env33-c): it is constant.
        if (!bytes || fread(frames, (size_t)board->chips * board->slots, FRAMES, bytes) != FRAMES) {
            fprintf(stderr, "%s: xz did not give %d frames\n", found.gl_pathv[i], FRAMES);
            exit(EXIT_FAILURE);
        }
        pclose(bytes);
        report(strrchr(found.gl_pathv[i], '-') + 1, board, frames);
    }
    globfree(&found);
}

typedef struct wall {
    glim_bus bus;
    glim_wire wire;
    glim_driver drivers[WALL_CHIPS];
    glim_controls controls[WALL_CHIPS];
    uint8_t registers[WALL_CHIPS][2 * GLIM_IS31FL3741_SLOTS];
    uint8_t scaling[WALL_CHIPS][2 * GLIM_IS31FL3741_SLOTS];
    unsigned stride; /* Between the registers that change; 0 for none. */
    uint32_t now_ms;
} wall;

static glim_status accept_all(void *user, const glim_transfer *transfer) {
    (void)user;
    return transfer->in ? GLIM_ERROR_UNSUPPORTED : GLIM_OK;
}

static void flush_wall(void *user) {
    wall *on = user;
    for (unsigned chip = 0; on->stride && chip < WALL_CHIPS; chip++) {
        for (unsigned slot = 0; slot < GLIM_IS31FL3741_SLOTS; slot += on->stride) {
            on->registers[chip][slot]++;
        }
    }
    glim_wire_commit(&on->wire, GLIM_ORDER_CHEAPEST);
    while (glim_wire_flush(&on->wire, on->now_ms++, GLIM_ANY_BUDGET) != GLIM_OK) {
    }
}

static void report_wall(void) {
    static const glim_chip chip = {&glim_is31fl3741, 0x30};
    static wall walls[] = {
        {.stride = 0}, {.stride = 50}, {.stride = 1}, {{.max_write = 33}, .stride = 1}};
    const char *const names[] = {"unchanged", "2 % changed", "all changed",
                                 "all, in 33-byte writes"};
    bench_job jobs[4];
    for (size_t i = 0; i < 4; i++) {
        wall *on = &walls[i];
        on->bus.transfer = accept_all;
        for (unsigned n = 0; n < WALL_CHIPS; n++) {
            glim_driver_init(&on->drivers[n], &chip, on->registers[n], 255);
            glim_driver_add_controls(&on->drivers[n], &on->controls[n], on->scaling[n]);
        }
        glim_wire_init(&on->wire, &on->bus, on->drivers, WALL_CHIPS, 0);
        flush_wall(on);
        jobs[i] = (bench_job){flush_wall, on};
    }
    bench_race(jobs, 4);
    printf("\nCPU time to diff and plan a frame of %d 3741s\n", WALL_CHIPS);
    for (size_t i = 0; i < 4; i++) {
        printf("%-30s %9.1f us\n", names[i], jobs[i].best_ns / 1000);
    }
}

int main(void) {
    static uint8_t frames[FRAMES * MAX_BYTES];
    printf("Bus clocks for each frame. The last two columns have the default budget and refresh.\n"
           "%-30s %9s %9s %8s %11s %12s\n",
           "", "QMK model", "glim", "of QMK", "by default", "longest call");
    for (size_t i = 0; i < 2; i++) {
        report_generated(&keyboards[i], frames);
    }
    printf("Recordings of QMK's effects\n");
    for (size_t i = 0; i < 2; i++) {
        report_recorded(&keyboards[i], frames);
    }
    report_wall();
    return 0;
}
