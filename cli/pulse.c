#include "cli/pulse.h"

#include <math.h>

static void count_second(glim_pulse *pulse, const glim_player *player, double seconds) {
    pulse->fps = (double)(player->frames_sent - pulse->frames) / seconds;
    pulse->frames = player->frames_sent;
    pulse->bus_load = -1;
    for (size_t bus = 0; player->output && bus < glim_hardware_bus_count(player->hardware); bus++) {
        const uint64_t clocks = glim_hardware_clocks(player->hardware, bus);
        const double busy =
            (double)(clocks - pulse->clocks[bus]) / glim_hardware_speed_hz(player->hardware, bus);
        pulse->bus_load = fmax(pulse->bus_load, fmin(1, busy / seconds));
        pulse->clocks[bus] = clocks;
    }
}

void glim_pulse_take(glim_pulse *pulse, const glim_player *player, double now) {
    if (pulse->since == 0) {
        *pulse = (glim_pulse){-1, -1, -1, now};
    }
    if (player->output) {
        glim_emulated_board *emulated = glim_hardware_emulated(player->hardware);
        pulse->current_ma =
            emulated ? glim_emulated_board_ma(emulated) : (double)glim_output_ma(player->output);
    }
    if (now - pulse->since >= 1) {
        count_second(pulse, player, now - pulse->since);
        pulse->since = now;
    }
}
