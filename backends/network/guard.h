/* Decides who may talk to the HTTP server. */
#ifndef GLIM_NETWORK_GUARD_H
#define GLIM_NETWORK_GUARD_H

#include "engine/host/error.h"

#define GLIM_TOKEN_SIZE 129

/* Takes the user's token if it is a sound one, or makes a random one for NULL. */
bool glim_token_init(char token[GLIM_TOKEN_SIZE], const char *chosen, glim_error *error);

/* Takes as long for a near miss as for a far one. */
bool glim_token_matches(const char *token, const char *offered, size_t offered_length);

/* Whether a Host header names this machine in a way that no stranger's DNS can imitate: by a number
 * or as localhost. A server that is not on loopback also goes by the machine's own name. */
bool glim_host_is_ours(const char *host, bool on_loopback);

/* Whether an Origin header, if there is one, names the server's own page. */
bool glim_origin_is_ours(const char *origin, const char *host);

#endif
