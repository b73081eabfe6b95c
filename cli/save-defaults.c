/* glim save-defaults: the one place from which a 3801's non-volatile memory is written. */
#include <stdio.h>

#include "cli/rig.h"

/* How long the chip takes is not published; flash commonly needs some tens of milliseconds. */
enum { STORING_MS = 200 };

static bool is_chosen(const glim_board *board, long long only, size_t chip) {
    return board->chips[chip].type == &glim_is31fl3801 && (!only || (size_t)only == chip + 1);
}

static int check(const glim_rig *rig, void *user) {
    long long *only = user;
    if (!glim_flag_integer(rig->arguments, "chip", 1, (long long)rig->board->chip_count, only)) {
        return GLIM_EXIT_USAGE;
    }
    for (size_t i = 0; i < rig->board->chip_count; i++) {
        if (is_chosen(rig->board, *only, i)) {
            return GLIM_EXIT_OK;
        }
    }
    return glim_wrong_call(rig->arguments, "only an is31fl3801 can save defaults, and %s",
                           *only ? "that chip is not one" : "this board has none");
}

static int save(glim_rig *rig, void *user) {
    const long long *only = user;
    for (size_t i = 0; i < rig->board->chip_count; i++) {
        if (!is_chosen(rig->board, *only, i)) {
            continue;
        }
        if (glim_wire_save_defaults(glim_output_wire(rig->output, i),
                                    glim_output_driver(rig->output, i)) != GLIM_OK) {
            return glim_rig_lost(rig, i);
        }
        glim_hardware_bus_sleep(rig->hardware, rig->board->chips[i].bus, STORING_MS);
        printf("Chip %zu at 0x%02x now powers up dark, with this board's settings.\n", i + 1,
               rig->board->chips[i].address);
    }
    return GLIM_EXIT_OK;
}

static int run(const glim_arguments *arguments) {
    long long only = 0;
    return glim_rig_run(arguments, &(glim_rig_job){true, check, save, &only});
}

static const glim_flag flags[] = {
    {"chip", "N", "Only the board's Nth chip, and not every 3801"},
    {0},
};

const glim_command glim_command_save_defaults = {
    .name = "save-defaults",
    .summary = "Store a board's settings in its 3801s",
    .description = "Sets each is31fl3801 up as the board says, with its LEDs dark, and stores that "
                   "as its power-on defaults. The datasheet does not say how often this memory can "
                   "be written, and gives no way back to the factory's values, so do it rarely. No "
                   "other command does it, and none needs it.",
    .examples = "glim save-defaults --board my-panel.lua --bus 1",
    .groups = {{"Board", glim_rig_flags},
               {"Chips", flags},
               {"Hardware", glim_bus_flags},
               {"Bus", glim_transfer_flags}},
    .run = run,
};
