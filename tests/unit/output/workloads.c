#include <stdlib.h>
#include <string.h>

#include "tests/unit/output/rig.h"

SUITE(workloads);

/* One single-colour LED for each register, in register order. */
static glim_board *register_board(bool is_3741) {
    glim_board *board = board_with(is_3741 ? &glim_is31fl3741 : &glim_is31fl3733, 1, 351, MONO);
    glim_led *leds = (glim_led *)board->leds;
    for (int n = 0; is_3741 && n < 351; n++) {
        leds[n].w = n < 270 ? (glim_pin){n / 30 + 1, n % 30 + 1}
                            : (glim_pin){(n - 270) / 9 + 1, (n - 270) % 9 + 31};
    }
    set_gamma(board, (glim_curve)GLIM_CURVE_LINEAR);
    return is_3741 ? board : with_chip(board, board->chips[0], 192, MONO);
}

static void replay(const char *name, double optimal) {
    const outcome recording = shell("xz -dc '%s/%s'", shared_path("workloads"), name);
    assert_succeeds(recording);
    rig *bench = rig_start(register_board(name[0] == '3'), NULL);
    const size_t count = bench->board->led_count;
    const size_t frames = recording.out_size / count;
    uint64_t clocks = 0;
    size_t wrong = 0;
    for (size_t frame = 0; frame < frames; frame++) {
        const unsigned char *bytes = (unsigned char *)recording.out + frame * count;
        for (size_t i = 0; i < count; i++) {
            bench->planes[0][i] = bench->planes[1][i] = bench->planes[2][i] = (float)bytes[i] / 255;
        }
        clocks += rig_send(bench);
        rig_look(bench);
        for (size_t i = 0; i < count; i++) {
            const float error = bench->light[i].g * 255 - (float)bytes[i];
            wrong += error < -1e-3f || error > 1e-3f;
        }
    }
    cr_expect_eq(frames, 1250);
    cr_expect_eq(wrong, 0, "%s", name);
    const double mean = (double)clocks / (double)frames;
    cr_expect_leq(mean, 1.02 * optimal + 1, "%s: %.1f clocks, at best %.1f", name, mean, optimal);
    rig_stop(bench);
}

Test(workloads, every_recording_replays_exactly_and_near_its_optimal_cost) {
    char *table = read_file(shared_path("workloads/costs.tsv"), NULL);
    int count = 0;
    strtok(table, "\n");
    for (const char *name = NULL; (name = strtok(NULL, "\t")); count++) {
        strtok(NULL, "\t");
        replay(name, strtod(strtok(NULL, "\n"), NULL));
    }
    cr_assert_eq(count, 12);
}
