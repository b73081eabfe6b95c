/* Writes packets as the protocols lay them out. Each carries one pixel unless it says otherwise. */
#ifndef GLIM_TESTS_PACKETS_H
#define GLIM_TESTS_PACKETS_H

#include <stddef.h>
#include <stdint.h>

typedef struct message {
    size_t size;
    uint8_t bytes[640];
} message;

typedef struct fields {
    uint32_t color, offset;
    uint16_t universe, sync;
    uint8_t sequence, flags, priority, cid, start_code;
} fields;

static inline void put_big(message *into, size_t at, uint32_t number, size_t size) {
    for (size_t i = 0; i < size; i++) {
        into->bytes[at + i] = (uint8_t)(number >> 8 * (size - 1 - i));
    }
}

static inline message ddp(fields with) {
    message packet = {with.flags & 0x10 ? 17 : 13, {0x40 | with.flags, with.sequence, 0x0b, 1}};
    put_big(&packet, 4, with.offset, 4);
    put_big(&packet, 8, 3, 2);
    put_big(&packet, packet.size - 3, with.color, 3);
    return packet;
}

static inline message e131(fields with) {
    message packet = {129, "\0\20\0\0ASC-E1.17"};
    put_big(&packet, 18, 4, 4);
    put_big(&packet, 22, with.cid, 1);
    put_big(&packet, 40, 2, 4);
    put_big(&packet, 108, with.priority, 1);
    put_big(&packet, 109, with.sync, 2);
    put_big(&packet, 111, with.sequence, 1);
    put_big(&packet, 112, with.flags, 1);
    put_big(&packet, 113, with.universe, 2);
    put_big(&packet, 123, 4, 2);
    put_big(&packet, 125, with.start_code, 1);
    put_big(&packet, 126, with.color, 3);
    return packet;
}

static inline message e131_sync(uint16_t address) {
    message packet = {49, "\0\20\0\0ASC-E1.17"};
    put_big(&packet, 18, 8, 4);
    put_big(&packet, 40, 1, 4);
    put_big(&packet, 45, address, 2);
    return packet;
}

static inline message artnet(fields with) {
    message packet = {21, "Art-Net\0\0\x50\0\16"};
    packet.bytes[12] = with.sequence;
    packet.bytes[14] = (uint8_t)with.universe;
    packet.bytes[15] = (uint8_t)(with.universe >> 8);
    put_big(&packet, 16, 3, 2);
    put_big(&packet, 18, with.color, 3);
    return packet;
}

static inline message artnet_sync(void) { return (message){14, "Art-Net\0\0\x52\0\16"}; }

static inline message opc(fields with) {
    message packet = {7, {(uint8_t)with.universe, with.flags, 0, 3}};
    put_big(&packet, 4, with.color, 3);
    return packet;
}

#endif
