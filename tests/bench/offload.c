/* The bus clocks that offload saves: each show is played with the planners and without. */
#include <stdio.h>
#include <stdlib.h>

#include "backends/emulator/board.h"
#include "engine/lua/script.h"
#include "glim/output.h"

enum { FPS = 60, FRAMES = 20 * FPS };

typedef struct workload {
    const char *name, *board, *layers;
} workload;

#define PICTURE "shader { function(x, y) return hsv(x, 1 - y / 2, 1) end }, "

static const workload workloads[] = {
    {"whole board breathes", "tkl", "breathe { 'cyan', rise = 2, fall = 2 }"},
    {"three zones breathe", "tkl",
     "solid '#281850', breathe { 'red', zone = 'wasd' }, "
     "breathe { 'cyan', zone = 'function_keys', hold = 0.84 }, "
     "breathe { 'blue', zone = 'logo', rise = 3.36, fall = 3.36 }"},
    {"three-colour pattern", "status-light",
     "pattern { 'red', 'orange', 'blue', rise = 1, fall = 1 }"},
    {"picture breathes", "adafruit-13x9",
     PICTURE "breathe { 'white', blend = 'multiply', rise = 2, fall = 2 }"},
    {"picture fades to black", "adafruit-13x9",
     PICTURE "fade { from = 'white', to = 'black', duration = 20, blend = 'multiply' }"},
};

static void *needed(void *pointer, const char *message) {
    if (!pointer) {
        fprintf(stderr, "offload: %s\n", message);
        exit(1);
    }
    return pointer;
}

static void deliver(glim_output *output, glim_emulator *emulator, const glim_frame *frame) {
    do {
        glim_output_submit(output, frame);
        while (glim_output_flush(output, 0, (uint32_t)(glim_emulator_now_ns(emulator) / 1000000),
                                 GLIM_ANY_BUDGET) != GLIM_OK) {
            glim_emulator_advance(emulator, glim_output_wait_ms(output, 0) * 1000000ULL);
        }
    } while (!glim_output_settled(output));
}

/* The mean for each frame after the first, with no refresh. */
static double clocks_of(const glim_board *board, const glim_show *show, bool offload) {
    glim_emulated_board *emulated = needed(glim_emulated_board_new(board, NULL), "no emulator");
    glim_emulator *emulator = glim_emulated_board_emulator(emulated, 0);
    const glim_bus *buses = glim_emulated_board_buses(emulated);
    const glim_output_config configs[] = {{board, buses, GLIM_NO_REFRESH},
                                          {board, buses, GLIM_NO_REFRESH, GLIM_ALL_OFFLOADS}};
    const glim_compositor_config drawing = {board, show};
    const size_t output_size = glim_output_size(&configs[offload]);
    const size_t compositor_size = glim_compositor_size(&drawing);
    char *memory = needed(malloc(output_size + compositor_size), "no memory");
    glim_output *output = NULL;
    glim_compositor *compositor = NULL;
    glim_output_init(&output, &configs[offload], memory, output_size);
    glim_compositor_init(&compositor, &drawing, memory + output_size, compositor_size);
    deliver(needed(output, "no output"), emulator,
            glim_compositor_draw(needed(compositor, "no compositor"), 0));
    glim_emulator_count(emulator)->clocks = 0;
    for (int frame = 1; frame <= FRAMES; frame++) {
        deliver(output, emulator, glim_compositor_draw(compositor, (double)frame / FPS));
    }
    const double clocks = (double)glim_emulator_count(emulator)->clocks / FRAMES;
    free(memory);
    glim_emulated_board_free(emulated);
    return clocks;
}

int main(void) {
    printf("Offload: mean bus clocks for each frame, over %d s at %d fps\n", FRAMES / FPS, FPS);
    printf("%-24s %-15s %9s %10s %8s\n", "show", "board", "software", "offloaded", "saved");
    for (size_t i = 0; i < sizeof workloads / sizeof workloads[0]; i++) {
        const workload *work = &workloads[i];
        glim_error error = {""};
        char text[512];
        snprintf(text, sizeof text, "return show { %s }", work->layers);
        glim_loaded_board *board = needed(glim_board_load(work->board, NULL, &error), error.text);
        glim_script *script = needed(
            glim_script_load_text(text, work->name, ".", &(glim_script_config){board}, &error),
            error.text);
        const double software = clocks_of(&board->board, glim_script_show(script), false);
        const double offloaded = clocks_of(&board->board, glim_script_show(script), true);
        printf("%-24s %-15s %9.1f %10.1f %6.1f %%\n", work->name, work->board, software, offloaded,
               100 * (1 - offloaded / software));
        glim_script_free(script);
        glim_board_free(board);
    }
    return 0;
}
