/* The example's platform as a test rig: a virtual clock, a typist, and a bus that writes a trace.
 * Time passes only in sleep, so that every machine is asked for the very same frames. */
#include "platform.h"

#include "machine.h"
#include "trace.h"

#define KEY_EVERY_MS 125u /* Eight presses a second: fast typing. */
#define KEY_COUNT 98u
#define LOCK_REGISTER 0xfe
#define PAGE_REGISTER 0xfd

static struct {
    uint32_t now_ms, frames, keys;
    uint32_t this_call, clocks;
    trace_figures figures;
    uint8_t locks[4]; /* All that can be read of a 3733. */
} rig;

static void record(uint8_t kind, uint8_t address, uint8_t reg, const void *bytes, size_t size) {
    machine_write(&(trace_record){rig.now_ms, kind, address, reg, (uint8_t)size},
                  sizeof(trace_record));
    machine_write(bytes, size);
}

glim_status platform_i2c(void *user, const glim_transfer *transfer) {
    rig.this_call += machine_lap();
    (void)user;
    const uint8_t reg = transfer->head[0];
    uint8_t *lock = &rig.locks[transfer->address % 4];
    if (transfer->in) {
        transfer->in[0] = reg == LOCK_REGISTER ? *lock : 0;
    } else if (reg == LOCK_REGISTER || reg == PAGE_REGISTER) {
        *lock = reg == LOCK_REGISTER ? transfer->out[0] : 0;
    }
    record(transfer->in ? TRACE_READ : TRACE_WRITE, transfer->address, reg,
           transfer->in ? transfer->in : transfer->out, transfer->size);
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

static uint32_t most(uint32_t a, uint32_t b) { return a > b ? a : b; }

void platform_sleep(uint32_t ms) {
    trace_figures *figures = &rig.figures;
    rig.this_call += machine_lap();
    if (rig.now_ms < TYPING_MS) {
        figures->typing += rig.this_call;
    } else if (rig.now_ms >= IDLE_FROM_MS) {
        figures->idle += rig.this_call;
    }
    figures->longest_call = most(figures->longest_call, rig.this_call);
    figures->most_clocks = most(figures->most_clocks, rig.clocks);
    rig.this_call = rig.clocks = 0;
    for (; ms > 0 && !key_is_due(); ms--) {
        if (FRAMES_IN(++rig.now_ms) > rig.frames) {
            rig.frames++;
            record(TRACE_FRAME, 0, 0, figures, 0);
        }
        if (rig.now_ms == RUN_MS) {
            figures->stack = machine_stack_used();
            record(TRACE_END, 0, 0, figures, sizeof *figures);
            machine_exit();
        }
    }
}
