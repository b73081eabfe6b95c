/* Start-up and measurement under QEMU. With -icount every instruction takes the same virtual time,
 * so SysTick counts them, at a rate that is measured on a loop of known length. */
#include <stddef.h>

#include "machine.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define SYSTICK_CONTROL REGISTER(0xe000e010)
#define SYSTICK_RELOAD REGISTER(0xe000e014)
#define SYSTICK_VALUE REGISTER(0xe000e018)
#define COPROCESSOR_ACCESS REGISTER(0xe000ed88)
#define SYSTICK_MASK 0xffffffu

#define UNTOUCHED 0xa5a5a5a5u
#define CALIBRATION_INSTRUCTIONS 200000u

enum {
    SEMIHOST_OPEN = 1,
    SEMIHOST_WRITE = 5,
    OPEN_TO_WRITE = 4,
    SEMIHOST_EXIT = 0x18,
    EXIT_NORMALLY = 0x20026,
    EXIT_IN_ERROR = 0x20023
};

extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];
int main(void);

static uint32_t last_tick, ticks_per_1000, output;

static uint32_t semihost(uint32_t call, uintptr_t argument) {
    register uint32_t r0 __asm__("r0") = call;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
    return r0;
}

void machine_write(const void *bytes, size_t size) {
    semihost(SEMIHOST_WRITE, (uintptr_t)(const uintptr_t[]){output, (uintptr_t)bytes, size});
}

static _Noreturn void stop(uint32_t reason) {
    for (;;) {
        semihost(SEMIHOST_EXIT, reason);
    }
}

void machine_exit(void) { stop(EXIT_NORMALLY); }

static void fault(void) { stop(EXIT_IN_ERROR); }

static uint32_t lap_ticks(void) {
    const uint32_t before = last_tick;
    last_tick = SYSTICK_VALUE;
    return (before - last_tick) & SYSTICK_MASK;
}

uint32_t machine_lap(void) {
    const uint32_t ticks = lap_ticks();
    const uint32_t instructions =
        ticks / ticks_per_1000 * 1000 + ticks % ticks_per_1000 * 1000 / ticks_per_1000;
    lap_ticks(); /* The arithmetic is nobody's. */
    return instructions;
}

uint32_t machine_stack_used(void) {
    const uint32_t *word = bss_end;
    while (*word == UNTOUCHED) {
        word++;
    }
    return (uint32_t)((uintptr_t)stack_top - (uintptr_t)word);
}

void reset(void);
void reset(void) {
#ifdef __ARM_FP
    COPROCESSOR_ACCESS |= 0xfu << 20;
#endif
    const uintptr_t frame = (uintptr_t)__builtin_frame_address(0) - 64;
    for (volatile uint32_t *word = data_start; (uintptr_t)word < frame; word++) {
        *word = word < data_end ? data_image[word - data_start] : word < bss_end ? 0 : UNTOUCHED;
    }
    static const struct {
        const char *name;
        uint32_t mode, length;
    } terminal = {":tt", OPEN_TO_WRITE, 3};
    output = semihost(SEMIHOST_OPEN, (uintptr_t)&terminal);
    SYSTICK_RELOAD = SYSTICK_MASK;
    SYSTICK_CONTROL = 5; /* Running, from the core's clock. */
    uint32_t turns = CALIBRATION_INSTRUCTIONS / 2;
    lap_ticks();
    __asm__ volatile(".syntax unified\n1: subs %0, #1\n bne 1b" : "+l"(turns) : : "cc");
    ticks_per_1000 = lap_ticks() / (CALIBRATION_INSTRUCTIONS / 1000);
    main();
    fault();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
