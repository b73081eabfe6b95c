/* The emulated chips of a whole board, and the light of its LEDs. */
#ifndef GLIM_EMULATOR_BOARD_H
#define GLIM_EMULATOR_BOARD_H

#include "backends/emulator/emulator.h"
#include "glim/board.h"

typedef struct glim_emulated_board glim_emulated_board;

/* The same for every bus and chip. A field left at zero takes its default. */
typedef struct glim_emulation {
    glim_emulated_bus bus;
    double clock_error;
    unsigned readings;
} glim_emulation;

/* Builds an emulator for each of the board's buses, with its chips and multiplexers. Dots without
 * an LED are open, and draw nothing. `board` must outlive it; `settings` may be NULL. Returns NULL
 * without memory, or if a chip has no model or cannot have its address. */
glim_emulated_board *glim_emulated_board_new(const glim_board *board,
                                             const glim_emulation *settings);
void glim_emulated_board_free(glim_emulated_board *emulated);

/* The buses, in the order that glim_chip.bus counts them. */
size_t glim_emulated_board_bus_count(const glim_emulated_board *emulated);
const glim_bus *glim_emulated_board_buses(const glim_emulated_board *emulated);
glim_emulator *glim_emulated_board_emulator(glim_emulated_board *emulated, size_t bus);

/* The model of board->chips[index]. */
glim_emulated_chip *glim_emulated_board_chip(glim_emulated_board *emulated, size_t index);

/* Each bus keeps its own time, as they work side by side. The board's is the latest of them. */
uint64_t glim_emulated_board_now_ns(const glim_emulated_board *emulated);
void glim_emulated_board_advance_to(glim_emulated_board *emulated, uint64_t time_ns);

/* Both write the linear light of each LED; a single-colour LED gives the same r, g and b. The first
 * is a share of the chip's full drive. The second is divided by the chip's `current`, so that white
 * is 1, as a preview wants it. */
void glim_emulated_board_light(glim_emulated_board *emulated, glim_color *light);
void glim_emulated_board_relative_light(glim_emulated_board *emulated, glim_color *light);

double glim_emulated_board_ma(glim_emulated_board *emulated);

/* The sums over all buses, with the first violation on any. */
glim_emulator_counts glim_emulated_board_count(glim_emulated_board *emulated);

#endif
