/* compare BOARD TRACE TRACE: plays two traces to emulated chips, and prints by how many PWM steps
 * their light differs at most, and then the second's figures. Fails beyond one step, or if a trace
 * is dark or breaks a datasheet's rule. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "backends/emulator/board.h"
#include "engine/lua/board.h"
#include "trace.h"

typedef struct replay {
    FILE *trace;
    glim_emulated_board *chips;
    glim_color *light;
    trace_figures figures;
} replay;

static bool next_frame(replay *play) {
    const glim_bus *bus = glim_emulated_board_buses(play->chips);
    trace_record record;
    uint8_t bytes[UINT8_MAX];
    while (fread(&record, sizeof record, 1, play->trace) == 1) {
        const bool ends = record.kind == TRACE_END && record.size == sizeof play->figures;
        if (fread(ends ? (void *)&play->figures : bytes, 1, record.size, play->trace) <
                record.size ||
            ends) {
            break;
        }
        glim_emulated_board_advance_to(play->chips, record.now_ms * UINT64_C(1000000));
        if (record.kind == TRACE_FRAME) {
            glim_emulated_board_relative_light(play->chips, play->light);
            return true;
        }
        const bool reads = record.kind == TRACE_READ;
        bus->transfer(bus->user, &(glim_transfer){record.address,
                                                  1,
                                                  {record.reg},
                                                  record.size,
                                                  reads ? NULL : bytes,
                                                  reads ? bytes : NULL});
    }
    return false;
}

static int compare(replay plays[2], size_t led_count) {
    float worst = 0;
    float brightest = 0;
    while (next_frame(&plays[0])) {
        if (!next_frame(&plays[1])) {
            fputs("the second trace ends early\n", stderr);
            return 1;
        }
        for (size_t i = 0; i < led_count; i++) {
            const glim_color a = plays[0].light[i];
            const glim_color b = plays[1].light[i];
            worst =
                fmaxf(fmaxf(worst, fabsf(a.r - b.r)), fmaxf(fabsf(a.g - b.g), fabsf(a.b - b.b)));
            brightest = fmaxf(brightest, b.b);
        }
    }
    const glim_emulator_counts counts = glim_emulated_board_count(plays[1].chips);
    fputs(counts.violations ? counts.first_violation : "", stderr);
    const trace_figures *figures = &plays[1].figures;
    if (next_frame(&plays[1]) || !figures->most_clocks) {
        fputs("the second trace does not end with its figures\n", stderr);
        return 1;
    }
    printf("%.2f %zu %zu %u %u %u\n", (double)worst * 255,
           figures->typing / FRAMES_IN(TYPING_MS) / led_count,
           figures->idle / FRAMES_IN(RUN_MS - IDLE_FROM_MS) / led_count, figures->longest_call,
           figures->most_clocks, figures->stack);
    return worst * 255 > 1.01f || brightest < 0.9f || counts.violations;
}

int main(int argc, char **argv) {
    glim_error error = {"usage: compare BOARD TRACE TRACE"};
    glim_loaded_board *loaded = argc == 4 ? glim_board_load(argv[1], NULL, &error) : NULL;
    if (!loaded) {
        fprintf(stderr, "%s\n", error.text);
        return 2;
    }
    static replay plays[2];
    for (int i = 0; i < 2; i++) {
        plays[i] = (replay){fopen(argv[2 + i], "r"), glim_emulated_board_new(&loaded->board, NULL),
                            calloc(loaded->board.led_count, sizeof(glim_color))};
        if (!plays[i].trace || !plays[i].chips || !plays[i].light) {
            perror(argv[2 + i]);
            return 2;
        }
    }
    return compare(plays, loaded->board.led_count);
}
