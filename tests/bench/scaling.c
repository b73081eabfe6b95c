/* A wall of chips from show to bursts, and the cost of ten times the pixels, layers and chips. */
#include "glim/output.h"
#include "tests/bench/support/scene.h"
#include "tests/bench/support/timing.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_BUSES = 32, ID_REGISTER = 0xfc };

/* 13x9 panels in rows of eight, four to a bus. */
static const char wall[] =
    "local chips, leds = {}, {}\n"
    "for n = 0, %d - 1 do\n"
    "  chips[n + 1] = { type = 'is31fl3741', address = 0x30 + n %% 4, bus = n // 4 + 1 }\n"
    "  for i = 0, 116 do\n"
    "    local sw, cs = i // 13 + 1, i %% 13 * 3 + 1\n"
    "    leds[#leds + 1] = { x = n %% 8 * 13 + i %% 13, y = n // 8 * 9 + sw, chip = n + 1,\n"
    "      r = { sw, cs }, g = { sw, cs + 1 }, b = { sw, cs + 2 } }\n"
    "  end\n"
    "end\n"
    "return { chips = chips, leds = leds }\n";

/* Three moving layers at a time, none of which hides another. */
static const char layers[] =
    "local layers = {}\n"
    "for n = 1, %d, 3 do\n"
    "  layers[n] = effect { 'rainbow', opacity = 0.9 }\n"
    "  layers[n + 1] = effect { 'noise', blend = 'screen', opacity = 0.6 }\n"
    "  layers[n + 2] = shader { function(x, y, t)\n"
    "    return hsv(x + t / 10, 1, wave(length(x, y) * 3 - t))\n"
    "  end, blend = 'multiply', opacity = 0.5 }\n"
    "end\n"
    "return show(layers)\n";

typedef struct size {
    int columns, rows; /* Of a grid, unless there are chips. */
    int layers, chips;
} size;

typedef struct rig {
    glim_loaded_board *board;
    bench_show show;
    glim_bus buses[MAX_BUSES];
    glim_output *output;
    void *memory; /* The output's, or else the calibrated bytes. */
    size_t size;
    double frames, bytes_sent;
} rig;

/* A bus that takes no time, on which every chip is a 3741. */
static glim_status count_bytes(void *user, const glim_transfer *transfer) {
    for (size_t i = 0; transfer->in && i < transfer->size; i++) {
        transfer->in[i] = transfer->head[0] == ID_REGISTER ? (uint8_t)(transfer->address << 1) : 0;
    }
    ((rig *)user)->bytes_sent += transfer->head_size + transfer->size;
    return GLIM_OK;
}

static void open_output(rig *own) {
    for (size_t i = 0; i < MAX_BUSES; i++) {
        own->buses[i] = (glim_bus){count_bytes, .user = own};
    }
    const glim_output_config config = {&own->board->board, own->buses, GLIM_NO_REFRESH};
    own->size = glim_output_size(&config);
    own->memory = bench_memory(own->size);
    if (glim_output_init(&own->output, &config, own->memory, own->size) != GLIM_OK) {
        bench_fail("the output refused the wall");
    }
}

static rig *open_rig(size wanted) {
    char text[1024];
    rig *own = bench_memory(sizeof *own);
    if (wanted.chips) {
        snprintf(text, sizeof text, wall, wanted.chips);
        own->board = bench_board(bench_file("wall.lua", text));
        open_output(own);
    } else {
        snprintf(text, sizeof text, "grid:%dx%d", wanted.columns, wanted.rows);
        own->board = bench_board(text);
        own->size = 3 * own->board->board.led_count;
        own->memory = bench_memory(own->size);
    }
    snprintf(text, sizeof text, layers, wanted.layers);
    own->show = bench_show_open(text, own->board);
    return own;
}

static void next_frame(void *user) {
    rig *own = user;
    bench_show_next(&own->show);
    own->frames++;
    if (!own->output) {
        glim_calibrate_bytes(&own->board->board, own->show.frame, 0.8f, own->memory);
        return;
    }
    glim_output_submit(own->output, own->show.frame);
    for (size_t bus = 0; bus < glim_output_bus_count(own->output); bus++) {
        glim_output_flush(own->output, bus, (uint32_t)(own->show.time * 1000), GLIM_ANY_BUDGET);
    }
}

static void close_rig(rig *own) {
    if (own->output && own->bytes_sent / own->frames < (double)own->board->board.led_count / 2) {
        bench_fail("the wall was not sent its frames");
    }
    bench_show_close(&own->show);
    glim_board_free(own->board);
    free(own->memory);
    free(own);
}

static void compare(const char *what, size small, size large) {
    rig *rigs[2] = {open_rig(small), open_rig(large)};
    bench_job jobs[2] = {{next_frame, rigs[0]}, {next_frame, rigs[1]}};
    bench_race(jobs, 2);
    const double bytes[2] = {(double)(rigs[0]->size + rigs[0]->show.size),
                             (double)(rigs[1]->size + rigs[1]->show.size)};
    printf("%s: %.1f to %.1f us a frame, %.0f to %.0f KB\n", what, jobs[0].best_ns / 1000,
           jobs[1].best_ns / 1000, bytes[0] / 1024, bytes[1] / 1024);
    bench_at_most("times the time", jobs[1].best_ns / jobs[0].best_ns, 11);
    bench_at_most("times the memory", bytes[1] / bytes[0], 11);
    close_rig(rigs[0]);
    close_rig(rigs[1]);
}

int main(void) {
    rig *own = open_rig((size){.layers = 3, .chips = 64});
    bench_job job = {next_frame, own};
    bench_race(&job, 1);
    printf("A wall of 64 chips and %zu pixels, from a show of 3 layers to bursts: %.0f us a frame, "
           "%.1f ns for each pixel, %.0f bytes sent\n",
           own->board->board.led_count, job.best_ns / 1000,
           job.best_ns / (double)own->board->board.led_count, own->bytes_sent / own->frames);
    close_rig(own);

    compare("1,024 to 10,240 pixels", (size){32, 32, 3}, (size){128, 80, 3});
    compare("16,384 to 163,840 pixels", (size){128, 128, 3}, (size){512, 320, 3});
    compare("3 to 30 layers on 1,024 pixels", (size){32, 32, 3}, (size){32, 32, 30});
    compare("3 to 30 layers on 16,384 pixels", (size){128, 128, 3}, (size){128, 128, 30});
    compare("12 to 120 chips", (size){.layers = 3, .chips = 12}, (size){.layers = 3, .chips = 120});
    return 0;
}
