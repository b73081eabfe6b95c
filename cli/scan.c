/* glim scan: what answers on a bus, found out without changing any register. */
#include <stdio.h>
#include <string.h>

#include "backends/chips/facts.h"
#include "cli/hardware.h"
#include "glim/linux.h"

enum { FIRST_ADDRESS = 0x08, LAST_ADDRESS = 0x77, FIRST_MUX = 0x70 };
enum { SILENT = -1, UNREADABLE = -2 };

/* Returns a byte, SILENT or UNREADABLE. */
static int read_byte(const glim_i2c *i2c, uint8_t address, uint8_t head_size, uint8_t first) {
    uint8_t byte = 0;
    const glim_transfer transfer = {address, head_size, {first, 0}, 1, .in = &byte};
    const glim_status status = i2c->bus.transfer(i2c->bus.user, &transfer);
    return status == GLIM_OK ? byte : status == GLIM_ERROR_UNSUPPORTED ? UNREADABLE : SILENT;
}

static bool can_be(const glim_chip_type *type, uint8_t address) {
    const glim_chip_facts *facts = glim_chip_facts_of(type);
    return address >= facts->first_address && address < facts->first_address + facts->address_count;
}

/* What a device is, and the bare chip to try as a board, if there is one. */
typedef struct finding {
    const char *what, *board;
} finding;

static const finding other_device = {"some other device"};

/* A 3733 is reset by a read of 11h, where its pointer may well have been left. So these addresses
 * are never read without naming a register. */
static finding probe_50_to_5f(const glim_i2c *i2c, uint8_t address) {
    if (can_be(&glim_is31fl3195, address) && read_byte(i2c, address, 1, 0x00) == 2 * address) {
        return (finding){"is31fl3195", "is31fl3195"};
    }
    const int lock = read_byte(i2c, address, 1, 0xFE);
    if (lock == 0x00 || lock == 0xC5) {
        return (finding){"is31fl3733 or is31fl3736, which have no ID; or a memory", "is31fl3733"};
    }
    return (finding){lock < 0 ? NULL : "some other device, such as a memory or a display"};
}

static finding probe_3741(const glim_i2c *i2c, uint8_t address) {
    const int id = read_byte(i2c, address, 1, 0xFC);
    return id == 2 * address ? (finding){"is31fl3741", "is31fl3741"}
           : id < 0          ? (finding){0}
                             : other_device;
}

static finding probe_3801(const glim_i2c *i2c, uint8_t address) {
    const int id = read_byte(i2c, address, 2, 0xAA);
    if (id == UNREADABLE && read_byte(i2c, address, 0, 0) >= 0) {
        return (finding){"perhaps is31fl3801, whose ID this adapter cannot read", "is31fl3801"};
    }
    return id == 0x31 ? (finding){"is31fl3801", "is31fl3801"}
           : id < 0   ? (finding){0}
                      : other_device;
}

/* Elsewhere not even a register is named, as a multiplexer would take it for its channels. */
static finding probe(const glim_i2c *i2c, uint8_t address) {
    if (can_be(&glim_is31fl3733, address)) {
        return probe_50_to_5f(i2c, address);
    }
    if (can_be(&glim_is31fl3741, address)) {
        return probe_3741(i2c, address);
    }
    if (can_be(&glim_is31fl3801, address)) {
        return probe_3801(i2c, address);
    }
    if (read_byte(i2c, address, 0, 0) < 0) {
        return (finding){0};
    }
    return address < FIRST_MUX
               ? other_device
               : (finding){
                     "perhaps a TCA9548A multiplexer; chips on its closed channels are not seen"};
}

static void print_adapter(glim_i2c *i2c) {
    glim_make_printable(i2c->adapter);
    printf("%s: %s%s%s", i2c->device, i2c->adapter, *i2c->adapter ? ", " : "",
           i2c->smbus_only ? "SMBus only, " : "");
    if (i2c->speed_hz) {
        printf("%u kHz, ", i2c->speed_hz / 1000);
    }
    printf("writes of up to %u bytes\n", i2c->bus.max_write);
}

static bool scan_address(glim_i2c *i2c, uint8_t address) {
    if (glim_i2c_claim(i2c, address) != GLIM_OK) {
        printf("  0x%02x  not read: %s\n", address, i2c->message + strlen(i2c->device) + 2);
        return true;
    }
    const finding found = probe(i2c, address);
    if (found.board) {
        printf("  0x%02x  %s (--board %s@0x%02x)\n", address, found.what, found.board, address);
    } else if (found.what) {
        printf("  0x%02x  %s\n", address, found.what);
    }
    return found.what != NULL;
}

static int scan_bus(const char *device) {
    glim_i2c i2c;
    if (glim_i2c_open(&i2c, device, 0) != GLIM_OK) {
        glim_warn(&glim_console, "%s", i2c.message);
        return GLIM_EXIT_FAILURE;
    }
    print_adapter(&i2c);
    bool found = false;
    for (unsigned address = FIRST_ADDRESS; address <= LAST_ADDRESS; address++) {
        found |= scan_address(&i2c, (uint8_t)address);
    }
    if (!found) {
        puts("  Nothing answers. Check power, ground, SDA and SCL, and their pull-up resistors.");
    }
    glim_i2c_close(&i2c);
    return GLIM_EXIT_OK;
}

static int run(const glim_arguments *arguments) {
    glim_hardware_options options = {0};
    if (!glim_hardware_read_flags(arguments, &options)) {
        return GLIM_EXIT_USAGE;
    }
    if (!options.bus_count) {
        return glim_wrong_call(arguments, "name a bus with --bus; \"i2cdetect -l\" lists them");
    }
    int status = GLIM_EXIT_OK;
    for (size_t bus = 0; bus < options.bus_count && status == GLIM_EXIT_OK; bus++) {
        status = scan_bus(options.buses[bus]);
    }
    return status;
}

static const glim_flag flags[] = {
    {"bus", "N", "The bus to scan: /dev/i2c-N, or a path"},
    {0},
};

const glim_command glim_command_scan = {
    .name = "scan",
    .summary = "Find the chips on an I2C bus",
    .description = "Reads from each address and says what could be there. It changes no register, "
                   "so lit chips stay as they are, and it leaves out the addresses that a kernel "
                   "driver or another glim is using.",
    .examples = "glim scan --bus 1",
    .groups = {{"Options", flags}},
    .run = run,
};
