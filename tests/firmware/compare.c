/* compare BOARD TRACE TRACE: plays two traces to emulated chips, and prints by how many PWM steps
 * their light differs at most. Fails beyond one, or if a trace is dark or breaks a datasheet's
 * rule. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "backends/emulator/board.h"
#include "engine/lua/board.h"

typedef struct replay {
    FILE *trace;
    glim_emulated_board *chips;
    glim_color *light;
    uint8_t pointer; /* The register that a read will come from. */
} replay;

static void perform(replay *play, char kind, char *words) {
    uint8_t bytes[512];
    const uint8_t address = (uint8_t)strtoul(words, &words, 16);
    uint16_t size = 0;
    while (*words == ' ' && size < sizeof bytes) {
        bytes[size++] = (uint8_t)strtoul(words, &words, 16);
    }
    const glim_bus *bus = glim_emulated_board_buses(play->chips);
    if (kind == 'r') {
        bus->transfer(bus->user, &(glim_transfer){address, 1, {play->pointer}, size, .in = bytes});
    } else if (size > 1) {
        bus->transfer(bus->user, &(glim_transfer){address, 1, {bytes[0]}, size - 1, bytes + 1});
    } else if (size == 1) {
        play->pointer = bytes[0];
    }
}

static bool next_frame(replay *play) {
    char line[2048];
    while (fgets(line, sizeof line, play->trace)) {
        char *rest = NULL;
        glim_emulated_board_advance_to(play->chips, strtoull(line, &rest, 10) * 1000);
        if (strncmp(rest, " frame", 6) == 0) {
            glim_emulated_board_relative_light(play->chips, play->light);
            return true;
        }
        if (strncmp(rest, " w ", 3) == 0 || strncmp(rest, " r ", 3) == 0) {
            perform(play, rest[1], rest + 3);
        }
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
    printf("%.2f\n", (double)worst * 255);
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
