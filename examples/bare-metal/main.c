/* Plays an exported show for ever. */
#include "glim/export.h"
#include "platform.h"

int main(void) {
    static const glim_bus bus = {.transfer = platform_i2c};
    glim_engine_config config = glim_exported.config;
    config.output.buses = &bus;

    glim_engine *engine = NULL;
    if (glim_engine_init(&engine, &config, glim_exported.memory, glim_exported.memory_size)) {
        return 1;
    }
    for (;;) {
        size_t led = 0;
        bool down = false;
        while (platform_next_key(&led, &down)) {
            glim_engine_key(engine, led, down);
        }
        platform_sleep(glim_engine_task(engine, platform_milliseconds()));
    }
}
