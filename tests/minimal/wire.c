/* The wire compiled with GLIM_MINIMAL keeps its promises. */
#include "tests/unit/wire/rig.h"

SUITE(minimal);

static void upset(rig *bench, uint64_t *seed) {
    switch (random_below(seed, 8)) {
    case 0:
        glim_emulator_fail(bench->emulator, random_below(seed, 9),
                           (glim_fault){GLIM_FAULT_CUT, random_below(seed, 9)});
        break;
    case 1:
        glim_wire_suspend(&bench->wire);
        rig_settle(bench);
        cr_assert(rig_is_dark(bench));
        glim_wire_resume(&bench->wire);
        break;
    case 2:
        rig_settle(bench);
        glim_emulated_brown_out(bench->chips[random_below(seed, 3)].model);
        rig_idle(bench, GLIM_DEFAULT_REFRESH_MS);
        break;
    default:
        break;
    }
}

Test(minimal, frames_arrive_within_any_budget_through_faults_resets_and_suspends) {
    uint64_t seed = 1;
    for (unsigned round = 0; round < 40; round++) {
        rig *bench =
            rig_new((rig_spec){{{&glim_is31fl3733}, {&glim_is31fl3736}, {&glim_is31fl3741}},
                               .dma = round % 4 == 0,
                               .max_write = round % 2 ? 2 + random_below(&seed, 40) : 0,
                               .budget_clocks = 48 + random_below(&seed, 400),
                               .refresh_ms = GLIM_DEFAULT_REFRESH_MS});
        for (unsigned frame = 0; frame < 30; frame++) {
            rig_scribble(&bench->chips[frame % 3], &seed, random_below(&seed, 101));
            glim_wire_commit(&bench->wire, GLIM_ORDER_CHEAPEST);
            for (unsigned calls = random_below(&seed, 10); calls; calls--) {
                rig_flush(bench);
            }
            upset(bench, &seed);
            rig_settle(bench);
            cr_assert(rig_is_right(bench), "round %u, frame %u", round, frame);
        }
        rig_free(bench);
    }
}
