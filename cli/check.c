/* Runs a source on emulated chips, and reports what it costs and where each layer runs. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/describe.h"
#include "cli/rehearsal.h"
#include "engine/host/offload.h"
#include "engine/lua/layer_shader.h"

#define DEFAULT_SECONDS 10

typedef struct bus_use {
    uint64_t after_first, so_far, peak; /* Clocks. Set-up and the first frame are left out. */
} bus_use;

typedef struct findings {
    bus_use buses[GLIM_MAX_BUSES];
    double peak_ma, total_ma;
    float lowest_limiting;
    glim_fade_report fades[GLIM_MAX_FADES]; /* Without a layer for one that never showed. */
    double look_at;                         /* When the fades are next asked about. */
} findings;

/* A fade counts as offloaded if it ever was. */
static void look_at_fades(findings *found, const glim_player *player) {
    const bool due = player->frame->time >= found->look_at;
    found->look_at = due ? player->frame->time + 0.25 : found->look_at;
    for (size_t i = 0; i < glim_fade_count(player->frame); i++) {
        glim_fade_report report;
        if (!found->fades[i].offloaded && (due || !found->fades[i].layer) &&
            glim_fade_explain(player->output, player->frame, i, &report)) {
            found->fades[i] = report;
        }
    }
}

static void measure(void *user, glim_player *player) {
    findings *found = user;
    look_at_fades(found, player);
    if (!player->output) {
        return;
    }
    for (size_t i = 0; i < glim_hardware_bus_count(player->hardware); i++) {
        bus_use *bus = &found->buses[i];
        const uint64_t clocks = glim_hardware_clocks(player->hardware, i);
        if (player->frames_sent == 1) {
            bus->after_first = clocks;
        } else if (clocks - bus->so_far > bus->peak) {
            bus->peak = clocks - bus->so_far;
        }
        bus->so_far = clocks;
    }
    const double ma = glim_emulated_board_ma(glim_hardware_emulated(player->hardware));
    found->peak_ma = fmax(found->peak_ma, ma);
    found->total_ma += ma;
    found->lowest_limiting = fminf(found->lowest_limiting, glim_output_limiting(player->output));
}

static void print_bus(const glim_player *player, const glim_rehearsal *rehearsal, size_t index) {
    const bus_use *bus = &((const findings *)rehearsal->user)->buses[index];
    const double hz = glim_hardware_speed_hz(player->hardware, index);
    const double mean =
        (double)(bus->so_far - bus->after_first) / fmax(1, (double)rehearsal->frames - 1);
    char name[40] = "bus load";
    if (glim_hardware_bus_count(player->hardware) > 1) {
        snprintf(name, sizeof name, "load of bus %zu", index + 1);
    }
    glim_print_entry(name, "%.1f %% of %g kHz: %.0f clocks a frame, and %llu (%.1f ms) at most",
                     100 * mean * player->playback.fps / hz, hz / 1e3, mean,
                     (unsigned long long)bus->peak, (double)bus->peak / hz * 1e3);
}

static void print_costs(const glim_player *player, const glim_rehearsal *rehearsal) {
    const findings *found = rehearsal->user;
    const glim_loaded_board *board = player->venue.board;
    glim_print_entry("board", "%s: %zu LED%s, %zu chip%s", board->title, board->board.led_count,
                     board->board.led_count == 1 ? "" : "s", board->board.chip_count,
                     board->board.chip_count == 1 ? "" : "s");
    glim_print_entry("frames", "%llu at %g fps", (unsigned long long)rehearsal->frames,
                     player->playback.fps);
    if (rehearsal->late_frames > 0) {
        glim_print_entry("skipped",
                         "%llu, as the bus was too slow; lower --fps or raise --bus-speed",
                         (unsigned long long)rehearsal->late_frames);
    }
    if (!player->output) {
        return;
    }
    for (size_t i = 0; i < glim_hardware_bus_count(player->hardware); i++) {
        print_bus(player, rehearsal, i);
    }
    glim_print_entry("peak current", "%.1f mA, and %.1f mA on average", found->peak_ma,
                     found->total_ma / (double)player->frames_sent);
    if (found->lowest_limiting < 1) {
        glim_print_entry("current limit", "%g mA, which lowers the light to %.0f %% at times",
                         (double)board->board.max_ma, 100 * (double)found->lowest_limiting);
    }
}

static const char *fade_verdict(const findings *found, const glim_layer *layer) {
    for (size_t i = 0; i < GLIM_MAX_FADES; i++) {
        if (found->fades[i].layer == layer) {
            return found->fades[i].text;
        }
    }
    return "it did not show in these frames; try a longer --duration";
}

/* Prints the shaders and the fades; other layers always run in the same way. */
static void print_layers(const findings *found, const glim_layer *layers, size_t count) {
    for (const glim_layer *layer = layers; count > 0; layer++, count--) {
        const glim_layer_origin *origin = glim_script_origin(layer);
        const glim_shader_report *shader = glim_shader_report_of(layer);
        if (shader || layer->effect->fade) {
            glim_error line;
            glim_fail_at(&line, origin->file, origin->line, "%s: %s", origin->kind,
                         !shader           ? fade_verdict(found, layer)
                         : shader->program ? "compiled"
                                           : "not compiled, so Lua runs it for each LED");
            puts(line.text);
        }
        if (shader && shader->remark) {
            glim_error line;
            glim_fail(&line, "%s", shader->remark);
            printf("  %s\n", line.text);
        }
        print_layers(found, layer->mask, layer->mask != NULL);
        print_layers(found, layer->layers, layer->layer_count);
    }
}

static void print_report(const glim_player *player, const glim_rehearsal *rehearsal) {
    const glim_source *source = player->source;
    puts("No errors.");
    print_costs(player, rehearsal);
    if (!source->script) {
        return;
    }
    if (source->show->input_count > 0) {
        puts("Parameters and live values, for --set:");
    }
    for (size_t i = 0; i < source->show->input_count; i++) {
        glim_print_param(&source->show->inputs[i]);
    }
    print_layers(rehearsal->user, source->show->layers, source->show->layer_count);
}

/* Long enough for every scene of a playlist to have had its turn, up to ten minutes. */
static double seconds_to_cover(const glim_layer *layers, size_t count, bool in_turn) {
    double seconds = 0;
    for (const glim_layer *layer = layers; count > 0; layer++, count--) {
        double own = seconds_to_cover(layer->layers, layer->layer_count,
                                      layer->effect == &glim_effect_scenes);
        for (size_t i = 0; in_turn && i < layer->option_count; i++) {
            const glim_option *option = &layer->options[i];
            own = !option->signal && strcmp(option->name, "duration") == 0
                      ? (double)option->value.number
                      : own;
        }
        seconds = in_turn ? seconds + own : fmax(seconds, own);
    }
    return fmin(seconds, 600);
}

static bool check(glim_player *player, glim_error *error) {
    const glim_show *show = player->source->show;
    findings *found = calloc(1, sizeof *found);
    if (!found) {
        return glim_fail(error, "out of memory");
    }
    found->lowest_limiting = 1;
    const double seconds =
        fmax(DEFAULT_SECONDS, seconds_to_cover(show->layers, show->layer_count, false));
    glim_rehearsal rehearsal = {"checking", seconds, measure, found};
    const bool passed = glim_rehearse(player, &rehearsal, error);
    if (passed) {
        print_report(player, &rehearsal);
    }
    free(found);
    return passed && glim_player_finish(player, 0, error);
}

static int run(const glim_arguments *arguments) {
    glim_player player = {.strict = true};
    glim_error error;
    int status = glim_player_open(&player, arguments, false);
    if (status == GLIM_EXIT_OK && !check(&player, &error)) {
        status = glim_failure(&error);
    }
    glim_player_close(&player);
    return status;
}

const glim_command glim_command_check = {
    .name = "check",
    .operands = "SOURCE...",
    .max_operands = SIZE_MAX,
    .summary = "Report errors, bus load, current, and where each layer runs",
    .description = "Runs the source on emulated chips, and reports errors, the bus load, the peak "
                   "current, which "
                   "fades the chips run and which shaders were compiled, and why not. By default "
                   "it runs for 10 "
                   "seconds, or for one pass of a playlist or a clip.\n\n" GLIM_SOURCE_HELP,
    .examples = "glim check show.lua --board tkl\nglim check demo --bus-speed 100000",
    .groups = {{"Show", glim_show_flags},
               {NULL, glim_light_flags},
               {NULL, glim_event_flags},
               {NULL, glim_listen_flags},
               {"Time", glim_time_flags},
               {"Bus", glim_transfer_flags},
               {NULL, glim_emulation_flags},
               {"Pictures, text and raw frames", glim_picture_flags},
               {NULL, glim_raw_flags}},
    .run = run,
};
