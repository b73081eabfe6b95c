/* The four pixel protocols, read into one form. The parsers keep no state and take any bytes. */
#ifndef GLIM_NETWORK_PACKET_H
#define GLIM_NETWORK_PACKET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define GLIM_UNIVERSE_SIZE 512
#define GLIM_OPC_MAX_MESSAGE (4 + 65535)

typedef enum glim_packet_kind {
    GLIM_PACKET_MALFORMED, /* Cut short, or of another protocol. */
    GLIM_PACKET_IGNORED,   /* Sound, but not for display: a poll, a preview, a setting. */
    GLIM_PACKET_FOREIGN,   /* Pixels of a type that glim does not read. */
    GLIM_PACKET_DATA,
    GLIM_PACKET_SYNC, /* Show what was sent. */
    GLIM_PACKET_END   /* The sender has stopped sending this universe. */
} glim_packet_kind;

/* A field that the protocol lacks is zero. */
typedef struct glim_packet {
    glim_packet_kind kind;
    const uint8_t *data; /* Within the bytes that were parsed. */
    size_t size;
    uint32_t offset;       /* DDP */
    bool push;             /* DDP and OPC: this packet completes a picture. */
    uint16_t universe;     /* Or OPC's channel. */
    uint16_t sync_address; /* E1.31: data waits for the sync packet that has the same. */
    uint8_t priority;      /* E1.31 */
    uint8_t sequence;
    uint64_t sender; /* E1.31: a digest of the CID. */
} glim_packet;

glim_packet glim_ddp_parse(const uint8_t *bytes, size_t size);
glim_packet glim_e131_parse(const uint8_t *bytes, size_t size);
glim_packet glim_artnet_parse(const uint8_t *bytes, size_t size);

/* OPC is a stream of messages. Returns the length of the first, or 0 while it is incomplete. */
size_t glim_opc_length(const uint8_t *bytes, size_t size);
glim_packet glim_opc_parse(const uint8_t *bytes, size_t size);

#endif
