#include "tests/unit/output/firmware.h"

#define NS_PER_MS 1000000ULL

firmware *firmware_start(glim_engine_config config, const glim_emulation *emulation) {
    firmware *own = test_memory(sizeof *own);
    own->board = config.output.board;
    own->emulated = glim_emulated_board_new(own->board, emulation);
    own->light = test_memory(own->board->led_count * sizeof *own->light);
    config.output.buses = glim_emulated_board_buses(own->emulated);
    const size_t size = glim_engine_size(&config);
    char *unaligned = (char *)test_memory(size + 1) + 1;
    cr_assert_eq(glim_engine_init(&own->engine, &config, unaligned, size), GLIM_OK);
    return own;
}

void firmware_stop(firmware *own) { glim_emulated_board_free(own->emulated); }

uint64_t firmware_clocks(firmware *own) {
    uint64_t clocks = 0;
    for (size_t bus = 0; bus < glim_emulated_board_bus_count(own->emulated); bus++) {
        clocks += glim_emulator_count(glim_emulated_board_emulator(own->emulated, bus))->clocks;
    }
    return clocks;
}

uint32_t firmware_task(firmware *own) {
    const uint64_t now_ns = glim_emulated_board_now_ns(own->emulated);
    const uint64_t before = firmware_clocks(own);
    glim_emulated_board_advance_to(own->emulated, now_ns);
    const uint32_t wait_ms =
        glim_engine_task(own->engine, (uint32_t)(now_ns / NS_PER_MS) + own->tick_offset_ms);
    const uint64_t clocks = firmware_clocks(own) - before;
    own->most_clocks = clocks > own->most_clocks ? clocks : own->most_clocks;
    return wait_ms;
}

void firmware_pass(firmware *own, uint64_t ms) {
    glim_emulated_board_advance_to(own->emulated,
                                   glim_emulated_board_now_ns(own->emulated) + ms * NS_PER_MS);
}

uint64_t firmware_run(firmware *own, uint32_t ms) {
    const uint64_t before = firmware_clocks(own);
    const uint64_t end_ns = glim_emulated_board_now_ns(own->emulated) + ms * NS_PER_MS;
    while (glim_emulated_board_now_ns(own->emulated) < end_ns) {
        const uint32_t wait_ms = firmware_task(own);
        /* A call takes a little time even if it asks for no wait. */
        const uint64_t next_ns =
            glim_emulated_board_now_ns(own->emulated) + (wait_ms ? wait_ms * NS_PER_MS : 10000);
        own->wakes += wait_ms > 0;
        glim_emulated_board_advance_to(own->emulated, next_ns < end_ns ? next_ns : end_ns);
    }
    return firmware_clocks(own) - before;
}

glim_color firmware_light(firmware *own, size_t led) {
    glim_emulated_board_relative_light(own->emulated, own->light);
    return own->light[led];
}

glim_emulated_chip *firmware_chip(firmware *own, size_t index) {
    return glim_emulated_board_chip(own->emulated, index);
}
