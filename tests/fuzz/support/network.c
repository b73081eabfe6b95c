#include "tests/fuzz/support/network.h"

#include <string.h>

#include "backends/network/assembler.h"

#define LED_COUNT 7

void fuzz_seed_packets(const message *packets, size_t count) {
    FILE *seed = fuzz_new_seed();
    for (size_t i = 0; i < count; i++) {
        fputc((int)packets[i].size, seed);
        fputc(1, seed);
        fwrite(packets[i].bytes, 1, packets[i].size, seed);
    }
    fwrite(packets[0].bytes, 1, packets[0].size, fuzz_new_seed());
}

static void check_parser(const glim_url *url, const uint8_t *bytes, size_t size) {
    const glim_packet packet = url->protocol->parse(bytes, size);
    fuzz_require(packet.size == 0 ||
                 (packet.data >= bytes && packet.data + packet.size <= bytes + size));
}

int fuzz_protocol(const char *url, const uint8_t *data, size_t size) {
    uint8_t rgb[3 * LED_COUNT] = {0};
    glim_stream_picture picture = {rgb, LED_COUNT};
    glim_url parsed;
    glim_error error;
    fuzz_require(glim_url_parse(&parsed, url, &error));
    check_parser(&parsed, data, size);
    glim_assembler *assembler = glim_assembler_create(&parsed, &picture, NULL, &error);
    for (size_t at = 0; at + 2 <= size && at + 2 + data[at] <= size; at += 2u + data[at]) {
        uint8_t *alone = malloc(data[at] + 1u); /* It ends where the sanitizer is watching. */
        fuzz_require(alone);
        memcpy(alone + 1, data + at + 2, data[at]);
        picture.now += data[at + 1] / 100.0;
        check_parser(&parsed, alone + 1, data[at]);
        glim_assembler_take(assembler, alone + 1, data[at], data[at + 1] & 1);
        glim_assembler_settle(assembler);
        free(alone);
    }
    free(assembler);
    return 0;
}
