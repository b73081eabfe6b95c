/* Puts one port's packets together into pictures. It knows no sockets and no clock. */
#ifndef GLIM_NETWORK_ASSEMBLER_H
#define GLIM_NETWORK_ASSEMBLER_H

#include "backends/network/url.h"

/* The last complete picture of any port. Times are seconds of a steady clock. */
typedef struct glim_stream_picture {
    uint8_t *rgb;
    size_t led_count;
    uint64_t number; /* How many there have been. */
    double now;      /* Set by the caller. */
    double shown_at;
    double ended_at; /* When its sender said goodbye, or GLIM_NEVER. */
} glim_stream_picture;

typedef struct glim_assembler glim_assembler;

/* `reporter` may be NULL; it and the picture must outlive the assembler. Release it with free(). */
glim_assembler *glim_assembler_create(const glim_url *url, glim_stream_picture *picture,
                                      const glim_reporter *reporter, glim_error *error);

/* How many universes the board spans. */
size_t glim_assembler_universes(const glim_assembler *assembler);

/* Takes one datagram or OPC message. `origin` is a digest of the address that it came from. */
void glim_assembler_take(glim_assembler *assembler, const uint8_t *bytes, size_t size,
                         uint64_t origin);

/* Shows a picture whose remaining universes did not come in time. */
void glim_assembler_settle(glim_assembler *assembler);

#endif
