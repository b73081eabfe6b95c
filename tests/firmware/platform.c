/* The example's platform as a test rig: a virtual clock, a typist, and a bus that prints a trace.
 * Time passes only in sleep, so that every machine is asked for the very same frames. */
#include "platform.h"

#include "machine.h"

#define RUN_MS 10000u
#define FRAME_COUNT (RUN_MS * 60 / 1000)
#define KEY_EVERY_MS 125u /* Eight presses a second: fast typing. */
#define TYPING_MS 8000u   /* Then the ripples die away. */
#define KEY_COUNT 98u
#define LOCK_REGISTER 0xfe
#define PAGE_REGISTER 0xfd

static uint32_t now_ms, frames, keys;
static uint32_t instructions, this_call, longest_call, clocks, most_clocks;
static uint8_t locks[16]; /* All that can be read of a 3733. */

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
    print_number("", now_ms * 1000, 10);
    print_number(kind == 'w' ? " w " : " r ", address, 16);
    for (size_t i = 0; i < head_size + size; i++) {
        print_number(" ", i < head_size ? head[i] : bytes[i - head_size], 16);
    }
    print("\n");
}

glim_status platform_i2c(void *user, const glim_transfer *transfer) {
    this_call += machine_lap();
    (void)user;
    uint8_t *lock = &locks[transfer->address % 16];
    print_line('w', transfer->address, transfer->head, transfer->head_size, transfer->out,
               transfer->in ? 0 : transfer->size);
    if (transfer->in) {
        transfer->in[0] = transfer->head[0] == LOCK_REGISTER ? *lock : 0;
        print_line('r', transfer->address, NULL, 0, transfer->in, transfer->size);
    } else if (transfer->head[0] == LOCK_REGISTER || transfer->head[0] == PAGE_REGISTER) {
        *lock = transfer->head[0] == LOCK_REGISTER ? transfer->out[0] : 0;
    }
    clocks += 9u * (1u + transfer->head_size + transfer->size) + 2 + (transfer->in ? 10 : 0);
    machine_lap();
    return GLIM_OK;
}

uint32_t platform_milliseconds(void) {
    machine_lap();
    return now_ms;
}

static bool key_is_due(void) {
    return now_ms < TYPING_MS && now_ms >= (keys + 1) * KEY_EVERY_MS / 2;
}

bool platform_next_key(size_t *led, bool *down) {
    if (!key_is_due()) {
        return false;
    }
    *led = keys / 2 * 37 % KEY_COUNT;
    *down = keys++ % 2 == 0;
    return true;
}

static _Noreturn void finish(void) {
    print_number("0 instructions ", instructions / frames, 10);
    print_number("\n0 longest_call ", longest_call, 10);
    print_number("\n0 most_clocks ", most_clocks, 10);
    print_number("\n0 stack ", machine_stack_used(), 10);
    print("\n");
    machine_exit();
}

void platform_sleep(uint32_t ms) {
    this_call += machine_lap();
    instructions += this_call;
    longest_call = this_call > longest_call ? this_call : longest_call;
    most_clocks = clocks > most_clocks ? clocks : most_clocks;
    this_call = clocks = 0;
    for (; ms > 0 && !key_is_due(); ms--) {
        if (++now_ms * 60 / 1000 > frames) {
            print_number("", now_ms * 1000, 10);
            print_number(" frame ", frames++, 10);
            print("\n");
        }
        if (frames == FRAME_COUNT) {
            finish();
        }
    }
}
