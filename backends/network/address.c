#include "backends/network/address.h"

#include <arpa/inet.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool parse_host(glim_address *address, const char *text, size_t length, uint16_t port) {
    char host[GLIM_ADDRESS_TEXT_SIZE];
    if (length == 0 || length >= sizeof host) {
        return false;
    }
    memcpy(host, text, length);
    host[length] = '\0';
    memset(address, 0, sizeof *address);
    if (host[0] == '[' && host[length - 1] == ']') {
        host[length - 1] = '\0';
        address->v6 = (struct sockaddr_in6){.sin6_family = AF_INET6, .sin6_port = htons(port)};
        return inet_pton(AF_INET6, host + 1, &address->v6.sin6_addr) == 1;
    }
    address->v4 = (struct sockaddr_in){.sin_family = AF_INET, .sin_port = htons(port)};
    return inet_pton(AF_INET, strcasecmp(host, "localhost") == 0 ? "127.0.0.1" : host,
                     &address->v4.sin_addr) == 1;
}

bool glim_address_parse(glim_address *address, const char *text, uint16_t default_port,
                        glim_error *error) {
    const char *bracket = strrchr(text, ']');
    const char *colon = strrchr(bracket ? bracket : text, ':');
    unsigned long port = default_port;
    if (colon) {
        char *end = NULL;
        port = strtoul(colon + 1, &end, 10);
        if (colon[1] < '0' || colon[1] > '9' || *end || port > UINT16_MAX) {
            return glim_fail(error, "the port must be a number up to 65535, not \"%s\"", colon + 1);
        }
    }
    const size_t length = colon ? (size_t)(colon - text) : strlen(text);
    return parse_host(address, text, length, (uint16_t)port) ||
           glim_fail(error,
                     "\"%.*s\" is no address to listen on; use 127.0.0.1 for programs on this "
                     "machine, or 0.0.0.0 for the whole network",
                     (int)length, text);
}

static bool is_v6(const glim_address *address) { return address->any.sa_family == AF_INET6; }

uint16_t glim_address_port(const glim_address *address) {
    return ntohs(is_v6(address) ? address->v6.sin6_port : address->v4.sin_port);
}

char *glim_address_format(const glim_address *address, char text[GLIM_ADDRESS_TEXT_SIZE]) {
    char host[INET6_ADDRSTRLEN] = "";
    const void *number =
        is_v6(address) ? (const void *)&address->v6.sin6_addr : &address->v4.sin_addr;
    inet_ntop(address->any.sa_family, number, host, sizeof host);
    snprintf(text, GLIM_ADDRESS_TEXT_SIZE, is_v6(address) ? "[%s]:%u" : "%s:%u", host,
             glim_address_port(address));
    return text;
}

bool glim_address_is_any(const glim_address *address) {
    return is_v6(address) ? IN6_IS_ADDR_UNSPECIFIED(&address->v6.sin6_addr)
                          : address->v4.sin_addr.s_addr == INADDR_ANY;
}

bool glim_address_is_loopback(const glim_address *address) {
    return is_v6(address) ? IN6_IS_ADDR_LOOPBACK(&address->v6.sin6_addr)
                          : ntohl(address->v4.sin_addr.s_addr) >> 24 == IN_LOOPBACKNET;
}

static const char *remedy_for(int cause) {
    switch (cause) {
    case EADDRINUSE:
        return "; stop the program that has this port, or choose another";
    case EADDRNOTAVAIL:
        return "; give an address of this machine, or 0.0.0.0 for all of them";
    case EACCES:
        return "; choose a port above 1023";
    default:
        return "";
    }
}

static bool bind_socket(int listener, glim_address *address, int type) {
    /* TCP needs this to start again at once. With UDP it would let two programs share the port, and
     * only one of them get the packets. */
    const int reuse = type == SOCK_STREAM;
    socklen_t size = is_v6(address) ? sizeof address->v6 : sizeof address->v4;
    return setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse) == 0 &&
           bind(listener, &address->any, size) == 0 &&
           (type != SOCK_STREAM || listen(listener, SOMAXCONN) == 0) &&
           getsockname(listener, &address->any, &size) == 0;
}

int glim_address_listen(glim_address *address, int type, glim_error *error) {
    const int listener = socket(address->any.sa_family, type | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener >= 0 && bind_socket(listener, address, type)) {
        return listener;
    }
    const int cause = errno;
    char text[GLIM_ADDRESS_TEXT_SIZE];
    glim_fail(error, "cannot listen on %s: %s%s", glim_address_format(address, text),
              strerror(cause), remedy_for(cause));
    if (listener >= 0) {
        close(listener);
    }
    errno = cause;
    return -1;
}
