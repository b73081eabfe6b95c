/* Thousands of generated shaders give the same picture compiled as in Lua, and in scalar code as
 * in vector code. */
#include "tests/unit/shader/generator.h"
#include "tests/unit/shader/player.h"

#include <stdlib.h>
#include <string.h>

SUITE(differential);

enum { LEDS = 100, MOST_ON_EDGES = 4 };

typedef struct tally {
    long compiled, in_doubles, compared, on_edges;
} tally;

static void set_inputs(player *playing, float gain, float wild) {
    glim_compositor_set_number(playing->compositor, "gain", gain);
    glim_compositor_set_number(playing->compositor, "wild", wild);
    glim_compositor_set_number(playing->compositor, "flag", gain > 0 ? 1.0f : 0.0f);
}

/* An LED is right at a discontinuity if Lua's own colour jumps when it is moved by a hair, or
 * when the results of functions are changed by as much as floats may have them wrong. */
static int count_off_edges(player *slow, double time, const bool apart[LEDS]) {
    static const float hair = 2e-5f;
    float planes[3][LEDS];
    const glim_frame here = {LEDS, memcpy(planes[0], slow->frame->r, sizeof *planes),
                             memcpy(planes[1], slow->frame->g, sizeof *planes),
                             memcpy(planes[2], slow->frame->b, sizeof *planes)};
    bool jumps[LEDS] = {0};
    for (int way = 10; way >= 0; way--) { /* Ends with no offset. */
        const bool moves = way < 9;
        const float step = moves ? hair : 0;
        glim_compositor_set_number(slow->compositor, "nudge",
                                   moves      ? 0
                                   : way == 9 ? 1e-6f
                                              : -1e-6f);
        glim_compositor_set_number(slow->compositor, "dx", step * (float)((way % 3 + 1) % 3 - 1));
        glim_compositor_set_number(slow->compositor, "dy", step * (float)((way / 3 + 1) % 3 - 1));
        draw_at(slow, time);
        for (size_t led = 0; led < LEDS; led++) {
            jumps[led] |= steps_apart(&here, slow->frame, led) > 0.5f;
        }
    }
    int count = 0;
    for (size_t led = 0; led < LEDS; led++) {
        count += apart[led] && !jumps[led];
    }
    return count;
}

/* The players are the compiled shader, the one in Lua, and the one in scalar code. */
static void compare_frame(const char *chunk, player all[3], double time, tally *total) {
    bool apart[LEDS];
    int count = 0;
    for (size_t led = 0; led < LEDS; led++) {
        apart[led] = steps_apart(all[0].frame, all[1].frame, led) > 1;
        count += apart[led];
        if (report_of(&all[0])->program && steps_apart(all[0].frame, all[2].frame, led) > 0) {
            cr_assert_fail("scalar code changes LED %zu at %g s in\n%s", led, time, chunk);
        }
    }
    total->compared += LEDS;
    total->on_edges += count;
    /* A hash is discontinuous everywhere, so only a few LEDs are excused in any case. */
    if (count > MOST_ON_EDGES || (count > 0 && count_off_edges(&all[1], time, apart) > 0)) {
        cr_expect_fail("%d LEDs differ at %.3f s in\n%s", count, time, strstr(chunk, "function f"));
    }
}

static void compare_shader(const char *chunk, const glim_loaded_board *board, uint64_t *seed,
                           tally *total) {
    static const double starts[] = {0, 3, 100, 5000, 400 * DAY};
    player all[3] = {play(compiled_show(chunk), board), play(show_in_lua(chunk), board)};
    const int players = report_of(&all[0])->program ? 3 : 2;
    if (players == 3) {
        all[2] = play_as_firmware(&all[0], board);
        total->compiled++;
    }
    total->in_doubles += report_of(&all[0])->program && report_of(&all[0])->remark;
    for (size_t n = 0; n < sizeof starts / sizeof *starts; n++) {
        const double time = starts[n] + random_unit(seed);
        const float gain = random_unit(seed) * 4 - 2;
        const float wild = random_unit(seed) * 50;
        bool drawn[3];
        for (int i = 0; i < players; i++) {
            if (n % 2) {
                set_inputs(&all[i], gain, wild);
            }
            drawn[i] = draw_at(&all[i], time);
        }
        if (drawn[0] != drawn[1]) {
            cr_assert_fail("only one fails: %s%s in\n%s", all[0].error.text, all[1].error.text,
                           chunk);
        }
        compare_frame(chunk, all, time, total);
    }
    for (int i = 0; i < players; i++) {
        stop(&all[i]);
    }
}

/* GLIM_SHADER_SEED chooses other shaders. */
Test(differential, compiled_and_plain_lua_are_within_one_step) {
    enum { SHADERS = 2000 };
    const char *chosen = getenv("GLIM_SHADER_SEED");
    uint64_t seed = chosen ? strtoull(chosen, NULL, 10) : 1;
    glim_loaded_board *board = scattered_board(LEDS);
    tally total = {0};
    for (int i = 0; i < SHADERS; i++) {
        compare_shader(generate_shader(&seed), board, &seed, &total);
    }
    cr_log_info("%ld compiled, %ld of them with doubles; %ld of %ld LEDs were on an edge",
                total.compiled, total.in_doubles, total.on_edges, total.compared);
    cr_expect_gt(total.compiled, SHADERS * 3 / 4);
    cr_expect_gt(total.compiled - total.in_doubles, SHADERS / 2);
    cr_expect_lt(total.on_edges, total.compared / 10000);
    glim_board_free(board);
}
