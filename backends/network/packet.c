#include "backends/network/packet.h"

#include <string.h>

#include "engine/host/digest.h"

enum {
    DDP_HEADER = 10,
    DDP_TIMECODE_SIZE = 4,
    DDP_VERSION_MASK = 0xc0,
    DDP_VERSION_1 = 0x40,
    DDP_TIMECODE = 0x10,
    DDP_STORAGE_REPLY_QUERY = 0x0e,
    DDP_PUSH = 0x01,
    DDP_TO_DISPLAY = 1,
    DDP_TO_ALL = 255,
};

enum {
    E131_ROOT_DATA = 4,
    E131_ROOT_EXTENDED = 8,
    E131_FRAMING_DATA = 2,
    E131_FRAMING_SYNC = 1,
    E131_SYNC_SIZE = 49,
    E131_HEADER = 126,
    E131_PREVIEW = 0x80,
    E131_TERMINATED = 0x40,
};

enum { ARTNET_DMX = 0x5000, ARTNET_SYNC = 0x5200, ARTNET_HEADER = 18 };
enum { OPC_HEADER = 4, OPC_SET_PIXELS = 0 };

static const glim_packet malformed = {GLIM_PACKET_MALFORMED};
static const glim_packet ignored = {GLIM_PACKET_IGNORED};

static uint16_t big16(const uint8_t *at) { return (uint16_t)(at[0] << 8 | at[1]); }
static uint16_t little16(const uint8_t *at) { return (uint16_t)(at[1] << 8 | at[0]); }
static uint32_t big32(const uint8_t *at) { return (uint32_t)big16(at) << 16 | big16(at + 2); }

/* Bits 5 to 3 are the colour model, and bits 2 to 0 the depth, where 3 is 8 bits. Senders of 8-bit
 * pixels also leave either undefined, or give a lower depth. */
static bool is_ddp_bytes(uint8_t type) {
    enum { UNDEFINED = 0, RGB = 1, GRAY = 4 };
    const int model = type >> 3;
    return (model == UNDEFINED || model == RGB || model == GRAY) && (type & 7) <= 3;
}

glim_packet glim_ddp_parse(const uint8_t *bytes, size_t size) {
    if (size < DDP_HEADER || (bytes[0] & DDP_VERSION_MASK) != DDP_VERSION_1) {
        return malformed;
    }
    if (bytes[0] & DDP_STORAGE_REPLY_QUERY ||
        (bytes[3] > DDP_TO_DISPLAY && bytes[3] != DDP_TO_ALL)) {
        return ignored;
    }
    const size_t header = bytes[0] & DDP_TIMECODE ? DDP_HEADER + DDP_TIMECODE_SIZE : DDP_HEADER;
    const size_t length = big16(bytes + 8);
    if (size < header + length) {
        return malformed;
    }
    if (length > 0 && !is_ddp_bytes(bytes[2])) {
        return (glim_packet){GLIM_PACKET_FOREIGN};
    }
    return (glim_packet){
        GLIM_PACKET_DATA,           .data = bytes + header,      .size = length,
        .offset = big32(bytes + 4), .push = bytes[0] & DDP_PUSH, .sequence = bytes[1] & 15};
}

static glim_packet parse_e131_data(const uint8_t *bytes, size_t size) {
    if (size < E131_HEADER || big32(bytes + 40) != E131_FRAMING_DATA) {
        return malformed;
    }
    const size_t slots = big16(bytes + 123); /* The start code counts too. */
    if (slots < 1 || slots - 1 > GLIM_UNIVERSE_SIZE || size < E131_HEADER + slots - 1) {
        return malformed;
    }
    const bool ends = bytes[112] & E131_TERMINATED;
    if (bytes[112] & E131_PREVIEW || (bytes[125] != 0 && !ends)) {
        return ignored;
    }
    return (glim_packet){ends ? GLIM_PACKET_END : GLIM_PACKET_DATA,
                         .data = bytes + E131_HEADER,
                         .size = slots - 1,
                         .universe = big16(bytes + 113),
                         .sync_address = big16(bytes + 109),
                         .priority = bytes[108],
                         .sequence = bytes[111],
                         .sender = glim_digest(bytes + 22, 16)};
}

glim_packet glim_e131_parse(const uint8_t *bytes, size_t size) {
    if (size < E131_SYNC_SIZE || memcmp(bytes + 4, "ASC-E1.17\0\0", 12) != 0) {
        return malformed;
    }
    const uint32_t root = big32(bytes + 18);
    if (root == E131_ROOT_DATA) {
        return parse_e131_data(bytes, size);
    }
    if (root == E131_ROOT_EXTENDED && big32(bytes + 40) == E131_FRAMING_SYNC) {
        return (glim_packet){GLIM_PACKET_SYNC, .sync_address = big16(bytes + 45)};
    }
    return ignored;
}

glim_packet glim_artnet_parse(const uint8_t *bytes, size_t size) {
    if (size < 12 || memcmp(bytes, "Art-Net", 8) != 0) {
        return malformed;
    }
    const uint16_t opcode = little16(bytes + 8);
    if (opcode != ARTNET_DMX) {
        return opcode == ARTNET_SYNC ? (glim_packet){GLIM_PACKET_SYNC} : ignored;
    }
    if (size < ARTNET_HEADER) {
        return malformed;
    }
    const size_t length = big16(bytes + 16);
    if (length > GLIM_UNIVERSE_SIZE || size < ARTNET_HEADER + length) {
        return malformed;
    }
    return (glim_packet){GLIM_PACKET_DATA, .data = bytes + ARTNET_HEADER, .size = length,
                         .universe = little16(bytes + 14) & 0x7fff, .sequence = bytes[12]};
}

size_t glim_opc_length(const uint8_t *bytes, size_t size) {
    if (size < OPC_HEADER) {
        return 0;
    }
    const size_t length = OPC_HEADER + (size_t)big16(bytes + 2);
    return length <= size ? length : 0;
}

glim_packet glim_opc_parse(const uint8_t *bytes, size_t size) {
    const size_t length = glim_opc_length(bytes, size);
    if (length == 0) {
        return malformed;
    }
    if (bytes[1] != OPC_SET_PIXELS) {
        return ignored;
    }
    return (glim_packet){GLIM_PACKET_DATA, .data = bytes + OPC_HEADER, .size = length - OPC_HEADER,
                         .push = true, .universe = bytes[0]};
}
