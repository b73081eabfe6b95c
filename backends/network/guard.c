#include "backends/network/guard.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

#include "backends/network/address.h"

#define MIN_TOKEN_LENGTH 16
#define TOKEN_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_"

bool glim_token_init(char token[GLIM_TOKEN_SIZE], const char *chosen, glim_error *error) {
    if (chosen) {
        const size_t length = strspn(chosen, TOKEN_CHARACTERS);
        if (chosen[length] || length < MIN_TOKEN_LENGTH || length >= GLIM_TOKEN_SIZE) {
            return glim_fail(error, "GLIM_TOKEN must be %d to %d letters, digits, - or _",
                             MIN_TOKEN_LENGTH, GLIM_TOKEN_SIZE - 1);
        }
        memcpy(token, chosen, length + 1);
        return true;
    }
    unsigned char bytes[16];
    if (getentropy(bytes, sizeof bytes) != 0) {
        return glim_fail(error, "cannot make a token: %s; set GLIM_TOKEN", strerror(errno));
    }
    for (size_t i = 0; i < sizeof bytes; i++) {
        snprintf(token + 2 * i, 3, "%02x", bytes[i]);
    }
    return true;
}

bool glim_token_matches(const char *token, const char *offered, size_t offered_length) {
    if (offered_length != strlen(token)) {
        return false;
    }
    volatile int difference = 0;
    for (size_t i = 0; i < offered_length; i++) {
        difference |= token[i] ^ offered[i];
    }
    return difference == 0;
}

static bool is_machine_name(const char *host) {
    char name[HOST_NAME_MAX + 1] = "";
    gethostname(name, sizeof name - 1);
    const size_t length = strlen(name);
    if (length == 0 || strncasecmp(host, name, length) != 0) {
        return false;
    }
    const char *rest = host + length;
    rest += strncasecmp(rest, ".local", 6) == 0 ? 6 : 0;
    return *rest == '\0' || *rest == ':';
}

/* The port is not compared, since a forwarded one differs. */
bool glim_host_is_ours(const char *host, bool on_loopback) {
    glim_address address;
    glim_error ignored;
    if (host && glim_address_parse(&address, host, 0, &ignored)) {
        return !on_loopback || glim_address_is_loopback(&address);
    }
    return host && !on_loopback && is_machine_name(host);
}

bool glim_origin_is_ours(const char *origin, const char *host) {
    return !origin || (strncmp(origin, "http://", 7) == 0 && strcasecmp(origin + 7, host) == 0);
}
