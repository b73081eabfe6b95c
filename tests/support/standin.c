#include "tests/support/standin.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define SMBUS                                                                                      \
    (I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA |                       \
     I2C_FUNC_SMBUS_WORD_DATA)
#define FULL (I2C_FUNC_I2C | SMBUS | I2C_FUNC_SMBUS_I2C_BLOCK)

static const struct {
    const char *name;
    standin_quirks quirks;
} adapters[] = {
    [STANDIN_FULL] = {"plain adapter", {FULL, ENXIO}},
    [STANDIN_BCM2835] = {"bcm2835 (i2c@7e804000)", {FULL, EREMOTEIO}},
    [STANDIN_DESIGNWARE] = {"Synopsys DesignWare I2C adapter", {FULL, EREMOTEIO}},
    [STANDIN_I801] = {"SMBus I801 adapter at efa0", {SMBUS | I2C_FUNC_SMBUS_I2C_BLOCK, ENXIO}},
    [STANDIN_BARE_SMBUS] = {"SMBus PIIX4 adapter port 0 at 0b00", {SMBUS, ENXIO}},
    [STANDIN_CP2112] = {"CP2112 SMBus Bridge on hidraw0",
                        {FULL, ETIMEDOUT, .max_write = 61, .no_repeated_start = true}},
    [STANDIN_MCP2221] = {"MCP2221 usb-i2c bridge on hidraw0",
                         {FULL, ENXIO, .single_messages = true}},
    [STANDIN_FT260] = {"FT260 usb-i2c bridge on hidraw0",
                       {FULL, EIO, .max_write = 60, .cuts_writes = true, .max_head = 2,
                        .single_messages = true}},
    [STANDIN_CH341] = {"CH341 I2C USB bus 001 device 004", {FULL, ETIMEDOUT, .max_read = 32}},
};

static void preload(void) {
    char root[4096];
    cr_assert(getcwd(root, sizeof root));
    const char *options = getenv("ASAN_OPTIONS");
    setenv("GLIM_STANDIN", text_of("%s/standin", root), 1);
    setenv("LD_PRELOAD", TEST_BUILD_DIR "/tests/libstandin.so", 1);
    setenv("ASAN_OPTIONS", text_of("%s:verify_asan_link_order=0", options ? options : ""), 1);
}

standin standin_create(int number, standin_adapter adapter) {
    const char *sysfs = text_of("standin/sys/class/i2c-dev/i2c-%d", number);
    const char *device = text_of("standin/dev/i2c-%d", number);
    assert_succeeds(shell("mkdir -p standin/dev %s/device/of_node", sysfs));
    write_text(text_of("%s/name", sysfs), text_of("%s\n", adapters[adapter].name));

    standin bus = {.fd = open(device, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600)};
    cr_assert(bus.fd >= 0 && ftruncate(bus.fd, sizeof *bus.state) == 0, "%s", strerror(errno));
    cr_assert(link(device, text_of("standin/dev/gpiochip%d", number)) == 0);
    bus.state = mmap(NULL, sizeof *bus.state, PROT_READ | PROT_WRITE, MAP_SHARED, bus.fd, 0);
    cr_assert(bus.state != MAP_FAILED);
    bus.state->magic = STANDIN_MAGIC;
    bus.state->quirks = adapters[adapter].quirks;
    bus.emulator = &bus.state->emulator;
    glim_emulator_init(bus.emulator, NULL);
    preload();
    return bus;
}

glim_emulated_chip *standin_add(standin bus, glim_model kind, uint8_t address) {
    glim_emulated_chip *chip =
        glim_emulator_add(bus.emulator, &(glim_emulated_spec){.model = kind, .address = address});
    cr_assert(chip);
    return chip;
}

pid_t standin_start(const char *arguments) {
    const char *command =
        text_of("exec '%s/glim' %s </dev/null >out 2>err", TEST_BUILD_DIR, arguments);
    write_text("err", "");
    const pid_t process = fork();
    cr_assert(process >= 0);
    if (process == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(127);
    }
    return process;
}

void standin_pause(int tries, const char *awaited) {
    siginfo_t ended = {0};
    waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT);
    if (ended.si_pid || tries > 12000) {
        cr_assert_fail("never happened: %s\n%s", awaited, read_file("err", NULL));
    }
    nanosleep(&(struct timespec){.tv_nsec = 5000000}, NULL);
}

outcome standin_stop(pid_t process) {
    int status = 0;
    kill(process, SIGTERM);
    cr_assert(waitpid(process, &status, 0) == process);
    outcome ended = {.status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status)};
    ended.out = read_file("out", &ended.out_size);
    ended.err = read_file("err", NULL);
    return ended;
}
