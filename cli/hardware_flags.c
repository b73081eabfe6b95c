/* The flags that choose and tune the buses. */
#include "cli/hardware.h"

const glim_flag glim_bus_flags[] = {
    {"bus", "N", "Use real chips on /dev/i2c-N, or on a path; once for each of the board's buses"},
    {0},
};

const glim_flag glim_transfer_flags[] = {
    {"max-write", "BYTES", "The longest write; by default what the adapter is known to take"},
    {"bus-speed", "HZ", "The emulated bus's clock (400000), or what a real one is known to run at"},
    {"trace", "FILE", "Write down every bus transaction"},
    {0},
};

const glim_flag glim_emulation_flags[] = {
    {"clock-error", "F", "Run the emulated chips' oscillators fast or slow: 0.1 is 10 % fast"},
    {0},
};

bool glim_hardware_read_flags(const glim_arguments *arguments, glim_hardware_options *options) {
    const char *bus = NULL;
    while ((bus = glim_flag_text_at(arguments, "bus", options->bus_count))) {
        if (!*bus) {
            glim_wrong_call(arguments, "--bus takes a number, or a path such as /dev/i2c-1");
            return false;
        }
        if (options->bus_count == GLIM_MAX_BUSES) {
            glim_wrong_call(arguments, "--bus can be given at most %d times", GLIM_MAX_BUSES);
            return false;
        }
        options->buses[options->bus_count++] = bus;
    }
    long long max_write = options->max_write;
    long long speed_hz = options->speed_hz;
    /* A 3801's shortest write is a header, a register and a value. */
    if (!glim_flag_integer(arguments, "max-write", 3, 8192, &max_write) ||
        !glim_flag_integer(arguments, "bus-speed", 10000, 1000000, &speed_hz) ||
        !glim_flag_number(arguments, "clock-error", -0.5, 0.5, &options->clock_error)) {
        return false;
    }
    options->max_write = (unsigned)max_write;
    options->speed_hz = (uint32_t)speed_hz;
    options->trace = glim_flag_text(arguments, "trace");
    return true;
}
