/* The example's platform as a test rig: a virtual clock, a typist, and a bus that prints a trace.
 * Time passes only in sleep, so that every machine is asked for the very same frames. */
#include "platform.h"

#include "machine.h"

#define RUN_MS 10000u
#define FRAMES_IN(ms) ((ms)*60 / 1000)
#define KEY_EVERY_MS 125u /* Eight presses a second: fast typing. */
#define TYPING_MS 8000u   /* Then the ripples die away. */
#define IDLE_FROM_MS 9000u
#define KEY_COUNT 98u
#define LOCK_REGISTER 0xfe
#define PAGE_REGISTER 0xfd

static struct {
    uint32_t now_ms, frames, keys;
    uint32_t typing, idle, this_call, longest_call; /* Instructions */
    uint32_t clocks, most_clocks;
    uint8_t locks[16]; /* All that can be read of a 3733. */
} rig;

/* Leaving the machine is slow, so text goes out in pieces of some length. */
static void print(const char *text) {
    static char piece[49];
    static uint8_t length;
    for (; *text; text++) {
        piece[length++] = *text;
        if (*text == '\n' || length == sizeof piece - 1) {
            piece[length] = '\0';
            machine_print(piece);
            length = 0;
        }
    }
}

static void print_number(const char *before, uint32_t number, uint32_t base) {
    char digits[11] = {0};
    char *first = digits + 10;
    do {
        *--first = "0123456789abcdef"[number % base];
        number /= base;
    } while (number);
    print(before);
    print(first);
}

static void print_line(char kind, uint8_t address, const uint8_t *head, size_t head_size,
                       const uint8_t *bytes, size_t size) {
    print_number("", rig.now_ms * 1000, 10);
    print_number(kind == 'w' ? " w " : " r ", address, 16);
    for (size_t i = 0; i < head_size + size; i++) {
        print_number(" ", i < head_size ? head[i] : bytes[i - head_size], 16);
    }
    print("\n");
}

glim_status platform_i2c(void *user, const glim_transfer *transfer) {
    rig.this_call += machine_lap();
    (void)user;
    uint8_t *lock = &rig.locks[transfer->address % 16];
    print_line('w', transfer->address, transfer->head, transfer->head_size, transfer->out,
               transfer->in ? 0 : transfer->size);
    if (transfer->in) {
        transfer->in[0] = transfer->head[0] == LOCK_REGISTER ? *lock : 0;
        print_line('r', transfer->address, NULL, 0, transfer->in, transfer->size);
    } else if (transfer->head[0] == LOCK_REGISTER || transfer->head[0] == PAGE_REGISTER) {
        *lock = transfer->head[0] == LOCK_REGISTER ? transfer->out[0] : 0;
    }
    rig.clocks += 9u * (1u + transfer->head_size + transfer->size) + 2 + (transfer->in ? 10 : 0);
    machine_lap();
    return GLIM_OK;
}

uint32_t platform_milliseconds(void) {
    machine_lap();
    return rig.now_ms;
}

static bool key_is_due(void) {
    return rig.now_ms < TYPING_MS && rig.now_ms >= (rig.keys + 1) * KEY_EVERY_MS / 2;
}

bool platform_next_key(size_t *led, bool *down) {
    if (!key_is_due()) {
        return false;
    }
    *led = rig.keys / 2 * 37 % KEY_COUNT;
    *down = rig.keys++ % 2 == 0;
    return true;
}

static _Noreturn void finish(void) {
    print_number("0 typing ", rig.typing / FRAMES_IN(TYPING_MS), 10);
    print_number("\n0 idle ", rig.idle / FRAMES_IN(RUN_MS - IDLE_FROM_MS), 10);
    print_number("\n0 longest_call ", rig.longest_call, 10);
    print_number("\n0 most_clocks ", rig.most_clocks, 10);
    print_number("\n0 stack ", machine_stack_used(), 10);
    print("\n");
    machine_exit();
}

void platform_sleep(uint32_t ms) {
    rig.this_call += machine_lap();
    if (rig.now_ms < TYPING_MS) {
        rig.typing += rig.this_call;
    } else if (rig.now_ms >= IDLE_FROM_MS) {
        rig.idle += rig.this_call;
    }
    rig.longest_call = rig.this_call > rig.longest_call ? rig.this_call : rig.longest_call;
    rig.most_clocks = rig.clocks > rig.most_clocks ? rig.clocks : rig.most_clocks;
    rig.this_call = rig.clocks = 0;
    for (; ms > 0 && !key_is_due(); ms--) {
        if (FRAMES_IN(++rig.now_ms) > rig.frames) {
            print_number("", rig.now_ms * 1000, 10);
            print_number(" frame ", rig.frames++, 10);
            print("\n");
        }
        if (rig.frames == FRAMES_IN(RUN_MS)) {
            finish();
        }
    }
}
