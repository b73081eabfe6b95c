#include "cli/hardware.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "backends/chips/facts.h"
#include "backends/emulator/trace.h"
#include "cli/crew.h"
#include "engine/host/file.h"
#include "glim/linux.h"

enum { NS_PER_MS = 1000000, NS_PER_S = 1000000000, EMULATED_HZ = 400000, STANDARD_HZ = 100000 };

typedef struct lane {
    glim_hardware *hardware;
    glim_emulator *emulator; /* The bus itself, its mirror, or NULL. */
    glim_i2c i2c;
    uint64_t real_clocks;
    uint32_t speed_hz;
    uint8_t failed_address;
    glim_tracer tracer;
} lane;

struct glim_hardware {
    const glim_board *board;
    size_t bus_count, open_count;
    lane lanes[GLIM_MAX_BUSES];
    glim_bus buses[GLIM_MAX_BUSES];
    glim_emulated_board *emulated;
    glim_crew *crew; /* Only real buses have one. */
    glim_gpio_lines gpio;
    uint64_t opened_ns;
    uint64_t chipless_ns; /* The virtual time of a board that has no bus to keep it. */
    glim_draft trace_file;
    glim_trace trace;
};

bool glim_hardware_is_real(const glim_hardware *hardware) { return hardware->crew != NULL; }

size_t glim_hardware_bus_count(const glim_hardware *hardware) { return hardware->bus_count; }

const glim_bus *glim_hardware_buses(const glim_hardware *hardware) { return hardware->buses; }

glim_emulated_board *glim_hardware_emulated(glim_hardware *hardware) { return hardware->emulated; }

const glim_pins *glim_hardware_pins(const glim_hardware *hardware) {
    return hardware->gpio.count ? &hardware->gpio.pins : NULL;
}

uint32_t glim_hardware_speed_hz(const glim_hardware *hardware, size_t bus) {
    return hardware->lanes[bus].speed_hz;
}

uint64_t glim_hardware_clocks(const glim_hardware *hardware, size_t bus) {
    const lane *on = &hardware->lanes[bus];
    return hardware->crew ? on->real_clocks : glim_emulator_count(on->emulator)->clocks;
}

/* ---- Time ---- */

static uint64_t monotonic_ns(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NS_PER_S + (uint64_t)now.tv_nsec;
}

static void sleep_until(const glim_hardware *hardware, uint64_t time_ns) {
    const uint64_t end_ns = hardware->opened_ns + time_ns;
    if (end_ns <= monotonic_ns()) {
        return; /* Linux would still sleep for what is left of the timer's slack. */
    }
    const struct timespec end = {(time_t)(end_ns / NS_PER_S), (long)(end_ns % NS_PER_S)};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
}

uint64_t glim_hardware_now_ns(const glim_hardware *hardware) {
    if (hardware->crew) {
        return monotonic_ns() - hardware->opened_ns;
    }
    return hardware->bus_count ? glim_emulated_board_now_ns(hardware->emulated)
                               : hardware->chipless_ns;
}

void glim_hardware_wait_until(glim_hardware *hardware, uint64_t time_ns) {
    if (hardware->crew) {
        sleep_until(hardware, time_ns);
        time_ns = glim_hardware_now_ns(hardware);
    }
    if (hardware->emulated) {
        glim_emulated_board_advance_to(hardware->emulated, time_ns);
    }
    if (time_ns > hardware->chipless_ns) {
        hardware->chipless_ns = time_ns;
    }
}

static uint64_t lane_now_ns(const lane *on) {
    return on->hardware->crew ? glim_hardware_now_ns(on->hardware)
                              : glim_emulator_now_ns(on->emulator);
}

static uint64_t trace_clock(void *user) { return lane_now_ns(user); }

uint32_t glim_hardware_bus_now_ms(const glim_hardware *hardware, size_t bus) {
    return (uint32_t)(lane_now_ns(&hardware->lanes[bus]) / NS_PER_MS);
}

void glim_hardware_bus_sleep(glim_hardware *hardware, size_t bus, uint32_t ms) {
    lane *on = &hardware->lanes[bus];
    const uint64_t end_ns = lane_now_ns(on) + (uint64_t)ms * NS_PER_MS;
    while (hardware->crew && lane_now_ns(on) < end_ns) {
        sleep_until(hardware, end_ns);
    }
    if (on->emulator) {
        glim_emulator_advance_to(on->emulator, end_ns);
    }
}

/* ---- Traffic ---- */

/* Reads are repeated too, since one of them resets a 3733. */
static void mirror(lane *on, const glim_transfer *transfer) {
    uint8_t unwanted = 0;
    glim_transfer copy = *transfer;
    if (copy.in) {
        copy.in = &unwanted;
        copy.size = 1;
    }
    const glim_bus bus = glim_emulator_bus(on->emulator);
    glim_emulator_advance_to(on->emulator, lane_now_ns(on));
    bus.transfer(bus.user, &copy);
}

static glim_status transfer_for_real(void *user, const glim_transfer *transfer) {
    lane *on = user;
    const glim_status outcome = on->i2c.bus.transfer(on->i2c.bus.user, transfer);
    if (outcome == GLIM_ERROR_BUS) {
        on->failed_address = transfer->address;
    } else if (outcome == GLIM_OK) {
        on->real_clocks += glim_transfer_clocks(transfer);
        if (on->emulator) {
            mirror(on, transfer);
        }
    }
    return outcome;
}

void glim_hardware_each_bus(glim_hardware *hardware, void (*work)(void *user, size_t bus),
                            void *user) {
    if (hardware->crew) {
        glim_crew_run(hardware->crew, work, user);
    }
    for (size_t bus = 0; !hardware->crew && bus < hardware->bus_count; bus++) {
        work(user, bus);
    }
    if (hardware->emulated) {
        glim_emulated_board_advance_to(hardware->emulated, glim_hardware_now_ns(hardware));
    }
}

typedef struct flushing {
    glim_hardware *hardware;
    glim_output *output;
} flushing;

static void flush_bus(void *user, size_t bus) {
    const flushing *job = user;
    while (glim_output_flush(job->output, bus, glim_hardware_bus_now_ms(job->hardware, bus),
                             GLIM_ANY_BUDGET) == GLIM_PENDING) {
        glim_hardware_bus_sleep(job->hardware, bus, glim_output_wait_ms(job->output, bus));
    }
}

void glim_hardware_flush(glim_hardware *hardware, glim_output *output) {
    glim_hardware_each_bus(hardware, flush_bus, &(flushing){hardware, output});
}

void glim_hardware_end_frame(glim_hardware *hardware, uint64_t frame, uint64_t time_ns) {
    if (hardware->trace.stream) {
        glim_trace_frame(&hardware->trace, time_ns, frame);
    }
}

void glim_hardware_explain(glim_hardware *hardware, const glim_notice *notice,
                           glim_error *message) {
    const glim_chip *chip = &hardware->board->chips[notice->chip];
    const glim_mux *mux = chip->options && chip->options->mux.type ? &chip->options->mux : NULL;
    lane *on = &hardware->lanes[chip->bus];
    char name[96];
    snprintf(name, sizeof name, "chip %zu (%s at 0x%02x)", notice->chip + 1,
             glim_chip_facts_of(chip->type)->name, chip->address);
    if (notice->status == GLIM_OK) {
        glim_fail(message, "%s is back", name);
    } else if (notice->status == GLIM_ERROR_IDENTITY) {
        glim_fail(message,
                  "%s: another kind of device answers there. Check the board's type and address; "
                  "\"glim scan --bus %s\" shows what is there",
                  name, hardware->crew ? on->i2c.device : "N");
    } else if (notice->status == GLIM_ERROR_UNSUPPORTED) {
        glim_fail(message, "%s: this adapter's writes are too short for it; use another", name);
    } else if (hardware->crew) {
        const bool mux_failed = mux && on->failed_address == mux->address;
        glim_fail(message, "%s: %s", name,
                  glim_i2c_explain(&on->i2c, mux_failed ? mux->address : chip->address));
    } else {
        glim_fail(message, "%s: %s", name, glim_status_text(notice->status));
    }
}

/* ---- Opening ---- */

static bool emulate(glim_hardware *hardware, const glim_hardware_options *options,
                    glim_error *error) {
    /* A mirror only follows, so its own bus must take no time to speak of. */
    const bool mirrors = options->bus_count > 0;
    const glim_emulation settings = {
        .bus = {.speed_hz = mirrors ? NS_PER_S : options->speed_hz,
                .max_write = mirrors ? 0 : (uint16_t)options->max_write},
        .clock_error = options->clock_error};
    hardware->emulated = glim_emulated_board_new(hardware->board, &settings);
    if (!hardware->emulated) {
        return glim_fail(error, "cannot emulate the board: a bus can have at most %d chips",
                         GLIM_EMULATOR_MAX_CHIPS);
    }
    for (size_t bus = 0; bus < hardware->bus_count; bus++) {
        lane *on = &hardware->lanes[bus];
        on->emulator = glim_emulated_board_emulator(hardware->emulated, bus);
        on->speed_hz = options->speed_hz ? options->speed_hz : EMULATED_HZ;
        hardware->buses[bus] = glim_emulator_bus(on->emulator);
    }
    return true;
}

static bool open_lane(glim_hardware *hardware, const glim_hardware_options *options, size_t bus,
                      glim_error *error) {
    lane *on = &hardware->lanes[bus];
    if (glim_i2c_open(&on->i2c, options->buses[bus], options->max_write) != GLIM_OK) {
        return glim_fail(error, "%s", on->i2c.message);
    }
    hardware->open_count++;
    for (size_t other = 0; other < bus; other++) {
        if (on->i2c.number >= 0 && hardware->lanes[other].i2c.number == on->i2c.number) {
            return glim_fail(error, "%s was named twice: each of the board's buses needs its own",
                             on->i2c.device);
        }
    }
    if (options->max_write > on->i2c.bus.max_write) {
        glim_warn(&glim_console, "%s takes writes of at most %u bytes, so none will be longer",
                  on->i2c.device, on->i2c.bus.max_write);
    }
    const uint32_t known_hz = options->speed_hz ? options->speed_hz : on->i2c.speed_hz;
    on->speed_hz = known_hz ? known_hz : STANDARD_HZ;
    hardware->buses[bus] =
        (glim_bus){.transfer = transfer_for_real, .user = on, .max_write = on->i2c.bus.max_write};
    return true;
}

static bool claim(glim_hardware *hardware, const glim_chip *chip, glim_error *error) {
    glim_i2c *i2c = &hardware->lanes[chip->bus].i2c;
    const bool muxed = chip->options && chip->options->mux.type;
    if (glim_i2c_claim(i2c, chip->address) != GLIM_OK ||
        (muxed && glim_i2c_claim(i2c, chip->options->mux.address) != GLIM_OK)) {
        return glim_fail(error, "%s", i2c->message);
    }
    return true;
}

static bool connect_buses(glim_hardware *hardware, const glim_hardware_options *options,
                          glim_error *error) {
    const glim_board *board = hardware->board;
    if (!board->chip_count) {
        return glim_fail(error, "--bus needs a board with chips, such as --board is31fl3741");
    }
    if (options->bus_count != hardware->bus_count) {
        return glim_fail(error, "the board has %zu %s, so --bus must be given %s, and not %zu %s",
                         hardware->bus_count, hardware->bus_count == 1 ? "bus" : "buses",
                         hardware->bus_count == 1 ? "once" : "once for each", options->bus_count,
                         options->bus_count == 1 ? "time" : "times");
    }
    for (size_t bus = 0; bus < hardware->bus_count; bus++) {
        if (!open_lane(hardware, options, bus, error)) {
            return false;
        }
    }
    for (size_t i = 0; i < board->chip_count; i++) {
        if (!claim(hardware, &board->chips[i], error)) {
            return false;
        }
    }
    if (glim_gpio_open(&hardware->gpio, board->chips, board->chip_count) != GLIM_OK) {
        return glim_fail(error, "%s", hardware->gpio.message);
    }
    hardware->crew = glim_crew_new(hardware->bus_count);
    hardware->opened_ns = monotonic_ns();
    return hardware->crew || glim_fail(error, "cannot start a thread for each bus");
}

static void warn_of_speed(const glim_hardware *hardware) {
    for (size_t i = 0; i < hardware->board->chip_count; i++) {
        const glim_chip *chip = &hardware->board->chips[i];
        const bool is_3801 = chip->type == &glim_is31fl3801;
        const uint32_t speed_hz = hardware->lanes[chip->bus].speed_hz;
        if ((is_3801 || (chip->options && chip->options->mux.type)) && speed_hz > 400000) {
            glim_warn(&glim_console, "the bus runs at %u kHz, but a %s is rated for 400",
                      speed_hz / 1000, is_3801 ? "3801" : "TCA9548A");
            return;
        }
    }
}

static bool start_trace(glim_hardware *hardware, const char *path, glim_error *error) {
    if (!glim_draft_open(&hardware->trace_file, path, error)) {
        return false;
    }
    hardware->trace.stream = hardware->trace_file.stream;
    for (size_t bus = 0; bus < hardware->bus_count; bus++) {
        lane *on = &hardware->lanes[bus];
        on->tracer = (glim_tracer){.trace = &hardware->trace,
                                   .inner = hardware->buses[bus],
                                   .bus = (unsigned)bus,
                                   .now_ns = trace_clock,
                                   .clock = on};
        hardware->buses[bus] = glim_tracer_bus(&on->tracer);
    }
    return true;
}

static bool set_up(glim_hardware *hardware, const glim_hardware_options *options,
                   glim_error *error) {
    for (size_t i = 0; i < hardware->board->chip_count; i++) {
        const size_t bus = hardware->board->chips[i].bus;
        if (bus >= GLIM_MAX_BUSES) {
            return glim_fail(error, "a board can have at most %d buses", GLIM_MAX_BUSES);
        }
        while (hardware->bus_count <= bus) {
            hardware->lanes[hardware->bus_count++].hardware = hardware;
        }
    }
    const bool real = options->bus_count > 0;
    return ((real && !options->mirror) || emulate(hardware, options, error)) &&
           (!real || connect_buses(hardware, options, error)) &&
           (!options->trace || start_trace(hardware, options->trace, error));
}

glim_hardware *glim_hardware_open(const glim_board *board, const glim_hardware_options *options,
                                  glim_error *error) {
    glim_hardware *hardware = calloc(1, sizeof *hardware);
    if (!hardware) {
        glim_fail(error, "out of memory");
        return NULL;
    }
    hardware->board = board;
    if (!set_up(hardware, options, error)) {
        glim_hardware_close(hardware, NULL);
        return NULL;
    }
    warn_of_speed(hardware);
    return hardware;
}

bool glim_hardware_close(glim_hardware *hardware, glim_error *error) {
    if (!hardware) {
        return true;
    }
    const bool written = !error || glim_draft_commit(&hardware->trace_file, error);
    glim_draft_discard(&hardware->trace_file);
    glim_crew_free(hardware->crew);
    glim_gpio_close(&hardware->gpio);
    for (size_t bus = 0; bus < hardware->open_count; bus++) {
        glim_i2c_close(&hardware->lanes[bus].i2c);
    }
    glim_emulated_board_free(hardware->emulated);
    free(hardware);
    return written;
}
