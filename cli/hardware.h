/* A board's buses, real or emulated, behind one face. */
#ifndef GLIM_CLI_HARDWARE_H
#define GLIM_CLI_HARDWARE_H

#include "backends/emulator/board.h"
#include "cli/command.h"
#include "glim/output.h"

#define GLIM_MAX_BUSES 32

typedef struct glim_hardware glim_hardware;

/* A field left at zero takes its default. */
typedef struct glim_hardware_options {
    const char *buses[GLIM_MAX_BUSES]; /* One for each of the board's; with none it is emulated. */
    size_t bus_count;
    unsigned max_write;
    uint32_t speed_hz;
    double clock_error; /* Of emulated chips. */
    const char *trace;  /* A file, which is complete once the hardware is closed. */
    bool mirror;        /* Feeds what real chips acknowledge to emulated ones, for their light. */
} glim_hardware_options;

/* For a command's groups. The first has --bus alone; the second --max-write, --bus-speed and
 * --trace; the third --clock-error. */
extern const glim_flag glim_bus_flags[], glim_transfer_flags[], glim_emulation_flags[];

/* Reads whichever of those were given. Reports a wrong call, and then returns false. */
bool glim_hardware_read_flags(const glim_arguments *arguments, glim_hardware_options *options);

/* Opens the buses, claims the chips and requests their GPIO lines. Sends nothing. The board, which
 * may be without chips, must outlive it. */
glim_hardware *glim_hardware_open(const glim_board *board, const glim_hardware_options *options,
                                  glim_error *error);

/* Frees it, if it is not NULL. Fails only if the trace could not be written. With a NULL `error`
 * the trace is thrown away. */
bool glim_hardware_close(glim_hardware *hardware, glim_error *error);

bool glim_hardware_is_real(const glim_hardware *hardware);
size_t glim_hardware_bus_count(const glim_hardware *hardware);

/* For glim_output_config. The pins are NULL if the board has none. */
const glim_bus *glim_hardware_buses(const glim_hardware *hardware);
const glim_pins *glim_hardware_pins(const glim_hardware *hardware);

/* The emulated chips, which give the LEDs' light and mA. NULL for real ones without `mirror`. */
glim_emulated_board *glim_hardware_emulated(glim_hardware *hardware);

/* The clocks that a bus has carried so far, and its speed: 100 kHz for a real one that does not
 * say. */
uint64_t glim_hardware_clocks(const glim_hardware *hardware, size_t bus);
uint32_t glim_hardware_speed_hz(const glim_hardware *hardware, size_t bus);

/* Time starts at 0 when it is opened. For real buses it is the clock's, and waiting sleeps, unless
 * a signal comes. For emulated ones it is virtual: traffic moves it, and waiting takes no time. */
uint64_t glim_hardware_now_ns(const glim_hardware *hardware);
void glim_hardware_wait_until(glim_hardware *hardware, uint64_t time_ns);

/* Calls `work` for every bus side by side, and returns when all have finished: real buses have a
 * thread each, and emulated ones a virtual time each. The work has these two for its bus. */
void glim_hardware_each_bus(glim_hardware *hardware, void (*work)(void *user, size_t bus),
                            void *user);
uint32_t glim_hardware_bus_now_ms(const glim_hardware *hardware, size_t bus);
void glim_hardware_bus_sleep(glim_hardware *hardware, size_t bus, uint32_t ms);

/* Flushes all of an output's buses, side by side, until each gives GLIM_OK. */
void glim_hardware_flush(glim_hardware *hardware, glim_output *output);

/* Writes "frame N" to the trace, if there is one. */
void glim_hardware_end_frame(glim_hardware *hardware, uint64_t frame, uint64_t time_ns);

/* Words a chip's loss, with the remedy, or its return. */
void glim_hardware_explain(glim_hardware *hardware, const glim_notice *notice, glim_error *message);

#endif
