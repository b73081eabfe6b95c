/* What a URL such as e131://0.0.0.0:5568?universe=7 asks glim to listen to. */
#ifndef GLIM_NETWORK_URL_H
#define GLIM_NETWORK_URL_H

#include "backends/network/address.h"
#include "backends/network/packet.h"

typedef enum glim_protocol_id { GLIM_DDP, GLIM_E131, GLIM_ARTNET, GLIM_OPC } glim_protocol_id;

typedef struct glim_protocol {
    glim_protocol_id id;
    const char *scheme, *title;
    glim_packet (*parse)(const uint8_t *bytes, size_t size);
    uint16_t port;
    uint16_t first_universe, last_universe; /* Of OPC, its channels. */
    const char *options[5];                 /* Ends in NULL. */
} glim_protocol;

typedef struct glim_url {
    const glim_protocol *protocol;
    glim_address address;
    unsigned universe;      /* The one that holds the first LED; or the OPC channel. */
    unsigned universe_size; /* The bytes of each that are pixels. */
    unsigned pixel_size;    /* 3 bytes, or 1 for grey. */
    bool multicast;
} glim_url;

/* Returns the protocol whose scheme a text starts with, or NULL. */
const glim_protocol *glim_protocol_of(const char *text);

bool glim_url_parse(glim_url *url, const char *text, glim_error *error);

#endif
