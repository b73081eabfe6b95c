/* An address and port of this machine, as a user writes them, and a socket that listens there. */
#ifndef GLIM_NETWORK_ADDRESS_H
#define GLIM_NETWORK_ADDRESS_H

#include <netinet/in.h>
#include <stdint.h>

#include "engine/host/error.h"

#define GLIM_ADDRESS_TEXT_SIZE 56

typedef union glim_address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} glim_address;

/* Reads "127.0.0.1", "[::1]" or "localhost", with an optional ":PORT". No name is looked up. */
bool glim_address_parse(glim_address *address, const char *text, uint16_t default_port,
                        glim_error *error);

/* Writes "ADDRESS:PORT", and returns it. */
char *glim_address_format(const glim_address *address, char text[GLIM_ADDRESS_TEXT_SIZE]);

uint16_t glim_address_port(const glim_address *address);

/* Whether it is 0.0.0.0 or [::], which stand for all of the machine's addresses. */
bool glim_address_is_any(const glim_address *address);

bool glim_address_is_loopback(const glim_address *address);

/* Returns a non-blocking socket of SOCK_DGRAM or SOCK_STREAM, or -1 with errno set. Port 0 is
 * replaced by the one that the system chose. */
int glim_address_listen(glim_address *address, int type, glim_error *error);

#endif
